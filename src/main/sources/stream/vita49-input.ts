// Opens a live VITA-49 source over UDP or TCP, and listens to it until it is known what the stream carries.
import { finished, Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import type { StreamFormat } from '../../../shared/formats'
import type { RadioSettings } from '../../../shared/radio'
import type { SourceAddress } from '../../../shared/source-address'
import { formatOf } from '../../recordings/encodings'
import { InputError } from '../../system/errors'
import type { Note } from '../driver'
import { byteInputOf, type ByteInput } from './byte-inputs'
import { openUdp } from './udp-input'
import { VrtReceiver } from './vita49-receiver'

type Address = Extract<SourceAddress, { kind: 'vita49' }>

const POLL_MS = 10
/** How long the stream may take to describe itself: where the settings do so too, and where they do not. */
const WAIT_MS = { stated: 1000, unstated: 30_000 }
/** Context packets come at least once a second. */
const CONTEXT_WAIT_MS = 2500
/** After this long without a packet, those held back for reordering are passed on. */
const PAUSE_MS = 200

/** What the stream says of itself comes first, and the settings stand in where it is silent. */
async function formatOfStream(
  receiver: VrtReceiver,
  input: Readable,
  radio: RadioSettings,
  label: string,
): Promise<StreamFormat> {
  const isStated = radio.format === 'cadu' || radio.sampleRateHz !== null
  let deadlineMs = performance.now() + WAIT_MS[isStated ? 'stated' : 'unstated']
  let lacksRate = false
  while (performance.now() < deadlineMs && !input.readableEnded && !input.destroyed && !receiver.isForeign) {
    if (receiver.hasEnough && (!lacksRate || receiver.hasSeenContext)) {
      const stream = receiver.describe()
      if (stream && (!stream.encoding || stream.sampleRateHz || radio.sampleRateHz || lacksRate)) break
      lacksRate = stream !== null
      if (lacksRate) deadlineMs = performance.now() + CONTEXT_WAIT_MS
    }
    await sleep(POLL_MS)
  }
  if (input.readableEnded) receiver.end()
  if (receiver.isForeign) throw new InputError(`${label} sends a format that is not understood: it is not VITA-49.`)
  const stream = receiver.describe()
  if (stream ? !stream.encoding : radio.format === 'cadu') return { format: 'cadu', sampleRateHz: null }
  const sampleRateHz = stream?.sampleRateHz ?? radio.sampleRateHz
  // Samples of any depth fit 16 bits, so a pass can begin before its sender does.
  if (sampleRateHz !== null) return { format: stream?.encoding ? formatOf(stream.encoding) : 'cs16', sampleRateHz }
  throw new InputError(
    stream
      ? `${label} sends VITA-49 samples, but no context packet with their rate. Give it, as in --rate 20M.`
      : `No VITA-49 data came from ${label}. Start the sender first, or say what will come with --rate or --format cadu.`,
  )
}

export async function openVita49(
  { transport, host, port }: Address,
  radio: RadioSettings,
  note: Note,
): Promise<{ byteInput: ByteInput; stream: StreamFormat }> {
  const label = `${host} ${transport.toUpperCase()} port ${port}`
  const receiver = new VrtReceiver(label, note)
  let lastBytesMs = 0
  let outer: Readable | null = null

  /** A stream that turns out to be of the wrong kind ends the pass with that error. */
  function guarded(action: () => void): void {
    try {
      action()
    } catch (error) {
      outer?.destroy(error as Error)
    }
  }

  async function connect(stopped?: AbortSignal): Promise<Readable> {
    const take = (bytes: Uint8Array): void => {
      lastBytesMs = performance.now()
      guarded(() => (transport === 'udp' ? receiver.takeDatagram(bytes) : receiver.takeBytes(bytes)))
    }
    const opened =
      transport === 'udp' ? openUdp(host, port, take) : byteInputOf({ kind: 'tcp', host, port }).open(take, stopped)
    return (await opened).on('error', () => {})
  }

  let first: Readable | null = (await connect()).resume()
  const listened = first
  const stream = await formatOfStream(receiver, listened, radio, label).catch((error: unknown) => {
    listened.destroy()
    throw error
  })
  listened.pause()
  if (stream.sampleRateHz && radio.sampleRateHz && stream.sampleRateHz !== radio.sampleRateHz) {
    note(
      'warning',
      `${label} states ${stream.sampleRateHz / 1e6} Msps, and is read at that, not at ${radio.sampleRateHz / 1e6}.`,
    )
  }

  const open: ByteInput['open'] = async (onBytes, stopped, onLost) => {
    const inner = first ?? (await connect(stopped))
    first = null
    let timer: NodeJS.Timeout | undefined
    const self: Readable = new Readable({
      read() {
        if (timer) return
        timer = setInterval(
          () => performance.now() - lastBytesMs > PAUSE_MS && guarded(() => receiver.flush()),
          PAUSE_MS,
        )
        guarded(() =>
          receiver.start(stream, (content) =>
            content instanceof Uint8Array ? onBytes(content) : onLost?.(content.lostSamples),
          ),
        )
        const ended = (): void => {
          guarded(() => receiver.end())
          self.push(null)
        }
        finished(inner.resume(), { writable: false }, (error) => (error ? self.destroy(error) : ended()))
      },
      destroy(error, done) {
        clearInterval(timer)
        inner.destroy()
        guarded(() => receiver.end())
        done(error)
      },
    })
    return (outer = self)
  }
  return { byteInput: { label, reconnects: transport === 'tcp', open }, stream }
}

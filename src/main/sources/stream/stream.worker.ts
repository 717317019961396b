// The stream source's thread: reads samples, soft symbols or CADUs from standard input, a FIFO, TCP or VITA-49, and
// reconnects TCP.
import type { Readable } from 'node:stream'
import { finished } from 'node:stream/promises'
import { workerData } from 'node:worker_threads'
import { BYTES_PER_SAMPLE, isSampleFormat } from '../../../shared/formats'
import type { SourceInfo } from '../../../shared/radio'
import { parseSourceAddress } from '../../../shared/source-address'
import { plannedSampleRateHz, tuningOf } from '../../../shared/tuning'
import { codeOf, InputError, isInputError, messageOf } from '../../system/errors'
import { isVrtChain } from '../../recordings/vita49/packet'
import { inheritFleet } from '../../system/workers'
import { pause } from '../../system/pause'
import type { Driver, Note } from '../driver'
import type { SampleSink } from '../sample-sink'
import { DEFAULT_SOURCE_INFO } from '../default-info'
import { mega } from '../radio-checks'
import { hostDriver } from '../driver-host'
import type { LiveSpec } from '../source'
import { SILENT_SECONDS, watchForSilence } from '../watchdog'
import { byteInputOf, type ByteInput } from './byte-inputs'
import { PaceDetector } from './pace-detector'

const RETRY_MS = 500

class StreamDriver implements Driver {
  readonly whenFull = 'wait'
  private readonly pace: PaceDetector
  private input: Readable | null = null
  private sink: SampleSink | null = null
  private lastBytesMs = 0
  private slowReported = false

  constructor(
    readonly info: SourceInfo,
    private readonly byteInput: ByteInput,
    private readonly note: Note,
  ) {
    const { sampleRateHz, format } = info.stream
    this.pace = new PaceDetector(sampleRateHz && sampleRateHz * BYTES_PER_SAMPLE[format])
  }

  async connect(stopped?: AbortSignal): Promise<void> {
    this.input = await this.byteInput.open(
      (bytes) => this.deliver(bytes),
      stopped,
      (samples) => this.lose(samples),
    )
    // An error that comes before the start is found again by `finished`.
    this.input.on('error', () => {})
  }

  async run(sink: SampleSink, stopped: AbortSignal): Promise<void> {
    this.sink = sink
    const endWatch = watchForSilence(sink, () => {
      if (sink.state === 'disconnected') return
      this.note(
        'warning',
        `${this.info.label} has sent nothing for ${SILENT_SECONDS} s. Check the program that feeds it.`,
      )
      sink.state = 'silent'
    })
    try {
      while (this.input) {
        const failure = await finished(this.input.resume(), { writable: false, signal: stopped }).catch(
          (error: Error) => error,
        )
        this.close()
        if (!failure || stopped.aborted) return
        if (isInputError(failure)) throw failure
        const broke = `${this.info.label} broke off (${codeOf(failure) ?? messageOf(failure)}).`
        if (!this.byteInput.reconnects) throw new Error(broke)
        this.note('warning', `${broke} The pass goes on when it can be reached again.`)
        sink.state = 'disconnected'
        while (!this.input && (await pause(RETRY_MS, stopped))) await this.connect(stopped).catch(() => {})
      }
    } finally {
      endWatch()
    }
  }

  close(): void {
    this.input?.destroy()
    this.input = null
  }

  private lose(samples: number): void {
    this.sink?.lose(samples)
    this.pace.count(samples * BYTES_PER_SAMPLE[this.info.stream.format])
  }

  private deliver(bytes: Uint8Array): void {
    const { sink, pace } = this
    if (!sink) return
    const { label, stream } = this.info
    if (sink.state === 'disconnected' && sink.positionSamples > 0) {
      this.lose(Math.round(((performance.now() - this.lastBytesMs) / 1000) * (stream.sampleRateHz ?? 0)))
    }
    if (sink.positionSamples === 0 && isVrtChain(Buffer.from(bytes), 0, 3) === true) {
      this.note('warning', `${label} sends VITA-49, which is being misread. Start again with vita49+tcp://HOST:PORT.`)
    }
    if (sink.state === 'disconnected' || sink.state === 'silent') this.note('info', `${label} is sending.`)
    this.lastBytesMs = performance.now()
    pace.count(bytes.length)
    if (pace.slow && !this.slowReported) {
      this.slowReported = true
      const share = `${(100 * pace.speed).toFixed(0)}% of ${mega(stream.sampleRateHz ?? 0)} Msps`
      this.note(
        'warning',
        `${label} delivers only ${share}. If a radio feeds it, check rate and format, and whether the sender drops samples.`,
      )
    }
    sink.waitFor({ decoder: !pace.realTime, recorder: pace.ranAhead })
    sink.write(bytes)
  }
}

inheritFleet()
const spec: LiveSpec = workerData

await hostDriver(async (note) => {
  const { radio, converter, link } = spec
  const address = parseSourceAddress(radio.source)
  const { byteInput, stream } =
    address?.kind === 'vita49'
      ? await (await import('./vita49-input')).openVita49(address, radio, note)
      : {
          byteInput: byteInputOf(address),
          stream: { format: radio.format, sampleRateHz: plannedSampleRateHz(radio, link) },
        }
  if (isSampleFormat(stream.format) && stream.sampleRateHz === null)
    throw new InputError('A stream of samples does not tell its rate. Give it, as in --rate 20M.')
  const tuning = converter.oscillatorHz === null ? {} : tuningOf(converter)
  const driver = new StreamDriver(
    { ...DEFAULT_SOURCE_INFO, ...tuning, kind: 'stream', label: byteInput.label, stream },
    byteInput,
    note,
  )
  await driver.connect()
  return driver
}, spec.seconds)

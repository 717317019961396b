// Samples, soft symbols or CADUs to frames.cadu, in worker threads:
//   ring ═▶ decoding workers, any block to any of them ─▶ sequencer ─▶ file and telemetry
import { MessageChannel } from 'node:worker_threads'
import { instructionSets, useInstructionSet } from '../../native/modem'
import { BYTES_PER_SAMPLE, isSampleFormat, type StreamFormat } from '../../shared/formats'
import type { FrontEndTelemetry } from '../../shared/front-end'
import { LINK_IDS, LINKS, MAX_SAMPLE_RATE_HZ, type LinkId } from '../../shared/links'
import type { ChainTelemetry, ChainTotals } from '../../shared/signal'
import { InputError } from '../system/errors'
import { closeRing, createRing, type Ring } from '../system/ring'
import { startWorker, workerEnded, workerReady } from '../system/workers'
import { overlapSamples } from './block-decoder'
import type { DecodeJob, SequenceJob, SequencerMessage } from './worker-messages'
import type { DecoderSettings } from './block-result'
import { abandonExchange, createFilterExchange } from './filter-exchange'
import { measuringStride } from './measuring-schedule'
import { runSequencer } from './sequencer'
import type { SoftTarget } from './soft-file'

/**
 * Block length: long enough that acquiring each block anew costs a tenth of decoding it, short enough for 25 spectra a
 * second.
 */
const BLOCK_SECONDS = 0.04
const SOFT_BLOCK_SYMBOLS = 600_000
const CADU_BLOCK_BYTES = 256 * 1024
/** A live ring rides out a stall of about a second at the usual rates. */
const LIVE_RING_BYTES = 128 * 1024 * 1024
const LIVE_RING_SLOTS = 40
/** A replay's ring lets its source sleep through several blocks. That of a plain file holds only places in it. */
const REPLAY_RING_BYTES = 40 * 1024 * 1024
const REPLAY_RING_SLOTS = 12

export interface ChainOptions {
  stream: StreamFormat
  /** Null detects the link from the signal. */
  link: LinkId | null
  /** The source cannot wait, so extra decoding effort gives way when blocks queue up. */
  live: boolean
  /** False where nobody looks at the spectrum, which is then left out of the telemetry. */
  displayed?: boolean
  /** The link to try first. */
  likelyLink?: LinkId | null
  prbs: boolean
  threads: number
  /** No blanking, I/Q correction or equalizer: for comparison. */
  uncorrected?: boolean
  /** Where CADUs are appended. Null decodes and measures, but stores nothing. */
  framesPath: string | null
  /** Where to keep the soft symbols, if anywhere. */
  soft?: SoftTarget | null
  /** What the radio is tuned to, for the interferers' frequencies. */
  tunedHz?: number | null
  onTelemetry(telemetry: ChainTelemetry): void
  /** Called up to twice per second of signal, when the input is samples. */
  onFrontEnd?(frontEnd: FrontEndTelemetry): void
  onWarning?(text: string): void
}

export interface Chain {
  ring: Ring
  /** Settles once the decoders are waiting for blocks. A radio started sooner would compete with their start-up. */
  ready: Promise<unknown>
  /** Settles once the ring is closed and drained and all threads have ended. A failure closes the ring. */
  finished: Promise<ChainTotals>
}

function possibleLinks({ format, sampleRateHz }: StreamFormat, link: LinkId | null, label = 'The signal'): LinkId[] {
  const asked = link ? [link] : [...LINK_IDS]
  if (format === 'packets') throw new InputError('Packets hold no frames to decode.')
  if (!isSampleFormat(format)) return asked
  if (!sampleRateHz) throw new InputError('The sample rate is not known. Give it with --rate.')
  const sampled = `${label} is sampled at ${sampleRateHz / 1e6} Msps`
  if (sampleRateHz > MAX_SAMPLE_RATE_HZ)
    throw new InputError(`${sampled}; the most is ${MAX_SAMPLE_RATE_HZ / 1e6}. Check the rate, or decimate first.`)
  const possible = asked.filter((id) => sampleRateHz >= LINKS[id].minSampleRateHz)
  if (possible.length > 0) return possible
  const { label: senders, minSampleRateHz } = LINKS[asked[0]]
  throw new InputError(`${sampled}; receiving ${senders} needs at least ${minSampleRateHz / 1e6}. Use a higher rate.`)
}

function ringFor(settings: DecoderSettings, live: boolean, threads: number): Ring {
  const { stream } = settings
  const fewest = threads + 3
  if (stream.format === 'cadu') return createRing(stream, live ? LIVE_RING_SLOTS : fewest, CADU_BLOCK_BYTES)
  const overlap = overlapSamples(settings)
  const samples = overlap + (stream.sampleRateHz ? Math.round(stream.sampleRateHz * BLOCK_SECONDS) : SOFT_BLOCK_SYMBOLS)
  const [mostSlots, mostBytes] = live ? [LIVE_RING_SLOTS, LIVE_RING_BYTES] : [REPLAY_RING_SLOTS, REPLAY_RING_BYTES]
  const affordable = Math.floor(mostBytes / (samples * BYTES_PER_SAMPLE[stream.format]))
  return createRing(stream, Math.max(fewest, Math.min(mostSlots, affordable)), samples, overlap)
}

function honourForcedInstructionSet(): void {
  const name = process.env.HRD_ISA
  if (name && !useInstructionSet(name)) {
    throw new InputError(
      `HRD_ISA is "${name}"; this processor runs ${instructionSets().join(', ')}. Choose one of those, or unset it.`,
    )
  }
}

/** Throws what `startChain` would refuse, and starts nothing. `label` names the source. */
export function checkChain(stream: StreamFormat, link: LinkId | null, label: string): void {
  honourForcedInstructionSet()
  possibleLinks(stream, link, label)
}

export function startChain(options: ChainOptions): Chain {
  honourForcedInstructionSet()
  const {
    stream,
    live,
    prbs,
    uncorrected,
    framesPath,
    soft = null,
    tunedHz = null,
    displayed = true,
    likelyLink,
  } = options
  const links = possibleLinks(stream, options.link).sort((a, b) => Number(b === likelyLink) - Number(a === likelyLink))
  const settings: DecoderSettings = { stream, links, prbs, uncorrected, keepSoft: soft !== null }
  const threads = stream.format === 'cadu' ? 1 : Math.max(1, options.threads)
  const ring = ringFor(settings, live, threads)
  const progress = new Int32Array(new SharedArrayBuffer(4))
  const filters = createFilterExchange(measuringStride(live), ring.slots)
  const channels = Array.from({ length: threads }, () => new MessageChannel())

  const decoders = channels.map(({ port1: results }, index) =>
    startWorker(
      'decode',
      {
        settings,
        ring,
        live,
        displayed,
        claimsRing: live && index === 0,
        filters,
        results,
        progress,
      } satisfies DecodeJob,
      { transferList: [results] },
    ),
  )
  const results = channels.map(({ port2 }) => port2)
  let totals: ChainTotals | undefined
  const onMessage = (message: SequencerMessage): void => {
    if (message.type === 'front-end') return options.onFrontEnd?.(message.frontEnd)
    if (message.type === 'warning') return options.onWarning?.(message.text)
    totals = message.telemetry.totals
    options.onTelemetry(message.telemetry)
  }
  const job: SequenceJob = { settings, framesPath, soft, tunedHz, displayed, results, progress }
  // In a replay in a terminal the main thread has nothing else to do, and a thread less is 40 ms and 10 MB less.
  const sequenced =
    live || displayed
      ? workerEnded(startWorker('sequence', job, { transferList: results }).on('message', onMessage))
      : runSequencer(job, onMessage)

  const failures: unknown[] = []
  const fail = (error: unknown): void => {
    failures.push(error)
    closeRing(ring)
    abandonExchange(filters)
    // Frees the decoders that wait for the sequencer.
    Atomics.store(progress, 0, 2 ** 30)
    Atomics.notify(progress, 0)
  }
  const finished = Promise.all([...decoders.map(workerEnded), sequenced].map((ended) => ended.catch(fail))).then(() => {
    if (failures.length > 0 || !totals) throw failures[0] ?? new Error('The decoder ended without a result.')
    return totals
  })
  return { ring, ready: Promise.all(decoders.map(workerReady)), finished }
}

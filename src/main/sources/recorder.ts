// Records a source's samples as SigMF, through a ring and a thread of its own, so that no disk can hold up the radio.
import { BYTES_PER_SAMPLE, isSampleFormat } from '../../shared/formats'
import type { RecordingSummary, SourceNote } from '../../shared/radio'
import { messageOf } from '../system/errors'
import { closeRing, createRing } from '../system/ring'
import { startWorker, workerEnded, workerReady } from '../system/workers'
import type { RecordingJob } from './recorder/write-loop'
import type { Source, SourceListener } from './source'

/** Recording stops at this much free space: room for the frames of the longest pass, from which all else can be made. */
export const RECORDING_RESERVE_BYTES = 3e9
const BLOCK_BYTES = 1 << 20
const SLACK_SECONDS = 1.5
const MAX_SLOTS = 256

export interface ActiveRecording {
  /** Settles once its thread has started. Samples that come sooner are kept too. */
  readonly ready: Promise<unknown>
  /** Settles once the files are closed: after `stop`, at the source's end, or when the disk gives out. Never rejects. */
  readonly finished: Promise<RecordingSummary>
  /** Written so far. */
  readonly bytes: number
  stop(): Promise<RecordingSummary>
}

/** Writes `basePath.sigmf-data` and `basePath.sigmf-meta`. May be called before the source starts or while it runs. */
export function startRecording(
  source: Source,
  basePath: string,
  onEvent: SourceListener,
  reserveBytes = RECORDING_RESERVE_BYTES,
): ActiveRecording {
  const { info } = source
  const { format, sampleRateHz } = info.stream
  let summary: RecordingSummary = { metaPath: `${basePath}.sigmf-meta`, samples: 0, bytes: 0, gaps: 0, failure: null }
  const conclude = (cause: string | null): RecordingSummary => {
    const failure = cause && `${summary.samples > 0 ? 'Recording has stopped' : 'Nothing is recorded'}: ${cause}.`
    if (failure) onEvent({ type: 'note', level: 'warning', text: `${failure} Decoding goes on.` })
    return { ...summary, failure }
  }
  if (!isSampleFormat(format) || sampleRateHz === null) {
    const finished = Promise.resolve('this source gives no samples').then(conclude)
    return { ready: finished, finished, bytes: 0, stop: () => finished }
  }

  const blockSamples = BLOCK_BYTES / BYTES_PER_SAMPLE[format]
  const ring = createRing(
    info.stream,
    Math.min(Math.ceil((SLACK_SECONDS * sampleRateHz) / blockSamples) + 4, MAX_SLOTS),
    blockSamples,
  )
  const progress = new BigInt64Array(new SharedArrayBuffer(8))
  const job: RecordingJob = { basePath, info, format, sampleRateHz, ring, reserveBytes, progress }
  const worker = startWorker('recorder', job)
  worker.on('message', (message: 'ready' | SourceNote | RecordingSummary) => {
    if (message === 'ready') return
    if ('text' in message) onEvent({ type: 'note', ...message })
    else summary = message
  })
  source.tee(ring)

  let running = true
  const finished = workerEnded(worker)
    .then(() => summary.failure, messageOf)
    .then((cause) => {
      running = false
      closeRing(ring)
      return conclude(cause)
    })
  return {
    ready: workerReady(worker),
    finished,
    get bytes() {
      return Number(Atomics.load(progress, 0))
    },
    stop() {
      // A later recording may have the source by the time of a second call.
      if (running) source.tee(null)
      running = false
      return finished
    },
  }
}

// The sequencer thread: puts the decoding workers' results in order, appends the CADUs to frames.cadu, and posts
// telemetry to the main thread.
import { once } from 'node:events'
import { parentPort, workerData, type MessagePort } from 'node:worker_threads'
import type { FrontEndTelemetry } from '../../shared/front-end'
import type { ChainTelemetry } from '../../shared/signal'
import { inheritFleet } from '../system/workers'
import { FrameFile } from './frame-file'
import { FrameSelector } from './frame-selector'
import { FrontEndMeter } from './front-end/front-end-meter'
import type { SequenceJob, SequencerMessage } from './worker-messages'
import { unpackBlock, type BlockBatch } from './packed-block'
import type { BlockMessage } from './block-result'
import { SignalMeter } from './signal-meter'
import { SoftFile } from './soft-file'

/** A block that waits for those before it. */
interface HeldBlock {
  block: BlockBatch['blocks'][number]
  batch: BlockBatch
  port: MessagePort
}

inheritFleet()
const { settings, framesPath, soft, tunedHz, displayed, results, progress } = workerData as SequenceJob
/** For the console it is shorter than a block, so that a live pass reports every block. */
const TELEMETRY_INTERVAL_MS = displayed ? 25 : 150
const { sampleRateHz } = settings.stream
const post = (message: SequencerMessage): void => parentPort?.postMessage(message)
const file = framesPath === null ? null : new FrameFile(framesPath)
const softFile = soft && new SoftFile(soft, (text) => post({ type: 'warning', text }))
const selector = new FrameSelector(settings.prbs)
const meter = new SignalMeter(settings.stream)
const frontEndMeter = sampleRateHz ? new FrontEndMeter(sampleRateHz, tunedHz) : null
const early = new Map<number, HeldBlock>()
let next = 0
let lastPosted = { atMs: -Infinity, second: 0 }

let pendingPost: NodeJS.Timeout | undefined

function postTelemetry(): void {
  clearTimeout(pendingPost)
  pendingPost = undefined
  const telemetry: ChainTelemetry = { ...meter.now(displayed), totals: { ...meter.totals(), ...selector.totals() } }
  post({ type: 'telemetry', telemetry })
  lastPosted = { atMs: performance.now(), second: Math.floor(meter.signalSeconds) }
}

function postFrontEnd(frontEnd: FrontEndTelemetry | null | undefined): void {
  if (frontEnd) post({ type: 'front-end', frontEnd })
}

function enter(block: BlockMessage): void {
  meter.enter(block)
  const cadus = selector.select(block)
  file?.append(cadus)
  softFile?.enter(block)
  postFrontEnd(frontEndMeter?.enter(block))
  if (
    performance.now() - lastPosted.atMs >= TELEMETRY_INTERVAL_MS ||
    Math.floor(meter.signalSeconds) !== lastPosted.second
  )
    postTelemetry()
  // The stream may pause after this block.
  else pendingPost ??= setTimeout(postTelemetry, 4 * TELEMETRY_INTERVAL_MS)
}

function enterHeld({ block, batch, port }: HeldBlock): void {
  enter(unpackBlock(block, batch.buffer))
  if (block === batch.blocks.at(-1)) port.postMessage(batch.buffer, [batch.buffer])
}

function receive(batch: BlockBatch, port: MessagePort): void {
  for (const block of batch.blocks) early.set(block.sequence, { block, batch, port })
  for (let due; (due = early.get(next)); early.delete(next++)) enterHeld(due)
  Atomics.add(progress, 0, Math.max(0, next - Atomics.load(progress, 0)))
  Atomics.notify(progress, 0)
}

await Promise.all(
  results.map((port) =>
    once(
      port.on('message', (batch: BlockBatch) => receive(batch, port)),
      'close',
    ),
  ),
)
// A worker that failed has left a hole; what the others decoded after it is still good.
for (const held of [...early.values()].sort((a, b) => a.block.sequence - b.block.sequence)) enterHeld(held)
postFrontEnd(frontEndMeter?.end())
postTelemetry()
await file?.close()
softFile?.close()

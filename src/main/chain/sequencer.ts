// The sequencer: puts the decoding workers' results in order, appends the CADUs to frames.cadu, and posts telemetry.
import type { MessagePort } from 'node:worker_threads'
import type { FrontEndTelemetry } from '../../shared/front-end'
import { keepHeapSteady } from '../system/heap'
import { FrameFile } from './frame-file'
import { FrameSelector } from './frame-selector'
import { FrontEndMeter } from './front-end/front-end-meter'
import type { SequenceJob, SequencerMessage } from './worker-messages'
import { unpackBlock, type BlockBatch } from './packed-block'
import type { BlockMessage } from './block-result'
import { SignalMeter } from './signal-meter'
import { SoftFile } from './soft-file'

/** For the console it is shorter than a block, so that a live pass reports every block. */
const TELEMETRY_INTERVAL_MS = { console: 25, terminal: 150 }

/** A block that waits for those before it. */
interface HeldBlock {
  block: BlockBatch['blocks'][number]
  batch: BlockBatch
  port: MessagePort
}

class Sequencer {
  private readonly file: FrameFile | null
  private readonly softFile: SoftFile | null
  private readonly selector: FrameSelector
  private readonly meter: SignalMeter
  private readonly frontEndMeter: FrontEndMeter | null
  private readonly intervalMs: number
  private readonly early = new Map<number, HeldBlock>()
  private next = 0
  private lastPosted = { atMs: -Infinity, second: 0 }
  private pendingPost: NodeJS.Timeout | undefined

  constructor(
    private readonly job: SequenceJob,
    private readonly post: (message: SequencerMessage) => void,
  ) {
    const { settings, framesPath, soft, tunedHz, displayed } = job
    const { sampleRateHz } = settings.stream
    this.file = framesPath === null ? null : new FrameFile(framesPath)
    this.softFile = soft && new SoftFile(soft, (text) => post({ type: 'warning', text }))
    this.selector = new FrameSelector(settings.prbs)
    this.meter = new SignalMeter(settings.stream)
    this.frontEndMeter = sampleRateHz ? new FrontEndMeter(sampleRateHz, tunedHz) : null
    this.intervalMs = TELEMETRY_INTERVAL_MS[displayed ? 'console' : 'terminal']
  }

  receive(batch: BlockBatch, port: MessagePort): void {
    const { early } = this
    const { progress } = this.job
    for (const block of batch.blocks) early.set(block.sequence, { block, batch, port })
    for (let due; (due = early.get(this.next)); early.delete(this.next++)) this.enterHeld(due)
    Atomics.add(progress, 0, Math.max(0, this.next - Atomics.load(progress, 0)))
    Atomics.notify(progress, 0)
    keepHeapSteady()
  }

  end(): void {
    // A worker that failed has left a hole; what the others decoded after it is still good.
    for (const held of [...this.early.values()].sort((a, b) => a.block.sequence - b.block.sequence))
      this.enterHeld(held)
    this.postFrontEnd(this.frontEndMeter?.end())
    this.postTelemetry()
  }

  async close(): Promise<void> {
    clearTimeout(this.pendingPost)
    this.softFile?.close()
    await this.file?.close()
  }

  private enterHeld({ block, batch, port }: HeldBlock): void {
    this.enter(unpackBlock(block, batch.buffer))
    if (block === batch.blocks.at(-1)) port.postMessage(batch.buffer, [batch.buffer])
  }

  private enter(block: BlockMessage): void {
    this.meter.enter(block)
    const cadus = this.selector.select(block)
    this.file?.append(cadus)
    this.softFile?.enter(block)
    this.postFrontEnd(this.frontEndMeter?.enter(block))
    const { atMs, second } = this.lastPosted
    if (performance.now() - atMs >= this.intervalMs || Math.floor(this.meter.signalSeconds) !== second)
      this.postTelemetry()
    // The stream may pause after this block.
    else this.pendingPost ??= setTimeout(() => this.postTelemetry(), 4 * this.intervalMs)
  }

  private postTelemetry(): void {
    const { meter, selector } = this
    clearTimeout(this.pendingPost)
    this.pendingPost = undefined
    const totals = { ...meter.totals(), ...selector.totals() }
    this.post({ type: 'telemetry', telemetry: { ...meter.now(this.job.displayed), totals } })
    this.lastPosted = { atMs: performance.now(), second: Math.floor(meter.signalSeconds) }
  }

  private postFrontEnd(frontEnd: FrontEndTelemetry | null | undefined): void {
    if (frontEnd) this.post({ type: 'front-end', frontEnd })
  }
}

/** Settles when the decoding worker has closed its port, or with what `receive` throws. */
function drain(port: MessagePort, receive: (batch: BlockBatch) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    port.once('close', resolve).on('message', (batch: BlockBatch) => {
      try {
        receive(batch)
      } catch (error) {
        port.removeAllListeners('message')
        reject(error as Error)
      }
    })
  })
}

/** Runs in any thread. Settles once the decoding workers have ended and the frames are on the disk. */
export async function runSequencer(job: SequenceJob, post: (message: SequencerMessage) => void): Promise<void> {
  let sequencer: Sequencer | undefined
  try {
    const started = (sequencer = new Sequencer(job, post))
    await Promise.all(job.results.map((port) => drain(port, (batch) => started.receive(batch, port))))
    started.end()
  } finally {
    for (const port of job.results) port.removeAllListeners('message').close()
    await sequencer?.close()
  }
}

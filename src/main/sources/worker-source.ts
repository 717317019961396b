// The main thread's handle on a source that runs in a worker.
import type { Worker } from 'node:worker_threads'
import type { Gains } from '../../shared/radio'
import { InputError } from '../system/errors'
import { closeRing, type Ring } from '../system/ring'
import { startWorker, workerEnded } from '../system/workers'
import type { SourceCommand, SourceMessage } from './messages'
import { isRadio, type Source, type SourceListener } from './source'

/** A worker that is blocked on a full ring handles no messages. Closing the ring after this long frees it. */
const CLOSE_RING_AFTER_MS = 3000
const GIVE_UP_AFTER_MS = 15_000
const EXIT_TIMEOUT_MS = 3000

type Opened = Extract<SourceMessage, { type: 'opened' }>

/** Starts `NAME.worker.ts`, which calls `hostDriver`. Rejects with what the worker threw if it cannot open. */
export async function openWorkerSource(name: string, workerData: unknown, onEvent: SourceListener): Promise<Source> {
  // Node would close a descriptor a second time at the worker's end, after a socket made from it has done so.
  const link = new WorkerLink(startWorker(name, workerData, { trackUnmanagedFds: name !== 'stream' }), onEvent)
  const { info, seekable, released } = await link.opened
  if (isRadio(info)) link.releaseBeforeExit(released)
  return {
    info,
    finished: link.finished,
    start: (ring) => link.send({ type: 'start', ring }),
    stop: () => link.stop(),
    tee: (ring) => link.send({ type: 'tee', ring }),
    setGains: (gains) => link.askGains(gains),
    autoGain: () => link.askGains('auto'),
    playback: seekable
      ? {
          pause: (paused) => link.send({ type: 'pause', paused }),
          seek: (progress) => link.send({ type: 'seek', progress }),
          setSpeed: (speed) => link.send({ type: 'speed', speed }),
        }
      : null,
  }
}

class WorkerLink {
  readonly opened: Promise<Opened>
  readonly finished: Promise<void>
  private readonly settled: Promise<void>
  private readonly rings: Partial<Record<'start' | 'tee', Ring>> = {}
  private readonly gainRequests: { resolve(gains: Gains): void; reject(error: Error): void }[] = []
  private deadlines: NodeJS.Timeout[] = []
  private giveUp: (error: Error) => void = () => {}
  private ended = false

  constructor(
    private readonly worker: Worker,
    onEvent: SourceListener,
  ) {
    const givenUp = new Promise<never>((_, reject) => (this.giveUp = reject))
    this.finished = Promise.race([workerEnded(worker), givenUp]).finally(() => this.end())
    this.settled = this.finished.catch(() => {})
    this.opened = new Promise((resolve, reject) => {
      worker.on('message', (report: SourceMessage) => {
        if (report.type === 'opened') resolve(report)
        else if (report.type === 'gains') this.gainRequests.shift()?.resolve(report.gains)
        else if (report.type === 'gainsRefused') this.gainRequests.shift()?.reject(new InputError(report.reason))
        else onEvent(report)
      })
      this.finished.then(() => reject(new Error('The source ended before it had opened.')), reject)
    })
  }

  send(command: SourceCommand): void {
    if ((command.type === 'start' || command.type === 'tee') && command.ring) this.rings[command.type] = command.ring
    if (this.ended) this.end()
    else this.worker.postMessage(command)
  }

  askGains(gains: Gains | 'auto'): Promise<Gains> {
    return new Promise((resolve, reject) => {
      this.gainRequests.push({ resolve, reject })
      this.send({ type: 'gains', gains })
    })
  }

  /** Stops the worker by message only: terminating one that has USB transfers pending aborts the whole process. */
  stop(): Promise<void> {
    if (!this.ended && this.deadlines.length === 0) {
      this.send({ type: 'stop' })
      this.deadlines = [
        setTimeout(() => this.closeRings(), CLOSE_RING_AFTER_MS),
        setTimeout(() => {
          this.worker.unref()
          this.giveUp(
            new Error('The driver of the radio does not answer. Unplug the radio and start HRD Station again.'),
          )
        }, GIVE_UP_AFTER_MS),
      ]
    }
    return this.settled
  }

  /**
   * Closes the radio before the process exits. Otherwise the exit would terminate the worker with USB transfers
   * pending, which aborts, and would leave the radio and its bias tee on.
   */
  releaseBeforeExit(released: Int32Array): void {
    const release = (): void => {
      this.send({ type: 'stop' })
      Atomics.wait(released, 0, 0, EXIT_TIMEOUT_MS)
    }
    process.once('exit', release)
    void this.settled.then(() => process.off('exit', release))
  }

  private closeRings(): void {
    Object.values(this.rings).forEach(closeRing)
  }

  private end(): void {
    this.ended = true
    this.deadlines.forEach(clearTimeout)
    this.closeRings()
    for (const { reject } of this.gainRequests.splice(0)) reject(new InputError('The source has stopped.'))
  }
}

// The main thread's handle on the worker that runs planner.ts.
import type { Worker } from 'node:worker_threads'
import { createBirpc } from 'birpc'
import { InputError, messageOf } from '../../system/errors'
import { startWorker, workerEnded } from '../../system/workers'
import type { Planner } from './planner'

/** With this heap limit, a file that exhausts memory while it is parsed ends the worker and not the station. */
const HEAP_LIMIT_MB = 1536

/** The worker starts on first use. If it dies, the calls under way fail and the next call starts another. */
export class PlannerThread {
  private running: { worker: Worker; planner: Planner } | null = null
  private closed = false

  constructor(private readonly folder: string) {}

  get planner(): Planner {
    if (this.closed) throw new Error('The station is shutting down.')
    return (this.running ??= this.start()).planner
  }

  async close(): Promise<void> {
    this.closed = true
    // `status` queues behind any import under way, so awaiting it lets that import be stored.
    await this.running?.planner.status().catch(() => null)
    await this.running?.worker.terminate()
  }

  private start(): { worker: Worker; planner: Planner } {
    const worker = startWorker('planner', this.folder, { resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB } })
    const planner = createBirpc<Planner>(
      {},
      {
        post: (message) => worker.postMessage(message),
        on: (receive) => void worker.on('message', receive),
        deserialize: ({ e: fault, ...message }: { e?: { message: string; input: boolean } }) =>
          fault ? { ...message, e: fault.input ? new InputError(fault.message) : new Error(fault.message) } : message,
        timeout: -1,
      },
    )
    const ended = (cause: unknown): void => {
      this.running = null
      planner.$close(new Error(`The orbit computation stopped: ${messageOf(cause ?? 'its thread ended')}.`))
    }
    workerEnded(worker).then(ended, ended)
    return { worker, planner }
  }
}

import { Worker, type WorkerOptions } from 'node:worker_threads'
import { packagePath } from '../../native/root'

/** Starts the built form of the source file `NAME.worker.ts`. */
export function startWorker(name: string, workerData: unknown, options: WorkerOptions = {}): Worker {
  return new Worker(packagePath('out/main', `${name}.worker.js`), { name, workerData, ...options })
}

/** Settles once the worker has ended; rejects with what it threw. */
export function workerEnded(worker: Worker): Promise<void> {
  return new Promise((resolve, reject) => {
    let failure: Error | undefined
    worker.once('error', (error: Error) => (failure = error))
    worker.once('exit', () => (failure ? reject(failure) : resolve()))
  })
}

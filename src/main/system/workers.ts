// Starts worker threads from their bundles, hands them the list of spacecraft, and awaits their readiness and their
// end.
import { availableParallelism } from 'node:os'
import { getEnvironmentData, setEnvironmentData, Worker, type WorkerOptions } from 'node:worker_threads'
import { packagePath } from '../../native/root'
import { fleetEntries, setFleetEntries, type FleetEntry } from '../../shared/spacecraft'

const FLEET_KEY = 'hrd-station:fleet'

/**
 * The default number of decoding threads: one a core, up to eight, which decode faster than most disks deliver. More
 * would only cost memory and start-up time.
 */
export const USUAL_THREADS = Math.min(availableParallelism(), 8)

/** V8 would let each thread's young generation grow to 48 MB over the first minutes, with garbage alone. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 6 }

/** Starts the built form of the source file `NAME.worker.ts`. */
export function startWorker(name: string, workerData: unknown, options: WorkerOptions = {}): Worker {
  setEnvironmentData(FLEET_KEY, fleetEntries())
  return new Worker(packagePath('out/main', `${name}.worker.js`), {
    name,
    workerData,
    resourceLimits: RESOURCE_LIMITS,
    ...options,
  })
}

/** Called in a worker that looks spacecraft up: adopts the list of spacecraft that applied when it was started. */
export function inheritFleet(): void {
  setFleetEntries((getEnvironmentData(FLEET_KEY) as FleetEntry[] | undefined) ?? [])
}

/** Settles once the worker has ended; rejects with what it threw. */
export function workerEnded(worker: Worker): Promise<void> {
  return new Promise((resolve, reject) => {
    let failure: Error | undefined
    worker.once('error', (error: Error) => (failure = error))
    worker.once('exit', () => (failure ? reject(failure) : resolve()))
  })
}

/** Settles with the worker's first message, or its end. Never rejects. */
export function workerReady(worker: Worker): Promise<void> {
  return new Promise((resolve) => worker.once('message', () => resolve()).once('exit', () => resolve()))
}

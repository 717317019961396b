// The RDR thread: writes each planned HDF5 file, and posts its name or its error.
import { mkdirSync } from 'node:fs'
import { parentPort, workerData } from 'node:worker_threads'
import { messageOf } from '../../system/errors'
import type { RdrJob, RdrOutcome } from './rdr'
import { writeRdr } from './rdr-file'

/** HDF5 reports a whole call stack; the system's own words are in its last entry. */
function causeOf(error: unknown): string {
  const message = messageOf(error)
  return /error message = '([^']*)'/.exec(message)?.[1] ?? message.split('\n')[0]
}

const { folder, spacecraft, plans, paths }: RdrJob = workerData
const post = (outcome: RdrOutcome): void => parentPort?.postMessage(outcome)

mkdirSync(folder, { recursive: true })
for (const plan of plans) {
  try {
    post({ name: await writeRdr(folder, plan, paths, { spacecraft, createdUs: Date.now() * 1000 }) })
  } catch (error) {
    post({ error: `${plan.productId}: ${causeOf(error)}` })
  }
}

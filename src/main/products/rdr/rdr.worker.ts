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
const tell = (outcome: RdrOutcome): void => parentPort?.postMessage(outcome)

mkdirSync(folder, { recursive: true })
for (const plan of plans) {
  try {
    tell({ name: await writeRdr(folder, plan, paths, { spacecraft, createdUs: Date.now() * 1000 }) })
  } catch (error) {
    tell({ error: `${plan.productId}: ${causeOf(error)}` })
  }
}

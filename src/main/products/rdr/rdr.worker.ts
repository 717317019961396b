// The RDR thread: writes each planned HDF5 file, and posts its name or its error.
import { mkdirSync } from 'node:fs'
import { parentPort, workerData } from 'node:worker_threads'
import { passOrbitNumber } from '../../orbit/orbit-number'
import { causeOf } from './hdf5'
import type { RdrJob, RdrOutcome } from './rdr'
import { writeRdr } from './rdr-file'

const { folder, spacecraft, plans, firstPacketMs, paths }: RdrJob = workerData
const post = (outcome: RdrOutcome): void => parentPort?.postMessage(outcome)

mkdirSync(folder, { recursive: true })
for (const plan of plans) {
  try {
    const orbit = passOrbitNumber(spacecraft.name, plan.science[0].timeUs / 1000, firstPacketMs)
    post({ name: await writeRdr(folder, plan, paths, { spacecraft, createdUs: Date.now() * 1000, orbit }) })
  } catch (error) {
    post({ error: `${plan.productId}: ${causeOf(error)}` })
  }
}

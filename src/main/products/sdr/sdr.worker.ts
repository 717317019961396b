// The SDR thread: writes the files that were asked for, and posts their paths or why there are none.
import { parentPort, workerData } from 'node:worker_threads'
import { causeOf } from '../rdr/hdf5'
import { CalibratedScans } from './calibrated-scans'
import { writeFloatMaps } from './float-maps'
import { writeGranules } from './granules'
import type { SdrJob, SdrOutcome } from './sdr'

const { folder, wanted, spacecraft, firstPacketMs, swath, packetsPath }: SdrJob = workerData
const post = (outcome: SdrOutcome): void => parentPort?.postMessage(outcome)
const scans = new CalibratedScans(swath, packetsPath)

async function write(what: string, paths: () => AsyncIterable<string>): Promise<void> {
  if (!swath.map) return post({ warning: `There are no ${what}: the spacecraft's position is unknown.` })
  if (scans.bands.length === 0) return post({ warning: `There are no ${what}: no VIIRS band could be calibrated.` })
  try {
    for await (const path of paths()) post({ path })
  } catch (error) {
    post({ error: causeOf(error) })
  }
}

if (wanted.sdr && spacecraft) await write('SDRs', () => writeGranules(folder, scans, spacecraft, firstPacketMs))
else if (wanted.sdr) post({ warning: 'There are no SDRs: each must name its spacecraft, which is unknown.' })
if (wanted.floatMaps) await write('float GeoTIFFs', () => writeFloatMaps(folder, scans))

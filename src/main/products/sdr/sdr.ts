// Starts the worker that writes a finished pass's VIIRS values: Sensor Data Records (SDRs) and float GeoTIFFs. It runs
// beside the imagery, and is safe from its faults.
import type { ValueFiles } from '../../../shared/products'
import type { Spacecraft } from '../../../shared/spacecraft'
import { startWorker, workerEnded } from '../../system/workers'
import type { SwathRecord } from '../imagery/swath-record'

export const SDR_FOLDER = 'sdr'

/** An SDR of this station's, finished or not. Others may lie beside it, such as CSPP's. */
export const isOwnSdr = (name: string): boolean => /^(SV[MI]\d\d|GMODO|GIMGO)_.*_hrds_dev\.h5(\.part)?$/.test(name)

export interface SdrJob {
  /** The pass folder. */
  folder: string
  wanted: ValueFiles
  /** Null if it is unknown. */
  spacecraft: Spacecraft | null
  firstPacketMs: number
  swath: SwathRecord
  /** The VIIRS PDS file. */
  packetsPath: string
}

/** The worker posts each file that is whole, by its path from the pass folder, and each reason why one is not. */
export type SdrOutcome = { path: string } | { warning: string } | { error: string }

export async function makeSdrs(job: SdrJob, onOutcome: (outcome: SdrOutcome) => void): Promise<void> {
  // A young generation of the usual size would be 30 MB more at the peak of the pass's memory.
  const resourceLimits = { maxYoungGenerationSizeMb: 8 }
  await workerEnded(startWorker('sdr', job, { resourceLimits }).on('message', onOutcome))
}

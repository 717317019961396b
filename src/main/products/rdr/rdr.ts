// Starts the worker that writes a finished pass's raw data records (RDRs). It runs beside the imagery, and is safe from
// its faults.
import type { Spacecraft } from '../../../shared/spacecraft'
import { startWorker, workerEnded } from '../../system/workers'
import type { RdrPlan } from './granule-index'

export const RDR_FOLDER = 'rdr'

export interface RdrJob {
  /** Where the files go. */
  folder: string
  spacecraft: Spacecraft
  plans: RdrPlan[]
  firstPacketMs: number
  /** The data file of each data set. */
  paths: Map<string, string>
}

/** The worker posts one outcome for each plan. */
export type RdrOutcome = { name: string } | { error: string }

export async function makeRdrs(job: RdrJob, onOutcome: (outcome: RdrOutcome) => void): Promise<void> {
  await workerEnded(startWorker('rdr', job).on('message', onOutcome))
}

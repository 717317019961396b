// Tells deliberate off-centre tuning from Doppler and a converter's error, since a carrier may lie anywhere in a
// recording.
import type { HistoryPoint } from './history'

/** A tenth more than a cheap converter and Doppler add up to. A carrier further out was tuned aside. */
export const CENTRED_HZ = 1.1e6
/** People tune aside by round amounts, and Doppler alone must not change the figure in mid-pass. */
const ASIDE_STEP_HZ = 0.5e6

/** What to take off the measured Doppler so that it shares an axis with the prediction; 0 for a centred carrier. */
export function tunedAsideHz(history: HistoryPoint[]): number {
  const gapsHz = history.flatMap(({ dopplerHz, predictedDopplerHz }) =>
    dopplerHz === null ? [] : dopplerHz - (predictedDopplerHz ?? 0),
  )
  const medianHz = gapsHz.sort((a, b) => a - b)[gapsHz.length >> 1] ?? 0
  return Math.abs(medianHz) > CENTRED_HZ ? Math.round(medianHz / ASIDE_STEP_HZ) * ASIDE_STEP_HZ : 0
}

/** A fit cannot tell the converter's error from tuning aside, so a large one is named as both. */
export const frequencyErrorLabel = (errorHz: number): string =>
  Math.abs(errorHz) > CENTRED_HZ ? 'Tuning and error' : 'Frequency error'

// Estimates the converter's frequency error and the orbit's timing error from the measured Doppler. It fits measured(t)
// = predicted(t - timing error) + frequency error by Gauss-Newton steps, leaving out false locks.
import type { DopplerFit, Location, Orbit } from '../../shared/orbit'
import { Observer } from './observer'

export interface CarrierSample {
  timeMs: number
  /** The carrier's offset from where the tuning should put 7812 MHz, not corrected for a mirrored spectrum. */
  carrierOffsetHz: number
}

const MIN_POINTS = 5
/** Where the Doppler rate varies less than this, a shift in time looks just like a shift in frequency. */
const MIN_RATE_SPREAD_HZ_PER_S = 50
const STEPS = 12
/** Residuals beyond this many medians are outliers: about four standard deviations. */
const OUTLIER_MEDIANS = 6
const NEVER_AN_OUTLIER_HZ = 50

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]

/** `mirrored` says that the converter inverts the spectrum. Null when there are too few samples. */
export function fitDoppler(
  orbit: Orbit,
  location: Location,
  samples: CarrierSample[],
  mirrored: boolean,
): DopplerFit | null {
  const observer = new Observer(location)
  return fitDopplerCurve((timeMs) => observer.lookAt(orbit, timeMs)?.dopplerHz ?? NaN, samples, mirrored)
}

/** The same for a predicted Doppler shift that is given as a function, with NaN where it is not known. */
export function fitDopplerCurve(
  dopplerAt: (timeMs: number) => number,
  samples: CarrierSample[],
  mirrored: boolean,
): DopplerFit | null {
  const usable = samples.filter(({ timeMs, carrierOffsetHz }) => Number.isFinite(timeMs + carrierOffsetHz))
  let lateS = 0
  for (let step = 1; ; step++) {
    const all = usable
      .map(({ timeMs, carrierOffsetHz }) => {
        const atMs = timeMs - 1000 * lateS
        const offHz = (mirrored ? -carrierOffsetHz : carrierOffsetHz) - dopplerAt(atMs)
        return { offHz, rate: dopplerAt(atMs + 500) - dopplerAt(atMs - 500) }
      })
      .filter(({ offHz, rate }) => Number.isFinite(offHz + rate))
    if (all.length < MIN_POINTS) return null

    const centreHz = median(all.map(({ offHz }) => offHz))
    const limitHz = OUTLIER_MEDIANS * median(all.map(({ offHz }) => Math.abs(offHz - centreHz)))
    const kept = all.filter(({ offHz }) => Math.abs(offHz - centreHz) <= Math.max(limitHz, NEVER_AN_OUTLIER_HZ))
    const frequencyErrorHz = mean(kept.map(({ offHz }) => offHz))
    const meanRate = mean(kept.map(({ rate }) => rate))
    const rateVariance = mean(kept.map(({ rate }) => (rate - meanRate) ** 2))
    const timed = rateVariance >= MIN_RATE_SPREAD_HZ_PER_S ** 2
    const changeS = timed ? -mean(kept.map(({ offHz, rate }) => offHz * (rate - meanRate))) / rateVariance : 0
    if (Math.abs(changeS) < 1e-4 || step === STEPS) {
      const residualRmsHz = Math.sqrt(mean(kept.map(({ offHz }) => (offHz - frequencyErrorHz) ** 2)))
      return { frequencyErrorHz, timingErrorS: timed ? lateS : null, residualRmsHz, points: kept.length }
    }
    lateS += changeS
  }
}

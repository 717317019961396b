// How late the satellite is, from the Doppler shift of the part of its pass heard so far. Early in a pass a converter
// that warms up looks just like a late satellite, so the Doppler fit is refined with terms for the drift, and given an
// uncertainty that says how well the two are told apart.
import { median } from 'd3-array'
import type { Estimate } from '../../shared/commissioning'
import { fitDopplerCurve, type CarrierSample } from '../orbit/doppler-fit'
import { clamp } from '../orbit/vector'
import { fitLinear, sumOfSquares } from './ridge-regression'
import type { PredictedTrack } from './predicted-track'

export const MOST_LATE_S = 30
/** One sigma of the oscillator's error in Hz and its first three powers of time: a warm-up by 10 kHz in 400 s. */
const OSCILLATOR_PRIORS = [1e8, 25, 0.03, 3e-5]
/** An oscillator outdoors also wanders by at least this much, and forgets its way in about this long. */
const WANDER = { hz: 50, seconds: 30 }
/** For the errors of the orbit that are no shift in time. */
const LEAST_UNCERTAINTY_S = 0.15
/** A sample this far from the median of its neighbours is a false lock. */
const FALSE_LOCK_HZ = 2000
const NEIGHBOURS = 3
const STEPS = 3

/** `samples` are in order of time, with a mirrored spectrum undone. Null while too little of the curve was heard. */
export function latenessOf(track: PredictedTrack, samples: CarrierSample[]): Estimate | null {
  const dopplerAt = (timeMs: number): number => track.valueAt('dopplerHz', timeMs)
  const errorsHz = samples.map(({ timeMs, carrierOffsetHz }) => carrierOffsetHz - dopplerAt(timeMs))
  const kept = samples.filter((_, at) => {
    const usualHz = median(errorsHz.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1)) ?? 0
    return Math.abs(errorsHz[at] - usualHz) < FALSE_LOCK_HZ
  })
  const fit = fitDopplerCurve(dopplerAt, kept, false)
  if (!fit || fit.timingErrorS === null) return null

  const [firstMs, lastMs] = [kept[0].timeMs, kept[kept.length - 1].timeMs]
  const samplesAlike = Math.max(1, (1000 * WANDER.seconds * kept.length) / (lastMs - firstMs))
  let lateS = clamp(fit.timingErrorS, -MOST_LATE_S, MOST_LATE_S)
  let scatterHz = WANDER.hz
  for (let step = 1; ; step++) {
    const sigmaHz = scatterHz * Math.sqrt(samplesAlike)
    const equations = kept.map(({ timeMs, carrierOffsetHz }) => {
      const [seconds, atMs] = [(timeMs - (firstMs + lastMs) / 2) / 1000, timeMs - 1000 * lateS]
      const rate = track.valueAt('dopplerRateHzPerS', atMs)
      return {
        row: [-rate, 1, seconds, seconds ** 2, seconds ** 3].map((slope) => slope / sigmaHz),
        target: (carrierOffsetHz - fit.frequencyErrorHz - dopplerAt(atMs) - rate * lateS) / sigmaHz,
      }
    })
    const { values, covariance, residuals } = fitLinear(equations, [MOST_LATE_S, ...OSCILLATOR_PRIORS])
    lateS = clamp(values[0], -MOST_LATE_S, MOST_LATE_S)
    if (step === STEPS)
      return { value: lateS, uncertainty: Math.hypot(Math.sqrt(covariance.get(0, 0)), LEAST_UNCERTAINTY_S) }
    // The fit takes up much of a wander, so what is left of it counts double.
    scatterHz = Math.hypot(WANDER.hz, 2 * sigmaHz * Math.sqrt(sumOfSquares(residuals) / kept.length))
  }
}

// Flies the rotator of virtual-rotator.ts within a test.
import { onTestFinished } from 'vitest'
import { passCurves, predictor } from '../../src/main/orbit/pass-curves'
import { degreesBetween } from '../../src/main/rotator/pointing'
import { PLACE, SETTINGS } from '../support/orbits'
import { virtualRotator } from './virtual-rotator'

export { IDEAL, range, spid, YAESU } from './virtual-rotator'

export function simulate(model, settings, startMs) {
  const dish = virtualRotator(model, settings, startMs)
  onTestFinished(() => dish.rotator.close())
  return dish
}

/** Flies a pass, and measures the true axes against the satellite from `fromMs` to `toMs`. */
export async function fly(model, { pass, orbit }, options = {}) {
  const { settings, location = PLACE, fromMs = pass.aosMs, toMs = pass.losMs, startMs = fromMs - 150_000 } = options
  const dish = simulate(model, settings, startMs)
  dish.rotator.follow(passCurves(orbit, location, SETTINGS.dish, { fromMs: pass.aosMs, toMs: pass.losMs }))
  await dish.runUntil(toMs)
  const isJudged = ({ timeMs }) => timeMs >= fromMs && timeMs <= toMs
  const predict = predictor(orbit, location, SETTINGS.dish)
  // Samples at even times, so that neither the readings nor the orders set their phase.
  const samples = dish.path.filter(isJudged).filter(({ timeMs, stepMs }) => timeMs % 730 < stepMs)
  const errors = samples.map((at) => degreesBetween(at, predict(at.timeMs)))
  const meanDeg = errors.reduce((sum, error) => sum + error) / errors.length
  return { ...dish, meanDeg, worstDeg: Math.max(...errors), orders: dish.orders.filter(isJudged) }
}

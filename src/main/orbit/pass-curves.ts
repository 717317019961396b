// Predicts a pass point by point: look angles, Doppler shift and rate, ground track, Es/N0 and margin.
import { gOverTOf } from '../../shared/dish'
import type { Dish, Location, Orbit, PassPoint, TimeSpan } from '../../shared/orbit'
import { spacecraftByNorad } from '../../shared/spacecraft'
import { linkBudget } from './link-budget'
import { locationOf } from './earth'
import { Observer } from './observer'
import { setAt, stateAt } from './state'

const RATE_STEP_MS = 250
export const CURVE_STEP_MS = 2000

function dopplerRate(orbit: Orbit, observer: Observer, timeMs: number): number {
  // Use one orbit set for both times, so that the step to another set is not taken for a rate.
  const set = setAt(orbit, timeMs)
  const alone = { noradId: orbit.noradId, sets: set ? [set] : [] }
  const near = [timeMs - RATE_STEP_MS, timeMs, timeMs + RATE_STEP_MS].flatMap((atMs) => {
    const look = observer.lookAt(alone, atMs)
    return look ? [{ atMs, hz: look.dopplerHz }] : []
  })
  const [first, last] = [near[0], near[near.length - 1]]
  return first === last ? 0 : (1000 * (last.hz - first.hz)) / (last.atMs - first.atMs)
}

/** The function gives null where the orbit data says nothing. */
export function predictor(
  orbit: Orbit,
  location: Location,
  dish: Dish,
  sampleRateHz: number | null = null,
): (timeMs: number) => PassPoint | null {
  const observer = new Observer(location)
  const station = {
    gOverTDbK: gOverTOf(dish),
    sky: dish.sky,
    sampleRateHz,
    link: spacecraftByNorad(orbit.noradId)?.link,
  }
  return (timeMs) => {
    const state = stateAt(orbit, timeMs)
    if (!state) return null
    const look = observer.look(state)
    const { latDeg, lonDeg } = locationOf(state.positionKm)
    const { esN0Db, marginDb, thresholdMarginDb } = linkBudget({ ...station, ...look })
    const dopplerRateHzPerS = dopplerRate(orbit, observer, timeMs)
    return { timeMs, ...look, dopplerRateHzPerS, latDeg, lonDeg, esN0Db, marginDb, thresholdMarginDb }
  }
}

/** Both ends are included. */
export function passCurves(
  orbit: Orbit,
  location: Location,
  dish: Dish,
  span: TimeSpan,
  stepMs = CURVE_STEP_MS,
  sampleRateHz: number | null = null,
): PassPoint[] {
  const predict = predictor(orbit, location, dish, sampleRateHz)
  const steps = Math.ceil((span.toMs - span.fromMs) / stepMs)
  return Array.from({ length: steps + 1 }, (_, step) =>
    predict(Math.min(span.fromMs + step * stepMs, span.toMs)),
  ).filter((point) => point !== null)
}

// The prediction for a run: look angles, Doppler and Es/N0 along its pass. This module loads the orbit propagator, so
// runs import it only when they need a prediction.
import type { HistoryPoint } from '../../../shared/history'
import type { DopplerFit, Location, Orbit, OrbitChoice, OrbitSettings, Pass, PassPoint } from '../../../shared/orbit'
import type { TimeSpan } from '../../../shared/orbit'
import { spacecraftByScid, spacecraftByNorad } from '../../../shared/spacecraft'
import type { OrbitState } from '../../instruments/diary'
import { CURVE_STEP_MS, passCurves, predictor } from '../../orbit/pass-curves'
import { fitDoppler } from '../../orbit/doppler-fit'
import { findPasses, type FoundPass } from '../../orbit/passes'
import { stateAt } from '../../orbit/state'
import type { Vector } from '../../orbit/vector'

/** Looks up the best stored orbit data for a time, for each satellite that has any. */
export type OrbitsAt = (timeMs: number) => Promise<Pick<OrbitChoice, 'orbit' | 'warning'>[]>

export interface PredictedPass {
  location: Location
  orbit: Orbit
  pass: Pass
  points: PassPoint[]
  /** Set if the elements are far from the date. */
  warning: string | null
  predict(timeMs: number): PassPoint | null
  fit(history: HistoryPoint[], mirrored: boolean): DopplerFit | null
}

export function fitHistory(
  orbit: Orbit,
  location: Location,
  history: HistoryPoint[],
  mirrored: boolean,
): DopplerFit | null {
  const samples = history.flatMap(({ timeMs, carrierOffsetHz }) =>
    timeMs === null || carrierOffsetHz === null ? [] : [{ timeMs, carrierOffsetHz }],
  )
  return fitDoppler(orbit, location, samples, mirrored)
}

export function predictedPassOf(
  { pass, orbit }: FoundPass,
  location: Location,
  dish: OrbitSettings['dish'],
  sampleRateHz: number | null = null,
): PredictedPass {
  const retired = spacecraftByNorad(pass.noradId)?.retired ?? false
  return {
    location,
    orbit,
    pass: { overlaps: [], radioTooSlow: false, outlook: null, outage: null, retired, ...pass },
    points: passCurves(orbit, location, dish, { fromMs: pass.aosMs, toMs: pass.losMs }, CURVE_STEP_MS, sampleRateHz),
    warning: null,
    predict: predictor(orbit, location, dish, sampleRateHz),
    fit: (history, mirrored) => fitHistory(orbit, location, history, mirrored),
  }
}

/** The first pass within the span, of any satellite that is wanted. */
export async function findPredictedPass(
  orbitsAt: OrbitsAt,
  { location, mask, dish }: OrbitSettings,
  isWanted: (noradId: number) => boolean,
  span: TimeSpan,
  sampleRateHz: number | null,
): Promise<PredictedPass | null> {
  if (!location) return null
  const [first] = (await orbitsAt(span.fromMs))
    .filter(({ orbit }) => isWanted(orbit.noradId))
    .flatMap(({ orbit, warning }) => findPasses(orbit, { location, mask }, span).map((found) => ({ found, warning })))
    .sort((a, b) => a.found.pass.aosMs - b.found.pass.aosMs)
  return first ? { ...predictedPassOf(first.found, location, dish, sampleRateHz), warning: first.warning } : null
}

const STATE_STEP_MS = 10_000
const MOST_STATES = 10_000

/** Earth-fixed state vectors from the stored orbit, to geolocate a pass that has no spacecraft diary packets. */
export async function orbitStates(
  orbitsAt: OrbitsAt,
  spacecraftId: number | null,
  { fromMs, toMs }: TimeSpan,
  warn: (text: string) => void,
): Promise<OrbitState[]> {
  const noradId = spacecraftByScid(spacecraftId)?.noradId
  const choice = (await orbitsAt(fromMs)).find(({ orbit }) => orbit.noradId === noradId)
  if (!choice) return []
  if (choice.warning) warn(choice.warning)
  const inMetres = ([x, y, z]: Vector): [number, number, number] => [1000 * x, 1000 * y, 1000 * z]
  const steps = Math.min(Math.ceil((toMs - fromMs) / STATE_STEP_MS), MOST_STATES)
  return Array.from({ length: steps + 3 }, (_, step) => fromMs + (step - 1) * STATE_STEP_MS).flatMap((timeMs) => {
    const state = stateAt(choice.orbit, timeMs)
    if (!state) return []
    return {
      timeUs: 1000 * timeMs,
      positionM: inMetres(state.positionKm),
      velocityMPerS: inMetres(state.velocityKmPerS),
    }
  })
}

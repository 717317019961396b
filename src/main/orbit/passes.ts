// Finds a satellite's passes (AOS, TCA, LOS) above a horizon mask, starting from their peaks. The search runs on a grid
// fixed in time, so a pass comes out the same to the millisecond whatever span was asked for, and one that barely
// clears the mask is not stepped over.
import { isSamePass, type Location, type Mask, type Orbit, type PassGeometry, type TimeSpan } from '../../shared/orbit'
import { skylineOf } from '../../shared/skyline'
import { spacecraftByNorad } from '../../shared/spacecraft'
import { basisOf } from './data-age'
import { Observer } from './observer'
import { orbitAround, setAt, setsBetween, stateAt } from './state'
import { sunDirection } from './sun'
import { dot } from './vector'

export interface Site {
  location: Location
  mask: Mask
}

export interface FoundPass {
  pass: PassGeometry
  /** Just the data that it was predicted from. */
  orbit: Orbit
}

const GRID_MS = 120_000
/** Longer than any pass from 830 km, horizon to horizon. */
export const LONGEST_PASS_MS = 20 * 60_000
/** A peak above the horizon is never lower than this at the nearest grid point. */
const LOWEST_CANDIDATE_DEG = -8
const SKYLINE_STEP_MS = 1000
const NO_DATA_DEG = -90

/** The last millisecond at which `holds` is true, going from `insideMs` toward `outsideMs`. */
function edge(holds: (timeMs: number) => boolean, insideMs: number, outsideMs: number): number {
  while (Math.abs(outsideMs - insideMs) > 1) {
    const middle = Math.round((insideMs + outsideMs) / 2)
    if (holds(middle)) insideMs = middle
    else outsideMs = middle
  }
  return insideMs
}

function spanAround(holds: (timeMs: number) => boolean, peakMs: number): TimeSpan {
  return { fromMs: edge(holds, peakMs, peakMs - LONGEST_PASS_MS), toMs: edge(holds, peakMs, peakMs + LONGEST_PASS_MS) }
}

/** Climbs from a grid point that is higher than its neighbours, halving the step. */
function peakNear(elevationAt: (timeMs: number) => number, gridMs: number): number {
  let best = { timeMs: gridMs, elevationDeg: elevationAt(gridMs) }
  for (let stepMs = 2 ** Math.floor(Math.log2(GRID_MS)); stepMs >= 1; stepMs /= 2) {
    for (const timeMs of [best.timeMs - stepMs, best.timeMs + stepMs]) {
      const elevationDeg = elevationAt(timeMs)
      if (elevationDeg > best.elevationDeg) best = { timeMs, elevationDeg }
    }
  }
  return best.timeMs
}

function spansWhere(holds: (timeMs: number) => boolean, { fromMs, toMs }: TimeSpan): TimeSpan[] {
  const spans: TimeSpan[] = []
  let startMs = holds(fromMs) ? fromMs : null
  for (let beforeMs = fromMs; beforeMs < toMs; beforeMs += SKYLINE_STEP_MS) {
    const timeMs = Math.min(beforeMs + SKYLINE_STEP_MS, toMs)
    if (holds(timeMs)) startMs ??= edge(holds, timeMs, beforeMs)
    else if (startMs !== null) {
      spans.push({ fromMs: startMs, toMs: edge(holds, beforeMs, timeMs) })
      startMs = null
    }
  }
  return startMs === null ? spans : [...spans, { fromMs: startMs, toMs }]
}

function passNear(orbit: Orbit, observer: Observer, mask: Mask, gridMs: number): PassGeometry | null {
  const elevationAt = (timeMs: number): number => observer.lookAt(orbit, timeMs)?.elevationDeg ?? NO_DATA_DEG
  const aboveMask = (timeMs: number): boolean => elevationAt(timeMs) >= mask.minElevationDeg
  const peakMs = peakNear(elevationAt, gridMs)
  if (!aboveMask(peakMs)) return null
  let visible = [spanAround(aboveMask, peakMs)]
  if (mask.horizon.length > 0) {
    const skyline = skylineOf(mask)
    // Higher than the highest point of the profile there is nothing to look up.
    const topDeg = Math.max(mask.minElevationDeg, ...mask.horizon.map((point) => point.elevationDeg))
    const aboveAll = (timeMs: number): boolean => elevationAt(timeMs) >= topDeg
    const clear = aboveAll(peakMs) ? spanAround(aboveAll, peakMs) : null
    visible = spansWhere((timeMs) => {
      if (clear && timeMs >= clear.fromMs && timeMs <= clear.toMs) return true
      const look = observer.lookAt(orbit, timeMs)
      return look !== null && look.elevationDeg >= skyline(look.azimuthDeg)
    }, visible[0])
    if (visible.length === 0) return null
  }

  const aosMs = visible[0].fromMs
  const losMs = visible[visible.length - 1].toMs
  const tcaMs = Math.min(Math.max(peakMs, aosMs), losMs)
  const [rise, peak, set] = [aosMs, tcaMs, losMs].map((timeMs) => observer.lookAt(orbit, timeMs))
  const state = stateAt(orbit, tcaMs)
  const source = setAt(orbit, tcaMs)
  const craft = spacecraftByNorad(orbit.noradId)
  if (!rise || !peak || !set || !state || !source || !craft) return null
  return {
    id: `${orbit.noradId}-${new Date(tcaMs).toISOString().replace(/[-:]|\.\d+/g, '')}`,
    satellite: craft.name,
    noradId: orbit.noradId,
    aosMs,
    tcaMs,
    losMs,
    maxElevationDeg: peak.elevationDeg,
    aosAzimuthDeg: rise.azimuthDeg,
    tcaAzimuthDeg: peak.azimuthDeg,
    losAzimuthDeg: set.azimuthDeg,
    direction: state.velocityKmPerS[2] > 0 ? 'northbound' : 'southbound',
    daylight: dot(state.positionKm, sunDirection(tcaMs)) > 0,
    blocked: visible.slice(1).map((span, at) => ({ fromMs: visible[at].toMs, toMs: span.fromMs })),
    cutShort: !setAt(orbit, aosMs - 1) || !setAt(orbit, losMs + 1),
    basis: basisOf(source, tcaMs),
  }
}

/** The satellite and peak time that a pass's id stands for. */
export function parsePassId(id: string): Pick<PassGeometry, 'noradId' | 'tcaMs'> | null {
  const match = /^(\d+)-(\d{4})(\d\d)(\d\dT\d\d)(\d\d)(\d\dZ)$/.exec(id)
  const tcaMs = match ? Date.parse(`${match[2]}-${match[3]}-${match[4]}:${match[5]}:${match[6]}`) : NaN
  return match && !Number.isNaN(tcaMs) ? { noradId: Number(match[1]), tcaMs } : null
}

/** Every pass of one satellite that has any time within the span, whole and in order. */
export function findPasses(known: Orbit, { location, mask }: Site, { fromMs, toMs }: TimeSpan): FoundPass[] {
  const firstMs = Math.floor((fromMs - LONGEST_PASS_MS) / GRID_MS) * GRID_MS
  const lastMs = toMs + LONGEST_PASS_MS
  const nearby = {
    ...known,
    sets: setsBetween(known.sets, firstMs - 2 * LONGEST_PASS_MS, lastMs + 2 * LONGEST_PASS_MS),
  }
  const observer = new Observer(location)
  const elevationAt = (timeMs: number): number => observer.lookAt(nearby, timeMs)?.elevationDeg ?? NO_DATA_DEG

  const found: FoundPass[] = []
  let before = elevationAt(firstMs - GRID_MS)
  let here = elevationAt(firstMs)
  for (let gridMs = firstMs; gridMs <= lastMs; gridMs += GRID_MS) {
    const after = elevationAt(gridMs + GRID_MS)
    if (here > LOWEST_CANDIDATE_DEG && here > before && here >= after) {
      const orbit = orbitAround(nearby, gridMs)
      const pass = passNear(orbit, observer, mask, gridMs)
      const previous = found.at(-1)
      // Where one set takes over from another that disagrees with it, a pass can peak twice.
      if (pass && !(previous && isSamePass(previous.pass, pass))) found.push({ pass, orbit })
    }
    before = here
    here = after
  }
  return found.filter(({ pass }) => pass.losMs > fromMs && pass.aosMs < toMs)
}

// Geolocates each strip (one VIIRS scan) of a composite at its tie points, and finds the sun's elevation there.
import type { OrbitState } from '../../instruments/diary'
import { extrapolateState, ScanView, towardSpacecraft } from '../../instruments/viirs/geolocation'
import { SCAN_PERIOD_US } from '../../instruments/viirs/geometry'
import type { StateVector } from '../../orbit/earth'
import { sunDirection } from '../../orbit/sun'
import { dot, RADIANS_PER_DEGREE, scale, type Vector } from '../../orbit/vector'
import { PIXEL_KM, TIE_ANGLES, TIES } from './swath'

/** An orbit state is extrapolated no further than this. */
const REACH_US = 120e6
/** VIIRS leaves day mode long before the sun is this far down. If it has not, the position is wrong. */
const DARKEST_DAY_SINE = Math.sin(-18 * RADIANS_PER_DEGREE)
/** The speed of the Earth's rotation at 35° of latitude. */
const USUAL_DRIFT_KM_PER_S = 0.38

export interface Footprint {
  /** The spacecraft's, at the start of the scan. */
  state: StateVector
  nadir: Vector
  northbound: boolean
  driftKmPerS: number
  /** The ground's normal at each tie point: the top edge, then the bottom one. */
  ties: Vector[]
}

export interface Strip {
  slot: number
  timeUs: number
  night: boolean
  /** Null where the spacecraft's position is unknown. */
  footprint: Footprint | null
  /** The sine of the sun's height at each tie point, if it is known. */
  sun: Float32Array | null
  /** The cosine of the angle there between the sun and the spacecraft, likewise. */
  scattering: Float32Array | null
}

export function stateAt(states: readonly OrbitState[], timeUs: number): StateVector | null {
  let nearest: OrbitState | null = null
  let distanceUs = REACH_US
  for (const state of states) {
    if (Math.abs(state.timeUs - timeUs) > distanceUs) continue
    nearest = state
    distanceUs = Math.abs(state.timeUs - timeUs)
  }
  if (!nearest) return null
  const known = { positionKm: scale(nearest.positionM, 1e-3), velocityKmPerS: scale(nearest.velocityMPerS, 1e-3) }
  return extrapolateState(known, (timeUs - nearest.timeUs) / 1e6)
}

function footprintOf(state: StateVector): Footprint {
  const { nadir, northbound, driftKmPerS } = new ScanView(state)
  const ties = [-0.5, 0.5].flatMap((periods) => {
    const edge = new ScanView(extrapolateState(state, (periods * SCAN_PERIOD_US) / 1e6))
    return TIE_ANGLES.map((angle) => edge.ground(angle))
  })
  return { state, nadir, northbound, driftKmPerS, ties }
}

type Scan = Pick<Strip, 'slot' | 'timeUs' | 'night'>

export const locate = (scan: Scan, states: readonly OrbitState[]): Strip => stripOf(scan, stateAt(states, scan.timeUs))

export function stripOf({ slot, timeUs, night }: Scan, state: StateVector | null): Strip {
  if (!state) return { slot, timeUs, night, footprint: null, sun: null, scattering: null }
  const footprint = footprintOf(state)
  const toSun = sunDirection(timeUs / 1000)
  const believable = night || dot(footprint.nadir, toSun) > DARKEST_DAY_SINE
  const sun = believable ? Float32Array.from(footprint.ties, (ground) => dot(ground, toSun)) : null
  const scatteringAt = (ground: Vector): number => dot(towardSpacecraft(ground, state.positionKm), toSun)
  return { slot, timeUs, night, footprint, sun, scattering: sun && Float32Array.from(footprint.ties, scatteringAt) }
}

/** Gives neighbouring strips one edge between them, so that no crack opens on a map. */
export function joinEdges(strips: Strip[]): void {
  strips.forEach(({ footprint, timeUs }, index) => {
    const above = strips[index - 1]
    if (footprint && above?.footprint && Math.round((timeUs - above.timeUs) / SCAN_PERIOD_US) === 1)
      footprint.ties.splice(0, TIES, ...above.footprint.ties.slice(TIES))
  })
}

/** Without a position, day is taken as northbound: these spacecraft cross the equator northward in the afternoon. */
export function isNorthbound({ footprint, night }: Strip): boolean {
  return footprint?.northbound ?? !night
}

/** How far the ground moves sideways between scans. Uncorrected, it would put a step into every coast at each scan. */
export function driftPixels(strip: Strip): number {
  const kmPerS = strip.footprint?.driftKmPerS ?? (isNorthbound(strip) ? 1 : -1) * USUAL_DRIFT_KM_PER_S
  return (kmPerS * SCAN_PERIOD_US) / 1e6 / PIXEL_KM
}

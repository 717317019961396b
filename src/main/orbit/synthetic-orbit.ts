// Made-up orbits with the size and tilt of the real ones, so that the demo needs no orbit file.
import type { Elements, Location } from '../../shared/orbit'
import { DAY_MS, EARTH_RADIUS_KM, positionOf, siderealRadians } from './earth'
import { findPasses, type FoundPass } from './passes'
import { clamp, cross, dot, RADIANS_PER_DEGREE, turnAxes, unit, wrapDegrees, type Vector } from './vector'

const INCLINATION_DEG = 98.74
const MEAN_MOTION_REV_PER_DAY = 14.1954
const ORBIT_RADIUS_KM = 7205
/** The satellites cross the equator northbound at this local solar time. */
const CROSSING_HOURS = 13 + 25 / 60

/** The latest time, up to the one given, at which it is early afternoon at a place, as on a real daytime pass. */
export function afternoonAt({ lonDeg }: Location, timeMs: number): number {
  const offsetMs = Math.round(((CROSSING_HOURS - lonDeg / 15) / 24) * DAY_MS)
  return Math.floor((timeMs - offsetMs) / DAY_MS) * DAY_MS + offsetMs
}

export interface SyntheticPassRequest {
  noradId: number
  location: Location
  /** Met within some seconds. For daylight, take it from `afternoonAt`. */
  tcaMs: number
  /** From 10 to 90. Met within about a degree, but near a pole, where the orbit leaves no choice. */
  maxElevationDeg?: number
}

/** A northbound pass above a 5° mask, and the orbit that gives it. */
export function synthesizePass({ noradId, location, tcaMs, maxElevationDeg = 65 }: SyntheticPassRequest): FoundPass {
  const elevation = maxElevationDeg * RADIANS_PER_DEGREE
  const inclination = INCLINATION_DEG * RADIANS_PER_DEGREE
  const place = turnAxes(unit(positionOf(location)), 2, -siderealRadians(tcaMs))
  const offPlane = Math.acos((EARTH_RADIUS_KM / ORBIT_RADIUS_KM) * Math.cos(elevation)) - elevation

  // Turn the orbit's plane until the place lies that far off it, then put the satellite abreast of the place.
  const reach = Math.sin(inclination) * Math.hypot(place[0], place[1])
  const turn = Math.asin(clamp((Math.sin(offPlane) - Math.cos(inclination) * place[2]) / reach, -1, 1))
  const node = Math.atan2(place[1], place[0]) + turn
  const toNode: Vector = [Math.cos(node), Math.sin(node), 0]
  const normal: Vector = [Math.sin(inclination) * toNode[1], -Math.sin(inclination) * toNode[0], Math.cos(inclination)]
  const alongOrbit = Math.atan2(dot(place, cross(normal, toNode)), dot(place, toNode))

  const elements: Elements = {
    kind: 'elements',
    noradId,
    epochMs: tcaMs,
    meanMotionRevPerDay: MEAN_MOTION_REV_PER_DAY,
    eccentricity: 0.0001,
    inclinationDeg: INCLINATION_DEG,
    ascendingNodeDeg: wrapDegrees(node / RADIANS_PER_DEGREE),
    argumentOfPerigeeDeg: 0,
    meanAnomalyDeg: wrapDegrees(alongOrbit / RADIANS_PER_DEGREE),
    bstar: 0,
  }
  const site = { location, mask: { minElevationDeg: 5, horizon: [] } }
  const [found] = findPasses({ noradId, sets: [elements] }, site, { fromMs: tcaMs, toMs: tcaMs + 1 })
  if (!found) throw new Error(`No pass of satellite ${noradId} can be made to peak at ${maxElevationDeg}°.`)
  return found
}

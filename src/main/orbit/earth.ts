// The WGS 84 ellipsoid, and the way from inertial frames to the Earth-fixed one (Vallado et al., AIAA 2006-6753).
// UT1 is taken as UTC and polar motion is left out: together under 0.5 km, or 0.03° at the zenith.
import { eciToGeodetic, geodeticToEcf, gstime } from 'satellite.js'
import type { Location } from '../../shared/orbit'
import { RADIANS_PER_DEGREE, turnAxes, type Vector } from './vector'

export interface StateVector {
  positionKm: Vector
  velocityKmPerS: Vector
}

export const DAY_MS = 86_400_000
export const EARTH_RADIUS_KM = 6378.137
export const SPIN_RADIANS_PER_S = 7.292_115_146_7e-5
const RADIANS_PER_ARCSECOND = RADIANS_PER_DEGREE / 3600

export const julianDay = (timeMs: number): number => timeMs / DAY_MS + 2_440_587.5
export const siderealRadians = (timeMs: number): number => gstime(julianDay(timeMs))

export function temeToEarthFixed({ positionKm, velocityKmPerS }: StateVector, timeMs: number): StateVector {
  const angle = siderealRadians(timeMs)
  const position = turnAxes(positionKm, 2, angle)
  const velocity = turnAxes(velocityKmPerS, 2, angle)
  velocity[0] += SPIN_RADIANS_PER_S * position[1]
  velocity[1] -= SPIN_RADIANS_PER_S * position[0]
  return { positionKm: position, velocityKmPerS: velocity }
}

const centuriesOf = (timeMs: number): number => (julianDay(timeMs) - 2_451_545) / 36_525

/** In arcseconds. `ofEquinoxes` is apparent less mean sidereal time, the equation of the equinoxes. */
type Nutation = Record<'obliquity' | 'inLongitude' | 'inObliquity' | 'ofEquinoxes', number>

/** The mean obliquity and the four largest terms of nutation (Meeus, chapter 22). */
function nutationAt(timeMs: number): Nutation {
  const t = centuriesOf(timeMs)
  const obliquity = 84_381.448 - 46.815 * t
  const node = (125.04452 - 1934.136261 * t) * RADIANS_PER_DEGREE
  const sun = 2 * (280.4665 + 36_000.7698 * t) * RADIANS_PER_DEGREE
  const moon = 2 * (218.3165 + 481_267.8813 * t) * RADIANS_PER_DEGREE
  const inLongitude = -17.2 * Math.sin(node) - 1.32 * Math.sin(sun) - 0.23 * Math.sin(moon) + 0.21 * Math.sin(2 * node)
  const inObliquity = 9.2 * Math.cos(node) + 0.57 * Math.cos(sun) + 0.1 * Math.cos(moon) - 0.09 * Math.cos(2 * node)
  return { obliquity, inLongitude, inObliquity, ofEquinoxes: inLongitude * Math.cos(obliquity * RADIANS_PER_ARCSECOND) }
}

/** The two frames share the true equator, and differ in their equinox. */
export function trueOfDateToTeme(vector: Vector, timeMs: number): Vector {
  return turnAxes(vector, 2, nutationAt(timeMs).ofEquinoxes * RADIANS_PER_ARCSECOND)
}

/** IAU 1976 precession (Meeus, chapter 21) and nutation: good to 20 m. */
export function j2000ToTeme(vector: Vector, timeMs: number): Vector {
  const t = centuriesOf(timeMs)
  const zeta = (2306.2181 + (0.30188 + 0.017998 * t) * t) * t
  const theta = (2004.3109 - (0.42665 + 0.041833 * t) * t) * t
  const z = (2306.2181 + (1.09468 + 0.018203 * t) * t) * t
  const { obliquity, inLongitude, inObliquity, ofEquinoxes } = nutationAt(timeMs)

  const turns: [axis: 0 | 1 | 2, arcseconds: number][] = [
    [2, -zeta],
    [1, theta],
    [2, -z],
    [0, obliquity],
    [2, -inLongitude],
    [0, -obliquity - inObliquity],
    [2, ofEquinoxes],
  ]
  return turns.reduce(
    (turned, [axis, arcseconds]) => turnAxes(turned, axis, arcseconds * RADIANS_PER_ARCSECOND),
    vector,
  )
}

export function positionOf({ latDeg, lonDeg, altM }: Location): Vector {
  const { x, y, z } = geodeticToEcf({
    latitude: latDeg * RADIANS_PER_DEGREE,
    longitude: lonDeg * RADIANS_PER_DEGREE,
    height: altM / 1000,
  })
  return [x, y, z]
}

/** The place straight below an Earth-fixed position, with that position's height. */
export function locationOf([x, y, z]: Vector): Location {
  const { latitude, longitude, height } = eciToGeodetic({ x, y, z }, 0)
  return { latDeg: latitude / RADIANS_PER_DEGREE, lonDeg: longitude / RADIANS_PER_DEGREE, altM: height * 1000 }
}

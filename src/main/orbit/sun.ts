// Where the Sun is: for telling day from night, for lighting the images, and for pointing a dish at it. The Astronomical
// Almanac's short formula, as satellite.js has it, is good to about 0.01°.
import { sunPos } from 'satellite.js'
import type { Location } from '../../shared/orbit'
import type { Pointing } from '../../shared/rotator'
import { julianDay, siderealRadians } from './earth'
import { Observer } from './observer'
import { length, RADIANS_PER_DEGREE, scale, turnAxes, unit, type Vector } from './vector'

const ASTRONOMICAL_UNIT_KM = 149_597_870.7
/** The radio refractivity of average air at sea level, and its scale height (ITU-R P.453). Light's is a tenth less. */
const REFRACTIVITY = 315e-6
const SCALE_HEIGHT_M = 7350

/** Earth-fixed, in astronomical units. */
function sunPosition(timeMs: number): Vector {
  const { x, y, z } = sunPos(julianDay(timeMs)).rsun
  return turnAxes([x, y, z], 2, siderealRadians(timeMs))
}

/** The Earth-fixed unit vector toward the sun. */
export const sunDirection = (timeMs: number): Vector => unit(sunPosition(timeMs))

export const sunDistanceAu = (timeMs: number): number => length(sunPosition(timeMs))

/** Geometric, like the satellites' angles: without refraction. */
export function sunInSky(location: Location, timeMs: number): Pointing {
  const positionKm = scale(sunPosition(timeMs), ASTRONOMICAL_UNIT_KM)
  const { azimuthDeg, elevationDeg } = new Observer(location).look({ positionKm, velocityKmPerS: [0, 0, 0] })
  return { azimuthDeg, elevationDeg }
}

/** How much higher a radio source appears than it is: Sæmundsson's formula (1986), scaled to the radio refractivity. */
export function radioRefractionDeg(elevationDeg: number, altM: number): number {
  const aboveHorizonDeg = Math.max(elevationDeg, 0)
  const slope = Math.tan((aboveHorizonDeg + 10.3 / (aboveHorizonDeg + 5.11)) * RADIANS_PER_DEGREE)
  return Math.max(0, (REFRACTIVITY * Math.exp(-altM / SCALE_HEIGHT_M)) / slope / RADIANS_PER_DEGREE)
}

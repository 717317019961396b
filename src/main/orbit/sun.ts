// The direction of the sun, for telling day from night and for lighting the images.
import { sunPos } from 'satellite.js'
import { julianDay, siderealRadians } from './earth'
import { turnAxes, unit, type Vector } from './vector'

/** The Earth-fixed unit vector toward the sun. */
export function sunDirection(timeMs: number): Vector {
  const { x, y, z } = sunPos(julianDay(timeMs)).rsun
  return turnAxes(unit([x, y, z]), 2, siderealRadians(timeMs))
}

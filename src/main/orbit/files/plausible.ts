// Range checks of orbit data against the orbit that JPSS satellites fly, since a lost digit or a wrong unit still
// parses. The bounds are wide enough for any height from launch to disposal.
import type { Elements } from '../../../shared/orbit'
import type { StateVector } from '../earth'
import { propagate } from '../elements'
import { length, type Vector } from '../vector'
import { OrbitRecordError } from './file-contents'

function within(what: string, value: number, low: number, high: number): void {
  if (value >= low && value <= high) return
  throw new OrbitRecordError(
    `the ${what} is ${Number(value.toPrecision(8))}; for a JPSS satellite it lies from ${low} to ${high}`,
  )
}

export function checkElements(elements: Elements): Elements {
  within('year of the epoch', new Date(elements.epochMs).getUTCFullYear(), 2011, 2100)
  within('mean motion in revolutions a day', elements.meanMotionRevPerDay, 13.5, 16.5)
  within('eccentricity', elements.eccentricity, 0, 0.05)
  within('inclination in degrees', elements.inclinationDeg, 95, 102)
  within('right ascension in degrees', elements.ascendingNodeDeg, -360, 360)
  within('argument of perigee in degrees', elements.argumentOfPerigeeDeg, -360, 360)
  within('mean anomaly in degrees', elements.meanAnomalyDeg, -360, 360)
  within('drag term', elements.bstar, -0.05, 0.05)
  if (!propagate(elements, elements.epochMs))
    throw new OrbitRecordError('these elements describe an orbit that has decayed')
  return elements
}

export function checkPosition(positionKm: Vector, timeMs: number): void {
  within('year of the state', new Date(timeMs).getUTCFullYear(), 1990, 2100)
  within("distance from the Earth's centre in km", length(positionKm), 6500, 7700)
}

export function checkState({ positionKm, velocityKmPerS }: StateVector, timeMs: number): void {
  checkPosition(positionKm, timeMs)
  within('speed in km/s', length(velocityKmPerS), 6.9, 8.2)
}

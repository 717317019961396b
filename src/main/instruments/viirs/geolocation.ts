// VIIRS geolocation: where a line of sight meets the WGS 84 ellipsoid. The spacecraft is taken to hold its nominal
// attitude.
import { EARTH_RADIUS_KM, SPIN_RADIANS_PER_S, type StateVector } from '../../orbit/earth'
import { cross, dot, scale, unit, type Vector } from '../../orbit/vector'
import { viewDelayUs } from './geometry'

/** The square of the polar radius over the equatorial one. */
export const AXES_SQUARED = (1 - 1 / 298.257_223_563) ** 2
const GRAVITY_KM3_PER_S2 = 398_600.44

const along = (from: Vector, step: Vector, count: number): Vector => [
  from[0] + step[0] * count,
  from[1] + step[1] * count,
  from[2] + step[2] * count,
]

/** An Earth-fixed state some seconds later: good to a kilometre for two minutes. */
export function extrapolateState({ positionKm: r, velocityKmPerS: v }: StateVector, seconds: number): StateVector {
  const pull = -GRAVITY_KM3_PER_S2 / dot(r, r) ** 1.5
  const spin = SPIN_RADIANS_PER_S
  // Gravity, and the centrifugal and Coriolis terms of the turning frame. Applied to v and a, it gives the jerk.
  const force = (place: Vector, motion: Vector): Vector => [
    (pull + spin * spin) * place[0] + 2 * spin * motion[1],
    (pull + spin * spin) * place[1] - 2 * spin * motion[0],
    pull * place[2],
  ]
  const a = force(r, v)
  const jerk = force(v, a)
  return {
    positionKm: along(r, along(v, along(a, jerk, seconds / 3), seconds / 2), seconds),
    velocityKmPerS: along(v, along(a, jerk, seconds / 2), seconds),
  }
}

/** The ellipsoid's outward normal on the first surface that a ray meets, or where it comes nearest. */
function normalWhereMet(origin: Vector, ray: Vector): Vector {
  const stretched = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + (a[2] * b[2]) / AXES_SQUARED
  const a = stretched(ray, ray)
  const b = stretched(origin, ray)
  const c = stretched(origin, origin) - EARTH_RADIUS_KM ** 2
  const [x, y, z] = along(origin, ray, (-b - Math.sqrt(Math.max(b * b - a * c, 0))) / a)
  return unit([x, y, z / AXES_SQUARED])
}

/** The body looks down along the ellipsoid's normal, and faces along the inertial velocity. */
function bodyAxes({ positionKm: r, velocityKmPerS: v }: StateVector): { down: Vector; right: Vector } {
  const guess = normalWhereMet(r, scale(r, -1))
  const down = scale(normalWhereMet(r, scale(guess, -1)), -1)
  return { down, right: unit(cross(down, [v[0] - SPIN_RADIANS_PER_S * r[1], v[1] + SPIN_RADIANS_PER_S * r[0], v[2]])) }
}

/** The unit vector to a spacecraft from the ground that has this normal. */
export function towardSpacecraft([x, y, z]: Vector, positionKm: Vector): Vector {
  const radiusKm = EARTH_RADIUS_KM / Math.sqrt(x * x + y * y + z * z * AXES_SQUARED)
  return unit(along(positionKm, [x, y, z * AXES_SQUARED], -radiusKm))
}

export interface Sight {
  scanAngle: number
  forwardAngle: number
}

/** The view of one scan, from the spacecraft's state at its start. */
export class ScanView {
  /** The ground straight below, as its normal. */
  readonly nadir: Vector
  readonly northbound: boolean
  /** How fast the turning Earth carries that ground toward the right of the flight direction. */
  readonly driftKmPerS: number

  constructor(private readonly start: StateVector) {
    this.nadir = this.ground(0)
    this.northbound = start.velocityKmPerS[2] > 0
    const eastward = scale(cross([0, 0, 1], this.nadir), SPIN_RADIANS_PER_S * EARTH_RADIUS_KM)
    this.driftKmPerS = dot(eastward, bodyAxes(start).right)
  }

  /** Where the spacecraft is, and how it lies, when the telescope has turned to this angle. */
  bodyAt(scanAngle: number): { positionKm: Vector; down: Vector; right: Vector; forward: Vector } {
    const state = extrapolateState(this.start, viewDelayUs(scanAngle) / 1e6)
    const { down, right } = bodyAxes(state)
    return { positionKm: state.positionKm, down, right, forward: cross(right, down) }
  }

  /** The unit normal of the ground seen, whose direction is its geodetic latitude and longitude. */
  ground(scanAngle: number, forwardAngle = 0): Vector {
    const { positionKm, down, right, forward } = this.bodyAt(scanAngle)
    const sideways = along(scale(down, Math.cos(scanAngle)), right, Math.sin(scanAngle))
    return normalWhereMet(positionKm, along(sideways, forward, Math.tan(forwardAngle)))
  }

  /** The inverse of `ground`. Null for ground below the spacecraft's horizon. */
  anglesTo(normal: Vector): Sight | null {
    const sightFrom = (scanAngle: number): Sight => {
      const { positionKm, down, right, forward } = this.bodyAt(scanAngle)
      const sight = scale(towardSpacecraft(normal, positionKm), -1)
      return {
        scanAngle: Math.atan2(dot(sight, right), dot(sight, down)),
        forwardAngle: Math.asin(dot(sight, forward)),
      }
    }
    // The first angle gives the moment at which that ground is scanned.
    return dot(towardSpacecraft(normal, this.start.positionKm), normal) > 0 ? sightFrom(sightFrom(0).scanAngle) : null
  }
}

// Look angles, range and Doppler shift of a satellite from a place on the ground.
import { DOWNLINK_HZ } from '../../shared/links'
import type { Location, LookAngles, Orbit } from '../../shared/orbit'
import { positionOf, type StateVector } from './earth'
import { stateAt } from './state'
import { cross, dot, length, RADIANS_PER_DEGREE, subtract, wrapDegrees, type Vector } from './vector'

export const LIGHT_KM_PER_S = 299_792.458

/** The sky from one place. Elevations are geometric: refraction, 0.17° at 5°, is left out. */
export class Observer {
  private readonly positionKm: Vector
  private readonly east: Vector
  private readonly north: Vector
  private readonly up: Vector

  constructor(location: Location) {
    const lat = location.latDeg * RADIANS_PER_DEGREE
    const lon = location.lonDeg * RADIANS_PER_DEGREE
    this.positionKm = positionOf(location)
    this.up = [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)]
    this.east = [-Math.sin(lon), Math.cos(lon), 0]
    this.north = cross(this.up, this.east)
  }

  look({ positionKm, velocityKmPerS }: StateVector): LookAngles {
    const line = subtract(positionKm, this.positionKm)
    const rangeKm = length(line)
    const east = dot(line, this.east)
    const north = dot(line, this.north)
    return {
      azimuthDeg: wrapDegrees(Math.atan2(east, north) / RADIANS_PER_DEGREE),
      elevationDeg: Math.atan2(dot(line, this.up), Math.sqrt(east * east + north * north)) / RADIANS_PER_DEGREE,
      rangeKm,
      dopplerHz: (-DOWNLINK_HZ * dot(line, velocityKmPerS)) / rangeKm / LIGHT_KM_PER_S,
    }
  }

  /** Null where the orbit data says nothing. */
  lookAt(orbit: Orbit, timeMs: number): LookAngles | null {
    const state = stateAt(orbit, timeMs)
    return state && this.look(state)
  }
}

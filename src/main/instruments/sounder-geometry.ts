// Where the spots of the sounders, CrIS and ATMS, lie on the WGS 84 ellipsoid. Both scan from the left of the flight
// direction to the right. The spacecraft is taken to hold its nominal attitude.
import type { StateVector } from '../orbit/earth'
import { dot, RADIANS_PER_DEGREE, type Vector } from '../orbit/vector'
import { EARTH_VIEWS } from './atms/packets'
import { FIELDS_OF_REGARD } from './cris/packets'
import { extrapolateState, ScanView, towardSpacecraft } from './viirs/geolocation'
import { viewDelayUs } from './viirs/geometry'

/** A line of sight: its angle from nadir to the right of the flight, and from the scan's plane forward. */
export interface Sight {
  rightDeg: number
  forwardDeg: number
}

const ATMS_STEP_DEG = 1.11
const CRIS_STEP_DEG = 10 / 3
const CRIS_FIELD_PITCH_DEG = 1.1

/** Views count from 0. */
export const atmsSight = (view: number): Sight => ({
  rightDeg: (view - (EARTH_VIEWS - 1) / 2) * ATMS_STEP_DEG,
  forwardDeg: 0,
})

/**
 * Both fields count from 1. At nadir, the fields of view 1 to 3 are the rear row from left to right, and 7 to 9 the
 * front row. The scan mirror turns this square by the scan angle.
 */
export function crisSight(fieldOfRegard: number, fieldOfView: number): Sight {
  const scanDeg = (fieldOfRegard - (FIELDS_OF_REGARD + 1) / 2) * CRIS_STEP_DEG
  const right = (((fieldOfView - 1) % 3) - 1) * CRIS_FIELD_PITCH_DEG
  const forward = (Math.floor((fieldOfView - 1) / 3) - 1) * CRIS_FIELD_PITCH_DEG
  const [cos, sin] = [Math.cos(scanDeg * RADIANS_PER_DEGREE), Math.sin(scanDeg * RADIANS_PER_DEGREE)]
  return { rightDeg: scanDeg + right * cos - forward * sin, forwardDeg: forward * cos + right * sin }
}

/** The unit normal of the ground that is seen at the moment of `state`. */
export function groundSeen(state: StateVector, { rightDeg, forwardDeg }: Sight): Vector {
  const angle = rightDeg * RADIANS_PER_DEGREE
  // A ScanView adds the time that VIIRS's telescope takes to reach an angle, so it starts that much earlier.
  const view = new ScanView(extrapolateState(state, -viewDelayUs(angle) / 1e6))
  return view.ground(angle, forwardDeg * RADIANS_PER_DEGREE)
}

/** The angle at the ground between the vertical and the spacecraft. */
export function satelliteZenithDeg({ positionKm }: StateVector, normal: Vector): number {
  return Math.acos(Math.min(dot(towardSpacecraft(normal, positionKm), normal), 1)) / RADIANS_PER_DEGREE
}

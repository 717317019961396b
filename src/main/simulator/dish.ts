// A simulated dish: a Gaussian beam on a crooked mount. The geometry is exact, with no small-angle terms, so that it
// can judge a pointing model that uses them. Its air does not refract.
import type { Pointing } from '../../shared/rotator'
import { cross, dot, length, RADIANS_PER_DEGREE, turnAxes, wrapDegrees, type Vector } from '../orbit/vector'

export interface MountErrors {
  /** What the controller reads above the true angle of each axis. */
  azimuthOffsetDeg: number
  elevationOffsetDeg: number
  /** The top of the mast leans by this much toward `tiltAzimuthDeg`. */
  tiltDeg: number
  tiltAzimuthDeg: number
  /** The beam lies this far to the right of the dish's axis, seen from behind it, as from a feed that is off centre. */
  squintDeg: number
}

export const PERFECT_MOUNT: MountErrors = {
  azimuthOffsetDeg: 0,
  elevationOffsetDeg: 0,
  tiltDeg: 0,
  tiltAzimuthDeg: 0,
  squintDeg: 0,
}

export interface SimulatedDish {
  mount: MountErrors
  /** Between the half-power points. */
  beamwidthDeg: number
}

/** East, north and up. */
function skyVector(azimuth: number, elevation: number): Vector {
  return [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation)]
}

function beamVector(mount: MountErrors, axes: Pointing): Vector {
  const squint = mount.squintDeg * RADIANS_PER_DEGREE
  const lean = mount.tiltAzimuthDeg * RADIANS_PER_DEGREE
  // From the dish's own frame, in which it looks north, outward through each bearing to the ground.
  const turns: [axis: 0 | 2, radians: number][] = [
    [0, -(axes.elevationDeg - mount.elevationOffsetDeg) * RADIANS_PER_DEGREE],
    [2, (axes.azimuthDeg - mount.azimuthOffsetDeg) * RADIANS_PER_DEGREE - lean],
    [0, mount.tiltDeg * RADIANS_PER_DEGREE],
    [2, lean],
  ]
  return turns.reduce((turned, [axis, radians]) => turnAxes(turned, axis, radians), skyVector(squint, 0))
}

/** Where in the sky the beam lies when the controller reads `axes`. Their elevation may be past 90°. */
export function beamDirection(mount: MountErrors, axes: Pointing): Pointing {
  const [east, north, up] = beamVector(mount, axes)
  return {
    azimuthDeg: wrapDegrees(Math.atan2(east, north) / RADIANS_PER_DEGREE),
    elevationDeg: Math.atan2(up, Math.hypot(east, north)) / RADIANS_PER_DEGREE,
  }
}

/** The angle between the beam and a direction in the sky. */
export function offBeamDeg(mount: MountErrors, axes: Pointing, source: Pointing): number {
  const beam = beamVector(mount, axes)
  const toSource = skyVector(source.azimuthDeg * RADIANS_PER_DEGREE, source.elevationDeg * RADIANS_PER_DEGREE)
  return Math.atan2(length(cross(beam, toSource)), dot(beam, toSource)) / RADIANS_PER_DEGREE
}

/** The power gain off the beam's axis, as a share of that on it. */
export function beamGain(beamwidthDeg: number, offDeg: number): number {
  return Math.exp(-4 * Math.LN2 * (offDeg / beamwidthDeg) ** 2)
}

/** What a point source loses to pointing: 0 on the beam's axis, 3 dB at half a beamwidth. */
export function pointingLossDb({ mount, beamwidthDeg }: SimulatedDish, axes: Pointing, source: Pointing): number {
  return 40 * Math.log10(2) * (offBeamDeg(mount, axes, source) / beamwidthDeg) ** 2
}

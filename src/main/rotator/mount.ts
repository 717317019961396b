// The geometry of a mount that is not perfect: a mast that leans and a beam that squints. It is exact, since the usual
// small-angle terms grow without bound toward the zenith.
import type { BeamOffset, PointingModel } from '../../shared/pointing-model'
import type { Pointing } from '../../shared/rotator'
import { clamp, dot, RADIANS_PER_DEGREE, turnAxes, unit, type Vector } from '../orbit/vector'

type Tilt = Partial<Pick<PointingModel, 'tiltNorthDeg' | 'tiltEastDeg'>>

/** Nearer the zenith, turning the azimuth hardly moves the beam, and it is not turned further to make up for that. */
const LEAST_AZIMUTH_LEVER = Math.cos(85 * RADIANS_PER_DEGREE)

const sin = (degrees: number): number => Math.sin(degrees * RADIANS_PER_DEGREE)
const cos = (degrees: number): number => Math.cos(degrees * RADIANS_PER_DEGREE)
const asinDeg = (value: number): number => Math.asin(clamp(value, -1, 1)) / RADIANS_PER_DEGREE

/** A vector of east, north and up as the leaning mast has it. A sign of -1 goes back to the ground. */
export function seenFromMast(vector: Vector, { tiltNorthDeg = 0, tiltEastDeg = 0 }: Tilt, sign: 1 | -1 = 1): Vector {
  const bearing = Math.atan2(tiltEastDeg, tiltNorthDeg)
  const lean = sign * Math.hypot(tiltNorthDeg, tiltEastDeg) * RADIANS_PER_DEGREE
  return turnAxes(turnAxes(turnAxes(vector, 2, -bearing), 0, -lean), 2, bearing)
}

/** The dish's axis at these angles, and the two directions at right angles to it. Past 90°, `up` points down. */
export function dishFrame({ azimuthDeg, elevationDeg }: Pointing): Record<'axis' | 'across' | 'up', Vector> {
  const [east, north] = [sin(azimuthDeg), cos(azimuthDeg)]
  const [level, height] = [cos(elevationDeg), sin(elevationDeg)]
  return {
    axis: [level * east, level * north, height],
    across: [north, -east, 0],
    up: [-height * east, -height * north, level],
  }
}

/** The step from one direction to another nearby, as a dish at these angles sees it. */
export function offsetBetween(from: Vector, to: Vector, angles: Pointing): BeamOffset {
  const { across, up } = dishFrame(angles)
  return {
    acrossDeg: (dot(to, across) - dot(from, across)) / RADIANS_PER_DEGREE,
    upDeg: (dot(to, up) - dot(from, up)) / RADIANS_PER_DEGREE,
  }
}

/** A direction moved by a small offset, as a dish at these angles sees it. */
export function movedBy(direction: Vector, { acrossDeg, upDeg }: BeamOffset, angles: Pointing): Vector {
  const { across, up } = dishFrame(angles)
  const move = (at: number): number => direction[at] + RADIANS_PER_DEGREE * (acrossDeg * across[at] + upDeg * up[at])
  return unit([move(0), move(1), move(2)])
}

/** What to add to the two axes, so that the beam of a dish at this elevation moves by the offset. */
export function axisStepFor({ acrossDeg, upDeg }: BeamOffset, elevationDeg: number): Pointing {
  const lever = cos(elevationDeg)
  return { azimuthDeg: (acrossDeg * lever) / Math.max(lever ** 2, LEAST_AZIMUTH_LEVER ** 2), elevationDeg: upDeg }
}

/** The beam's direction in the mast's frame, for the true angles of the two axes. */
export function beamOf(angles: Pointing, squintDeg: number): Vector {
  const { axis, across } = dishFrame(angles)
  const mix = (at: number): number => cos(squintDeg) * axis[at] + sin(squintDeg) * across[at]
  return [mix(0), mix(1), mix(2)]
}

/**
 * The true angles that put a squinting beam on a direction in the mast's frame. The azimuth keeps its turn. Within the
 * squint of the zenith no angles do, and these come nearest.
 */
export function anglesFor({ azimuthDeg, elevationDeg }: Pointing, squintDeg: number, flipped = false): Pointing {
  const turnDeg = squintDeg && asinDeg(sin(squintDeg) / cos(elevationDeg))
  const raisedDeg = squintDeg ? asinDeg(sin(elevationDeg) / cos(squintDeg)) : elevationDeg
  return flipped
    ? { azimuthDeg: azimuthDeg + 180 + turnDeg, elevationDeg: 180 - raisedDeg }
    : { azimuthDeg: azimuthDeg - turnDeg, elevationDeg: raisedDeg }
}

// Converts between directions in the sky and the angles of the rotator's two axes, with its offsets and limits.
import type { Pointing, RotatorLimits, RotatorSettings } from '../../shared/rotator'
import { clamp, cross, dot, length, RADIANS_PER_DEGREE, wrapDegrees, type Vector } from '../orbit/vector'

export type Offsets = Pick<RotatorSettings, 'azimuthOffsetDeg' | 'elevationOffsetDeg'>

/** East, north and up. An elevation past 90° leans over backward, as a flipped dish does. */
export function directionOf({ azimuthDeg, elevationDeg }: Pointing): Vector {
  const [azimuth, elevation] = [azimuthDeg * RADIANS_PER_DEGREE, elevationDeg * RADIANS_PER_DEGREE]
  return [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation)]
}

export function pointingOf([east, north, up]: Vector): Pointing {
  return {
    azimuthDeg: wrapDegrees(Math.atan2(east, north) / RADIANS_PER_DEGREE),
    elevationDeg: Math.atan2(up, Math.hypot(east, north)) / RADIANS_PER_DEGREE,
  }
}

export function degreesBetween(a: Pointing, b: Pointing): number {
  const [u, v] = [directionOf(a), directionOf(b)]
  return Math.atan2(length(cross(u, v)), dot(u, v)) / RADIANS_PER_DEGREE
}

/**
 * The pointing correction, from the axis angles of a perfect mount to those of this one; a sign of -1 undoes it. Every
 * order, reading and limit passes through here, and nothing else reads the offsets.
 */
export function withOffsets({ azimuthDeg, elevationDeg }: Pointing, offsets: Offsets, sign: 1 | -1 = 1): Pointing {
  return {
    azimuthDeg: azimuthDeg + sign * offsets.azimuthOffsetDeg,
    elevationDeg: elevationDeg + sign * offsets.elevationOffsetDeg,
  }
}

export function skyOf(axes: Pointing, offsets: Offsets): Pointing {
  const { azimuthDeg, elevationDeg } = withOffsets(axes, offsets, -1)
  return elevationDeg > 90
    ? { azimuthDeg: wrapDegrees(azimuthDeg + 180), elevationDeg: 180 - elevationDeg }
    : { azimuthDeg: wrapDegrees(azimuthDeg), elevationDeg }
}

export function withinLimits({ azimuthDeg, elevationDeg }: Pointing, limits: RotatorLimits): Pointing {
  return {
    azimuthDeg: clamp(azimuthDeg, limits.minAzimuthDeg, limits.maxAzimuthDeg),
    elevationDeg: clamp(elevationDeg, limits.minElevationDeg, limits.maxElevationDeg),
  }
}

/** The axes that come closest to a direction, by the shortest turn from where the azimuth stands. */
export function axesFor(sky: Pointing, offsets: Offsets, limits: RotatorLimits, fromAzimuthDeg: number): Pointing {
  const wanted = withOffsets(sky, offsets)
  const turns = Math.round((fromAzimuthDeg - wanted.azimuthDeg) / 360)
  const cost = ({ azimuthDeg }: Pointing): number =>
    1000 * Math.abs(azimuthDeg - clamp(azimuthDeg, limits.minAzimuthDeg, limits.maxAzimuthDeg)) +
    Math.abs(azimuthDeg - fromAzimuthDeg)
  const choices = [-1, 0, 1].map((more) => ({ ...wanted, azimuthDeg: wanted.azimuthDeg + 360 * (turns + more) }))
  return withinLimits(choices.sort((a, b) => cost(a) - cost(b))[0], limits)
}

/** The angle to travel, of the axis that has further to go. */
export function travelDeg(from: Pointing, to: Pointing): number {
  return Math.max(Math.abs(from.azimuthDeg - to.azimuthDeg), Math.abs(from.elevationDeg - to.elevationDeg))
}

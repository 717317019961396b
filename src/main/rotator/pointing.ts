// Converts between directions in the sky and the angles of the rotator's two axes, by its pointing model and limits.
import type { PointingModel } from '../../shared/pointing-model'
import type { Pointing, RotatorLimits, RotatorSettings } from '../../shared/rotator'
import { radioRefractionDeg } from '../orbit/sun'
import { clamp, cross, dot, length, RADIANS_PER_DEGREE, wrapDegrees, type Vector } from '../orbit/vector'
import { anglesFor, beamOf, seenFromMast } from './mount'

export type Offsets = Pick<RotatorSettings, 'azimuthOffsetDeg' | 'elevationOffsetDeg'>
/** All that stands between a direction in the sky and the controller's angles. A term that is left out is 0. */
export type Corrections = Offsets & Partial<PointingModel & Pick<RotatorSettings, 'refraction'>>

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

/** From the true angles of the axes to those of the controller; a sign of -1 goes back. */
export function withOffsets({ azimuthDeg, elevationDeg }: Pointing, offsets: Offsets, sign: 1 | -1 = 1): Pointing {
  return {
    azimuthDeg: azimuthDeg + sign * offsets.azimuthOffsetDeg,
    elevationDeg: elevationDeg + sign * offsets.elevationOffsetDeg,
  }
}

/** At sea level. A station at 1000 m sees an eighth less, which is 0.02° at 5°. */
const refractionDeg = (elevationDeg: number): number => radioRefractionDeg(elevationDeg, 0)

const isLevel = ({ tiltNorthDeg, tiltEastDeg }: Corrections): boolean => !tiltNorthDeg && !tiltEastDeg

/** The direction that the signal of a source comes from. */
export function refracted({ azimuthDeg, elevationDeg }: Pointing): Pointing {
  return { azimuthDeg, elevationDeg: elevationDeg + refractionDeg(elevationDeg) }
}

/** A true direction as the mast sees it. On a level mast the azimuth is kept, even at the zenith. */
export function inMastFrame(sky: Pointing, corrections: Corrections): Pointing {
  const apparent = corrections.refraction ? refracted(sky) : sky
  return isLevel(corrections) ? apparent : pointingOf(seenFromMast(directionOf(apparent), corrections))
}

/** The controller's angles that put the beam on a true direction, whatever its limits. */
export function axesOf(sky: Pointing, corrections: Corrections, flipped = false): Pointing {
  return withOffsets(anglesFor(inMastFrame(sky, corrections), corrections.squintDeg ?? 0, flipped), corrections)
}

/** The true direction of a source that the beam lies on, when the controller reads `axes`. */
export function skyOf(axes: Pointing, corrections: Corrections): Pointing {
  const angles = withOffsets(axes, corrections, -1)
  const { azimuthDeg, elevationDeg } =
    isLevel(corrections) && !corrections.squintDeg
      ? unflipped(angles)
      : pointingOf(seenFromMast(beamOf(angles, corrections.squintDeg ?? 0), corrections, -1))
  // Refraction goes by the true elevation, so it is taken at a first guess of that.
  const bendDeg = corrections.refraction ? refractionDeg(elevationDeg - refractionDeg(elevationDeg)) : 0
  return { azimuthDeg, elevationDeg: elevationDeg - bendDeg }
}

function unflipped({ azimuthDeg, elevationDeg }: Pointing): Pointing {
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
export function axesFor(
  sky: Pointing,
  corrections: Corrections,
  limits: RotatorLimits,
  fromAzimuthDeg: number,
): Pointing {
  const wanted = axesOf(sky, corrections)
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

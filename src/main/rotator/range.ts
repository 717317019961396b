// Works out the range that the rotator really has: from the limits typed in, those that rotctld reports, and the end
// stops that its readings give away. Such a stop holds until the station restarts or a rotator setting changes.
import type { Pointing, RotatorLimits, RotatorSettings } from '../../shared/rotator'
import { clamp } from '../orbit/vector'
import { continuousRange } from './models'
import type { MotionFault } from './motion-monitor'
import type { RotatorIdentity } from './rotctld'

type Limit = keyof RotatorLimits

/** What every azimuth and elevation rotator reaches. */
const USUAL_RANGE: RotatorLimits = { minAzimuthDeg: 0, maxAzimuthDeg: 360, minElevationDeg: 0, maxElevationDeg: 90 }
const LIMITS = ['minAzimuthDeg', 'maxAzimuthDeg', 'minElevationDeg', 'maxElevationDeg'] as const
const LIMIT_NAMES: Record<Limit, string> = {
  minAzimuthDeg: 'lowest azimuth',
  maxAzimuthDeg: 'highest azimuth',
  minElevationDeg: 'lowest elevation',
  maxElevationDeg: 'highest elevation',
}
/** How far a reading may lie from the end stop that the axis stands at. */
const STOP_TOLERANCE_DEG = 2
/** Two readings in a row lie closer than this, unless the scale has wrapped between them. */
const LARGEST_READING_STEP_DEG = 30

export const describeRange = (limits: RotatorLimits): string =>
  `azimuth ${limits.minAzimuthDeg}° to ${limits.maxAzimuthDeg}° and elevation ${limits.minElevationDeg}° to ${limits.maxElevationDeg}°`

export interface RotatorRange {
  limits: RotatorLimits
  warnings: string[]
}

/** A typed limit wins over a found one, and that over a reported one. Throws if no range is left. */
export function rangeOf(
  identity: RotatorIdentity | null,
  typed: Pick<RotatorSettings, Limit>,
  found: Partial<RotatorLimits> = {},
): RotatorRange {
  const limits = { ...(identity ? continuousRange(identity) : USUAL_RANGE), ...found }
  const warnings: string[] = []
  for (const limit of LIMITS) {
    const [name, typedDeg] = [LIMIT_NAMES[limit], typed[limit]]
    if (typedDeg === null) {
      if (limit in found) {
        warnings.push(
          `The rotator did not follow beyond ${found[limit]}°, so that is taken as its ${name}. If this is right, type it in as a limit.`,
        )
      }
      continue
    }
    const narrower = limit.startsWith('min') ? Math.max : Math.min
    limits[limit] = narrower(typedDeg, identity?.limits[limit] ?? typedDeg)
    if (limits[limit] !== typedDeg) {
      warnings.push(
        `The ${name} is set to ${typedDeg}°, but rotctld refuses anything beyond ${limits[limit]}°. Widen its limits with its -C option.`,
      )
    }
  }
  if (!(limits.minAzimuthDeg < limits.maxAzimuthDeg && limits.minElevationDeg <= limits.maxElevationDeg)) {
    throw new Error(`there are no usable limits, as the reported and the typed ones come to ${describeRange(limits)}`)
  }
  if (!identity && typed.maxAzimuthDeg === null) {
    warnings.push(
      `The controller does not tell its limits, so ${describeRange(limits)} are assumed. Type in the true ones.`,
    )
  }
  return { limits, warnings }
}

/**
 * The limit that a fault gives away, if any. Only the part of a range beyond the usual one is doubted, because that
 * part is Hamlib's guess for a whole family of rotators.
 */
export function limitShownBy({ kind, axis, atDeg, goalDeg, powered }: MotionFault): Partial<RotatorLimits> {
  const isAzimuth = axis === 'azimuthDeg'
  const limit = !isAzimuth ? 'maxElevationDeg' : goalDeg < atDeg ? 'minAzimuthDeg' : 'maxAzimuthDeg'
  const outward = limit === 'minAzimuthDeg' ? -1 : 1
  const usualDeg = USUAL_RANGE[limit]
  if (outward * (goalDeg - usualDeg) <= 0 || outward * (goalDeg - atDeg) <= 0) return {}
  // A controller that takes azimuths modulo 360° runs the other way.
  if (kind === 'runaway') return isAzimuth ? { [limit]: usualDeg } : {}
  const beyondDeg = outward * (atDeg - usualDeg)
  if (kind !== 'stalled' || !powered || beyondDeg < -STOP_TOLERANCE_DEG) return {}
  return { [limit]: beyondDeg <= STOP_TOLERANCE_DEG ? usualDeg : Math.round(atDeg) }
}

/** Puts a reading on the turn of the azimuth that orders use. Some controllers report 10° for 370°, or 350° for -10°. */
export function unwrapReading(reading: Pointing, previous: Pointing | null, limits: RotatorLimits): Pointing {
  const isInRange = (azimuthDeg: number): boolean =>
    Math.abs(azimuthDeg - clamp(azimuthDeg, limits.minAzimuthDeg, limits.maxAzimuthDeg)) <= STOP_TOLERANCE_DEG
  const turns = [0, -360, 360].map((turn) => reading.azimuthDeg + turn).filter(isInRange)
  const continuing = previous && turns.find((turn) => Math.abs(turn - previous.azimuthDeg) < LARGEST_READING_STEP_DEG)
  // A dish that stands outside limits which were narrowed really is there; only a scale of 0° to 360° is moved.
  const isWrapped = limits.minAzimuthDeg < 0 && limits.maxAzimuthDeg < 360
  return { ...reading, azimuthDeg: continuing ?? (isWrapped ? turns[0] : undefined) ?? reading.azimuthDeg }
}

// Turns the peaks that were measured along a pass into a few observations for the pointing model. The satellite's
// lateness is taken out, as it is known at the end, so that the orbit's error is not learned as the mount's.
import { groups, sum } from 'd3-array'
import type { Estimate } from '../../shared/commissioning'
import type { BeamOffset, PointingObservation } from '../../shared/pointing-model'
import type { Pointing } from '../../shared/rotator'
import type { Vector } from '../orbit/vector'
import { axisStepFor, offsetBetween } from '../rotator/mount'
import { axesOf, pointingOf, refracted, type Corrections } from '../rotator/pointing'
import { SIDES } from './beam-offset'
import type { PredictedTrack } from './predicted-track'
import type { TrackFilter } from './track-filter'

export interface MeasuredPeak {
  timeMs: number
  /** The true angles of the axes. */
  angles: Pointing
  /** Where the signal peaked, by the pointing model in force. */
  direction: Vector
  uncertainty: BeamOffset
}

const SPAN_MS = 90_000
const LEAST_PEAKS = 3
/** Lower down, the weather changes the refraction and the ground reflects. Higher up, the rotator may lag. */
const ELEVATIONS_DEG = { least: 10, most: 75 }
/** Elements are off across the track by a kilometre or so, which no fit of one pass can tell from the mount's error. */
const ORBIT_ERROR_DEG = 0.07
const MOST_UNCERTAINTY_DEG = 0.25

export function observationsOf(
  peaks: MeasuredPeak[],
  track: PredictedTrack,
  filter: Pick<TrackFilter, 'lateS' | 'offsetAt'>,
  corrections: Corrections,
): PointingObservation[] {
  const { lateS } = filter
  const satelliteAt = (timeMs: number): Vector => track.directionAt(timeMs - 1000 * lateS.value)
  const isFlipped = ({ angles }: MeasuredPeak): boolean => angles.elevationDeg > 90
  const usable = peaks.filter(({ timeMs }) => {
    const { elevationDeg } = pointingOf(satelliteAt(timeMs))
    return elevationDeg >= ELEVATIONS_DEG.least && elevationDeg <= ELEVATIONS_DEG.most
  })
  const spanOf = (peak: MeasuredPeak): string =>
    `${Math.floor((peak.timeMs - usable[0].timeMs) / SPAN_MS)} ${isFlipped(peak)}`
  return groups(usable, spanOf).flatMap(([, span]) => {
    if (span.length < LEAST_PEAKS) return []
    const middle = span[span.length >> 1]
    const velocity = track.velocityAt(middle.timeMs, middle.angles)
    const [across, up] = SIDES.map((side): Estimate => {
      const weightOf = ({ uncertainty }: MeasuredPeak): number => uncertainty[side] ** -2
      // The mount's error changes along the span, so only what the filter does not explain of it is averaged.
      const missOf = ({ timeMs, direction, angles }: MeasuredPeak): number =>
        offsetBetween(satelliteAt(timeMs), direction, angles)[side] - filter.offsetAt(angles)[side]
      const weight = sum(span, weightOf)
      return {
        value: filter.offsetAt(middle.angles)[side] + sum(span, (peak) => weightOf(peak) * missOf(peak)) / weight,
        uncertainty: Math.hypot(weight ** -0.5, ORBIT_ERROR_DEG, velocity[side] * lateS.uncertainty),
      }
    })
    if (Math.max(across.uncertainty, up.uncertainty) > MOST_UNCERTAINTY_DEG) return []
    const sky = pointingOf(satelliteAt(middle.timeMs))
    const aimed = axesOf(sky, corrections, isFlipped(middle))
    const step = axisStepFor({ acrossDeg: across.value, upDeg: up.value }, middle.angles.elevationDeg)
    return {
      timeMs: Math.round(middle.timeMs),
      source: 'pass',
      sky: refracted(sky),
      axes: { azimuthDeg: aimed.azimuthDeg + step.azimuthDeg, elevationDeg: aimed.elevationDeg + step.elevationDeg },
      uncertainty: { acrossDeg: across.uncertainty, upDeg: up.uncertainty },
    }
  })
}

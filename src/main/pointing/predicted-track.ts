// The prediction that peaking starts from, between and a little beyond its points.
import { bisector } from 'd3-array'
import type { PassPoint } from '../../shared/orbit'
import type { BeamOffset } from '../../shared/pointing-model'
import type { Pointing } from '../../shared/rotator'
import { unit, type Vector } from '../orbit/vector'
import { offsetBetween } from '../rotator/mount'
import { directionOf } from '../rotator/pointing'

const byTime = bisector((point: PassPoint) => point.timeMs)

export class PredictedTrack {
  /** Two points at least, in order of time. */
  constructor(private readonly points: readonly PassPoint[]) {}

  covers(timeMs: number): boolean {
    return timeMs >= this.points[0].timeMs && timeMs <= this.points[this.points.length - 1].timeMs
  }

  directionAt(timeMs: number): Vector {
    const [before, after, share] = this.around(timeMs)
    const [u, v] = [directionOf(before), directionOf(after)]
    const mix = (axis: number): number => u[axis] + share * (v[axis] - u[axis])
    return unit([mix(0), mix(1), mix(2)])
  }

  /** How far the satellite moves in a second, as a dish at these angles sees it. */
  velocityAt(timeMs: number, angles: Pointing): BeamOffset {
    return offsetBetween(this.directionAt(timeMs - 500), this.directionAt(timeMs + 500), angles)
  }

  valueAt(name: 'dopplerHz' | 'dopplerRateHzPerS' | 'esN0Db', timeMs: number): number {
    const [before, after, share] = this.around(timeMs)
    return before[name] + share * (after[name] - before[name])
  }

  private around(timeMs: number): [before: PassPoint, after: PassPoint, share: number] {
    const next = byTime.right(this.points, timeMs, 1, this.points.length - 1)
    const [before, after] = [this.points[next - 1], this.points[next]]
    return [before, after, (timeMs - before.timeMs) / (after.timeMs - before.timeMs || 1)]
  }
}

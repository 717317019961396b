// Measures one long move from rest. A straight line through the readings gives the axis's speed, and where that line
// leaves the resting angle is the moment at which the order took effect.
import { mean, sum } from 'd3-array'
import type { Axis, Pointing } from '../../shared/rotator'
import type { SkyPoint } from './plan'

export interface StepResult {
  delayMs: number
  speedDegPerS: number
}

/** Readings this near to either end of the move are left out, because the axis speeds up or brakes there. */
const MARGIN_DEG = 1
const LEAST_MOVE_DEG = 5
const FIT_SPAN_MS = 5000
const LEAST_READINGS = 3
export const LONGEST_DELAY_MS = 6000

export class StepResponse {
  private readonly ramp: { ms: number; deg: number }[] = []
  private readonly toward: number

  private constructor(
    private readonly axis: Axis,
    private readonly fromDeg: number,
    private readonly order: SkyPoint,
  ) {
    this.toward = Math.sign(order[axis] - fromDeg)
  }

  /** Null if the move is too short to measure. */
  static of(rest: Pointing, order: SkyPoint): StepResponse | null {
    const travel = (axis: Axis): number => Math.abs(order[axis] - rest[axis])
    const axis = travel('azimuthDeg') >= travel('elevationDeg') ? 'azimuthDeg' : 'elevationDeg'
    return travel(axis) < LEAST_MOVE_DEG ? null : new StepResponse(axis, rest[axis], order)
  }

  /** Takes a reading and the latest order. Null means that this move cannot be measured. */
  add(reading: SkyPoint, goal: Pointing): StepResult | 'measuring' | null {
    const { axis, ramp, toward } = this
    const ms = reading.timeMs - this.order.timeMs
    const deg = toward * (reading[axis] - this.fromDeg)
    const leftDeg = Math.min(toward * (goal[axis] - reading[axis]), toward * (this.order[axis] - reading[axis]))
    if (leftDeg < MARGIN_DEG) return this.fit()
    if (deg < MARGIN_DEG) return ms >= 0 && ms < 2 * LONGEST_DELAY_MS ? 'measuring' : null
    ramp.push({ ms, deg })
    return ramp.length >= LEAST_READINGS && ms - ramp[0].ms >= FIT_SPAN_MS ? this.fit() : 'measuring'
  }

  private fit(): StepResult | null {
    const { ramp } = this
    if (ramp.length < LEAST_READINGS) return null
    const [meanMs = 0, meanDeg = 0] = [mean(ramp, ({ ms }) => ms), mean(ramp, ({ deg }) => deg)]
    const degPerMs =
      sum(ramp, ({ ms, deg }) => (ms - meanMs) * (deg - meanDeg)) / sum(ramp, ({ ms }) => (ms - meanMs) ** 2)
    const delayMs = meanMs - meanDeg / degPerMs
    // An axis that jammed on the way, or was already moving, gives a line that starts long before the order.
    if (!(degPerMs > 0 && delayMs > -500 && delayMs < LONGEST_DELAY_MS)) return null
    return { delayMs: Math.max(delayMs, 0), speedDegPerS: 1000 * degPerMs }
  }
}

// Aims ahead along a plan. The dish moves in steps, so each step is placed where the satellite will be halfway through
// the time that the dish stands there.
import type { Axis, Pointing, RotatorSettings } from '../../shared/rotator'
import { axesAt, type RotatorPlan } from './plan'

export interface Lead {
  /** From sending an order until the dish follows it. */
  delayMs: number
  /** From one order to the next. */
  cycleMs: number
}

export function leadingAxes(
  plan: RotatorPlan,
  nowMs: number,
  { delayMs, cycleMs }: Lead,
  { slewDegPerS, minStepDeg }: Pick<RotatorSettings, 'slewDegPerS' | 'minStepDeg'>,
): Pointing {
  const [from, to] = [axesAt(plan, nowMs + delayMs), axesAt(plan, nowMs + delayMs + cycleMs)]
  const ahead = (axis: Axis): number => {
    const stepDeg = Math.abs(to[axis] - from[axis])
    if (stepDeg === 0) return from[axis]
    // The share of the cycle that the axis spends on the way. At top speed it arrives only as the cycle ends.
    const moving = Math.min(1, (1000 * stepDeg) / (slewDegPerS * cycleMs))
    return from[axis] + (Math.sign(to[axis] - from[axis]) * Math.max(stepDeg * (1 + moving), minStepDeg)) / 2
  }
  return { azimuthDeg: ahead('azimuthDeg'), elevationDeg: ahead('elevationDeg') }
}

// Decides, reading by reading, whether a move has ended: at its goal, at rest just short of it, or in a fault.
import type { Pointing } from '../../shared/rotator'
import type { Drive } from './drive'
import { DEAD_BAND_DEG } from './motion-monitor'
import { travelDeg } from './pointing'

/** The dish did not get to where it was sent. The message names the cause. */
export class RotatorMoveError extends Error {}

const ARRIVED_DEG = 0.03
/** A dish that has come no nearer for this long, beyond its delay and cycle, has come to rest. */
const SETTLED_MS = 1500

export class Arrival {
  private nearest: { missDeg: number; timeMs: number } | null = null

  /** True once the dish is at the goal, or as near as its controller takes it. */
  isReached({ axes, lead, resolution }: Drive, goal: Pointing, timeMs: number): boolean {
    if (!axes) return false
    const missDeg = travelDeg(axes, goal)
    if (missDeg <= Math.max(ARRIVED_DEG, resolution.stepDeg / 2)) return true
    if (!this.nearest || missDeg < this.nearest.missDeg || missDeg > DEAD_BAND_DEG) this.nearest = { missDeg, timeMs }
    return timeMs - this.nearest.timeMs >= lead.delayMs + lead.cycleMs + SETTLED_MS
  }
}

// Compares the rotator's readings with its orders, axis by axis, and notices when it does not do as it was told.
import { AXES, type Axis, type Pointing } from '../../shared/rotator'
import { clamp, signedDegrees } from '../orbit/vector'
import type { SkyPoint } from './plan'

export interface MotionFault {
  /** `stalled` stands still; `runaway` moves away from its goal; `lagging` moves, and comes no nearer. */
  kind: 'stalled' | 'runaway' | 'lagging'
  axis: Axis
  atDeg: number
  goalDeg: number
  /** The rotator has moved of late and its other axis obeys, so it does not lack power. */
  powered: boolean
}

/** Controllers with relays leave an axis at rest up to this far from its goal. */
export const DEAD_BAND_DEG = 2
/** More than the jitter of a potentiometer's reading. */
const MOTION_DEG = 1.5
const RUNAWAY_DEG = 5
/** Beyond the measured delay, the time that an axis is given to brake and turn round. */
const GRACE_MS = 2000
const RECENT_MOTION_MS = 60_000

/** An axis that is away from its goal, since it last came nearer. */
interface Excursion {
  sinceMs: number
  fromDeg: number
  /** The furthest that it has been from the goal, signed toward the goal. */
  missDeg: number
  fault: MotionFault['kind'] | null
}

export function describeFault({ kind, axis, atDeg, goalDeg }: MotionFault): string {
  const name = axis === 'azimuthDeg' ? 'azimuth' : 'elevation'
  const facts = `its ${name} reads ${Math.round(atDeg)}° and was sent to ${Math.round(goalDeg)}°`
  if (kind === 'stalled')
    return `The rotator does not move to where it was sent: ${facts}. Check its power, cables and end stops.`
  if (kind === 'runaway')
    return `The rotator moves away from where it was sent: ${facts}. Check its limits and wiring, and that nothing else steers it.`
  return `The rotator does not keep up with its orders: ${facts}. Check its calibration and the speed that is set.`
}

export class MotionMonitor {
  /** The orders that the dish may still be carrying out, oldest first. */
  private orders: SkyPoint[] = []
  private excursions: Partial<Record<Axis, Excursion>> = {}
  private lastMotion: SkyPoint | null = null

  constructor(private readonly stuckMs: number) {}

  ordered(order: SkyPoint): void {
    this.orders.push(order)
  }

  /** Forgets the orders, as after a stop. */
  reset(): void {
    this.orders = []
    this.excursions = {}
  }

  check(reading: SkyPoint, delayMs: number): MotionFault[] {
    this.noteMotion(reading)
    while (this.orders.length > 1 && this.orders[1].timeMs < reading.timeMs - delayMs - GRACE_MS) this.orders.shift()
    const goal = this.orders.at(-1)
    if (!goal) return []
    const faults = AXES.flatMap((axis) => {
      const kind = this.checkAxis(axis, reading)
      return kind ? [{ kind, axis, atDeg: reading[axis], goalDeg: goal[axis] }] : []
    })
    const hasMoved = reading.timeMs - (this.lastMotion?.timeMs ?? -Infinity) < RECENT_MOTION_MS
    const powered = hasMoved && faults.filter(({ kind }) => kind === 'stalled').length < AXES.length
    return faults.map((fault) => ({ ...fault, powered }))
  }

  private noteMotion(reading: SkyPoint): void {
    const from: Pointing = (this.lastMotion ??= { ...reading, timeMs: -Infinity })
    if (AXES.some((axis) => Math.abs(reading[axis] - from[axis]) >= MOTION_DEG)) this.lastMotion = reading
  }

  private checkAxis(axis: Axis, reading: SkyPoint): MotionFault['kind'] | null {
    const { timeMs, [axis]: atDeg } = reading
    const goals = this.orders.map((order) => order[axis])
    const missDeg = clamp(atDeg, Math.min(...goals), Math.max(...goals)) - atDeg
    // An azimuth that is a whole turn off looks the right way.
    if (Math.abs(signedDegrees(missDeg)) <= DEAD_BAND_DEG) {
      this.excursions[axis] = undefined
      return null
    }
    const fresh: Excursion = { sinceMs: timeMs, fromDeg: atDeg, missDeg, fault: null }
    const old = this.excursions[axis]
    const toward = Math.sign(missDeg)
    const isNearer = !old || toward !== Math.sign(old.missDeg) || toward * (old.missDeg - missDeg) >= MOTION_DEG
    let next = fresh
    if (!isNearer) {
      const progressDeg = toward * (atDeg - old.fromDeg)
      if (progressDeg <= -RUNAWAY_DEG) next = { ...fresh, fault: 'runaway' }
      else if (Math.abs(timeMs - old.sinceMs) >= this.stuckMs)
        next = { ...fresh, fault: Math.abs(progressDeg) < MOTION_DEG ? 'stalled' : 'lagging' }
      else next = { ...old, missDeg: toward * Math.max(toward * old.missDeg, toward * missDeg) }
    }
    this.excursions[axis] = next
    return next.fault
  }
}

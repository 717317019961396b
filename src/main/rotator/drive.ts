// Drives one rotator: takes its readings, sends the orders that are worth sending, and keeps what the two show of its
// range, its delay and its obedience. It outlives a connection, so that a dropped line forgets nothing.
import { isDeepStrictEqual } from 'node:util'
import type { Axis, Pointing, RotatorLimits, RotatorSettings } from '../../shared/rotator'
import type { RotatorLink } from './connect'
import { DelayMeter } from './delay-meter'
import type { Lead } from './lead'
import { Resolution } from './models'
import { describeFault, MotionMonitor, type MotionFault } from './motion-monitor'
import type { SkyPoint } from './plan'
import { travelDeg, withinLimits } from './pointing'
import { limitShownBy, rangeOf, unwrapReading, type RotatorRange } from './range'
import type { RotatorIdentity } from './rotctld'

export interface DriveTiming {
  now: () => number
  /** The least time from one reading to the next. */
  tickMs: number
  /** A rotator that comes no nearer for this long, far from where it was sent, is reported. */
  stuckMs: number
}

/** A smaller step along a track is not worth an order. */
const LEAST_STEP_DEG = 0.02
const ROUNDING_DEG = 1e-6
/** A measured speed below this share of the one that is set gets a warning. */
const SLOW_SHARE = 0.75
const ORDER_UNDER_WAY_MS = 180_000

export class Drive {
  /** The latest reading. */
  axes: Pointing | null = null
  private readAtMs = 0
  readonly resolution: Resolution
  private readonly meter = new DelayMeter()
  private readonly monitor: MotionMonitor
  private foundLimits: Partial<RotatorLimits> = {}
  private fault: { kind: MotionFault['kind']; axis: Axis; text: string } | null = null
  /** The last order that the controller accepted; `unknown` when one may or may not have arrived. */
  private sent: Pointing | 'unknown' | null = null
  private sentAtMs = -Infinity

  constructor(
    readonly identity: RotatorIdentity | null,
    private settings: RotatorSettings,
    private readonly timing: DriveTiming,
  ) {
    this.resolution = new Resolution(identity)
    this.monitor = new MotionMonitor(timing.stuckMs)
  }

  /** The latest reading, with the time at which it was taken. */
  get reading(): SkyPoint | null {
    return this.axes && { ...this.axes, timeMs: this.readAtMs }
  }

  /** Throws if the settings leave no range. */
  get range(): RotatorRange {
    return rangeOf(this.identity, this.settings, this.foundLimits)
  }

  /** How the dish fails to obey at this moment, in words that stay the same while the fault does. */
  get problem(): string | null {
    return this.fault?.text ?? null
  }

  get warnings(): string[] {
    const [measured, set] = [this.meter.speedDegPerS.value, this.settings.slewDegPerS]
    const slow =
      measured !== undefined && measured < SLOW_SHARE * set
        ? [`The rotator turns at ${measured.toFixed(1)}°/s, but passes are planned for ${set}°/s. Lower the speed.`]
        : []
    return [...this.range.warnings, ...slow]
  }

  /** Whether the dish may be on its way somewhere. */
  get isOrdered(): boolean {
    return this.sent !== null
  }

  get isDelayMeasured(): boolean {
    return this.meter.orderMs.value !== undefined
  }

  get lead(): Lead {
    const { readingMs, orderMs } = this.meter
    const idleTickMs = Math.max(this.timing.tickMs, readingMs.value ?? 0)
    const busyTickMs = Math.max(this.timing.tickMs, (readingMs.value ?? 0) + (orderMs.value ?? 0))
    const idleTicks = Math.max(0, Math.ceil((1000 * this.settings.minIntervalS - busyTickMs) / idleTickMs))
    const cycleMs = busyTickMs + idleTicks * idleTickMs
    return { delayMs: this.meter.delayMs(cycleMs) ?? 0, cycleMs }
  }

  /** Limits that were found are forgotten, since the operator may have mended their cause. */
  configure(settings: RotatorSettings): void {
    this.settings = settings
    this.foundLimits = {}
  }

  /** Has the next order or stop sent even if it repeats the last. Until then the dish is not held to any order. */
  doubtOrder(): void {
    this.sent = 'unknown'
    this.monitor.reset()
  }

  async read(link: RotatorLink): Promise<void> {
    const askedMs = this.timing.now()
    const reported = await link.position().catch((error: unknown) => {
      this.axes = null
      throw error
    })
    const answeredMs = this.timing.now()
    const { stepDeg } = this.resolution
    this.resolution.observe(reported)
    // The last order was rounded for a grid that has now proved too coarse.
    if (this.sent && this.resolution.stepDeg !== stepDeg) this.doubtOrder()
    const { sent } = this
    const isAsOrdered = sent && sent !== 'unknown' && travelDeg(sent, reported) < ROUNDING_DEG
    this.axes = isAsOrdered ? reported : unwrapReading(reported, this.axes, this.range.limits)
    this.readAtMs = (askedMs + answeredMs) / 2
    const reading = { ...this.axes, timeMs: this.readAtMs }
    this.meter.readingMs.add(Math.max(0, answeredMs - askedMs))
    this.meter.read(reading, this.settings.slewDegPerS, this.resolution.stepDeg)
    this.judge(reading)
  }

  /**
   * Sends the dish toward a goal, or stops it for null. A `search` is a track with jumps in it, which would pass for
   * lag. A `final` order is the last before closing, and cannot wait.
   */
  async steer(link: RotatorLink, goal: Pointing | null, kind: 'track' | 'search' | 'fixed' | 'final'): Promise<void> {
    const timeMs = this.timing.now()
    // A least step leaves goals unsent, which would pass for lag.
    const showsLag = goal && kind === 'track' && this.settings.minStepDeg <= this.resolution.stepDeg
    this.meter.tracking(showsLag ? { ...goal, timeMs } : null)
    if (!goal) return this.stop(link)
    const isMoving = kind === 'track' || kind === 'search'
    const order = this.orderFor(goal, isMoving ? Math.max(this.settings.minStepDeg, LEAST_STEP_DEG) : 0)
    // The absolute value keeps a clock that was set back from holding up the orders.
    const isTooSoon = kind !== 'final' && Math.abs(timeMs - this.sentAtMs) < 1000 * this.settings.minIntervalS
    if (!order || isTooSoon) return
    this.sent = 'unknown'
    this.sentAtMs = timeMs
    await link.moveTo(withinLimits(this.resolution.encode(order), this.range.limits))
    this.sent = order
    this.meter.orderMs.add(Math.max(0, this.timing.now() - timeMs))
    this.meter.ordered({ ...order, timeMs })
    this.monitor.ordered({ ...order, timeMs })
  }

  private async stop(link: RotatorLink): Promise<void> {
    if (!this.sent) return
    this.sent = 'unknown'
    this.meter.stopped()
    this.monitor.reset()
    await link.stop()
    this.sent = null
  }

  /** Null if neither axis has a whole step to go. An axis that has not keeps its angle, so that its relays rest. */
  private orderFor(goal: Pointing, leastStepDeg: number): Pointing | null {
    const { sent, resolution } = this
    if (!sent || sent === 'unknown') return goal
    const next = (axis: Axis): number => {
      const stepDeg = Math.abs(resolution.nearest(goal[axis]) - resolution.nearest(sent[axis]))
      return stepDeg > Math.max(leastStepDeg - ROUNDING_DEG, ROUNDING_DEG) ? goal[axis] : sent[axis]
    }
    const order = { azimuthDeg: next('azimuthDeg'), elevationDeg: next('elevationDeg') }
    return travelDeg(order, sent) === 0 ? null : order
  }

  private judge(reading: SkyPoint): void {
    const faults = this.monitor.check(reading, this.lead.delayMs)
    const fault = faults.find(({ kind }) => kind === 'runaway') ?? faults.at(0)
    if (fault?.kind !== this.fault?.kind || fault?.axis !== this.fault?.axis)
      this.fault = fault ? { ...fault, text: describeFault(fault) } : null
    // Long after the last order, it is more likely a person at the controller who moves the dish.
    if (Math.abs(reading.timeMs - this.sentAtMs) > ORDER_UNDER_WAY_MS) return
    const { limits } = this.range
    for (const shown of faults) Object.assign(this.foundLimits, limitShownBy(shown))
    if (!isDeepStrictEqual(limits, this.range.limits)) this.monitor.reset()
  }
}

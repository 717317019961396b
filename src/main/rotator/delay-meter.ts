// Measures the time from sending an order until the dish follows it. There are three sources, each better than the one
// before: how long rotctld takes to answer, the start of a long move, and how far the readings trail along a track.
import { median } from 'd3-array'
import { AXES, type Pointing } from '../../shared/rotator'
import { clamp } from '../orbit/vector'
import { DEAD_BAND_DEG } from './motion-monitor'
import type { SkyPoint } from './plan'
import { travelDeg } from './pointing'
import { LONGEST_DELAY_MS, StepResponse } from './step-response'

/** The orders' rate is taken over this long. */
const RATE_SPAN_MS = 3000
/** Below this rate, a reading's rounding and calibration outweigh the lag. */
const LEAST_RATE_DEG_PER_S = 0.3
const LEAST_LAG_SAMPLES = 15
/** The scatter of the median lag. */
const LAG_TOLERANCE_MS = 150
const AT_REST_DEG = 0.3

/** The median of the latest values, which one hiccup of the line or step of the clock does not move. */
export class RunningMedian {
  private readonly values: number[] = []

  constructor(
    private readonly most: number,
    private readonly least = 1,
  ) {}

  get value(): number | undefined {
    return this.values.length < this.least ? undefined : median(this.values)
  }

  add(value: number): void {
    if (this.values.push(value) > this.most) this.values.shift()
  }
}

export class DelayMeter {
  readonly readingMs = new RunningMedian(5)
  readonly orderMs = new RunningMedian(5)
  readonly speedDegPerS = new RunningMedian(3)
  private readonly stepDelayMs = new RunningMedian(5)
  private readonly lagMs = new RunningMedian(61, LEAST_LAG_SAMPLES)
  /** How far the rounding of orders and readings can shift a lag. */
  private readonly roundingMs = new RunningMedian(61)
  private step: StepResponse | null = null
  private readings: SkyPoint[] = []
  /** Where the dish was last wanted, tick by tick, whether or not that was worth an order. */
  private goals: SkyPoint[] = []
  private lastOrder: SkyPoint | null = null

  /** Undefined before the first order. `cycleMs` is the time from one order to the next. */
  delayMs(cycleMs: number): number | undefined {
    const [direct, lag] = [this.stepDelayMs.value ?? this.orderMs.value, this.lagMs.value]
    if (direct === undefined || lag === undefined) return direct
    // A reading shows which order is in force, and so fixes the delay only to within one cycle.
    const toleranceMs = LAG_TOLERANCE_MS + (this.roundingMs.value ?? 0)
    const agrees = direct >= lag - cycleMs - toleranceMs && direct <= lag + toleranceMs
    return agrees ? direct : clamp(lag - cycleMs / 2, 0, LONGEST_DELAY_MS)
  }

  ordered(order: SkyPoint): void {
    const [first, last] = [this.readings.at(0), this.readings.at(-1)]
    if (
      first &&
      last &&
      travelDeg(first, last) <= AT_REST_DEG &&
      travelDeg(last, this.lastOrder ?? last) <= DEAD_BAND_DEG
    )
      this.step ??= StepResponse.of(last, order)
    this.lastOrder = order
  }

  stopped(): void {
    this.step = null
    this.lastOrder = null
    this.goals = []
  }

  /** The goal of this tick while the dish follows a track, and null otherwise. */
  tracking(goal: SkyPoint | null): void {
    this.goals = goal ? [...this.goals.filter(({ timeMs }) => timeMs <= goal.timeMs), goal] : []
    while (goal && this.goals.length > 2 && this.goals[1].timeMs <= goal.timeMs - RATE_SPAN_MS) this.goals.shift()
  }

  read(reading: SkyPoint, slewDegPerS: number, resolutionDeg: number): void {
    this.readings = [...this.readings.slice(-1), reading]
    if (!this.lastOrder) return
    this.measureStep(reading, this.lastOrder)
    this.measureLag(reading, slewDegPerS, resolutionDeg)
  }

  private measureStep(reading: SkyPoint, goal: Pointing): void {
    const result = this.step?.add(reading, goal)
    if (result === 'measuring') return
    this.step = null
    if (!result) return
    this.stepDelayMs.add(result.delayMs)
    this.speedDegPerS.add(result.speedDegPerS)
  }

  /** The lag is the age of the goal that the dish stands at. */
  private measureLag(reading: SkyPoint, slewDegPerS: number, resolutionDeg: number): void {
    const [first, last] = [this.goals.at(0), this.goals.at(-1)]
    if (!first || !last || last.timeMs - first.timeMs < RATE_SPAN_MS) return
    for (const axis of AXES) {
      const degPerS = (1000 * (last[axis] - first[axis])) / (last.timeMs - first.timeMs)
      // Near its top speed an axis trails for want of speed, which no lead can cure.
      if (Math.abs(degPerS) < LEAST_RATE_DEG_PER_S || Math.abs(degPerS) > slewDegPerS / 2) continue
      const lagMs = reading.timeMs - last.timeMs + (1000 * (last[axis] - reading[axis])) / degPerS
      if (Math.abs(lagMs) >= 2 * LONGEST_DELAY_MS) continue
      this.lagMs.add(lagMs)
      this.roundingMs.add((1000 * resolutionDeg) / 2 / Math.abs(degPerS))
    }
  }
}

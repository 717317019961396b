// Decides where the rotator should point at each moment: along a pass, or where an operator's command says. No I/O.
import type { Pointing, RotatorCommand, RotatorLimits, RotatorSettings, RotatorState } from '../../shared/rotator'
import { InputError } from '../system/errors'
import { leadingAxes, type Lead } from './lead'
import { axisStepFor } from './mount'
import { axesFor, degreesBetween, skyOf, travelDeg, withinLimits, withOffsets } from './pointing'
import { planRotator, skyAt, type SkyPoint, type RotatorPlan } from './plan'
import type { TrackCorrector } from './track-corrector'

export interface SteeringTarget {
  activity: RotatorState['activity']
  /** The direction in the sky. */
  target: Pointing | null
  /** The angles for the rotator's axes. Null means stand still. */
  axes: Pointing | null
}

/** The range that the rotator has, and the position that it last reported. */
export interface RotatorReadback {
  limits: RotatorLimits
  axes: Pointing | null
}

const NO_LEAD: Lead = { delayMs: 0, cycleMs: 0 }
const SETTLING_MS = 30_000
const ARRIVED_DEG = 1
const REACHED_DEG = 0.01
const NEAR_ZENITH_DEG = 70

export class SteeringSession {
  corrector: TrackCorrector | null = null
  private points: readonly SkyPoint[] | null = null
  private currentPlan: RotatorPlan | null = null
  /** The pass has taken control of the rotator. From then on an operator's command holds until `resume`. */
  private engaged = false
  private override: Exclude<RotatorCommand, { action: 'resume' }> | null = null

  constructor(private settings: RotatorSettings) {}

  get plan(): RotatorState['plan'] {
    return this.currentPlan?.summary ?? null
  }

  /** Whether this very command, and no later one or pass, decides where the dish goes. */
  obeys(command: RotatorCommand): boolean {
    return this.override === command
  }

  /** Drops the plan, so that it is made again. Call it also when the limits have changed. */
  configure(settings: RotatorSettings): void {
    this.settings = settings
    this.currentPlan = null
  }

  follow(points: readonly SkyPoint[] | null): void {
    const next = points && points.length >= 2 ? points : null
    const old = this.points
    if (JSON.stringify(next) === JSON.stringify(old)) return
    const samePass =
      old && next && degreesBetween(next[0], old[0]) < 10 && Math.abs(next[0].timeMs - old[0].timeMs) < 60_000
    if (!samePass) this.release()
    this.points = next
    this.currentPlan = null
  }

  applyCommand(command: RotatorCommand, { limits, axes }: RotatorReadback): void {
    if (command.action === 'resume' && !this.points)
      throw new InputError('There is no pass to go back to. Arm one first.')
    if (command.action === 'move') {
      const reached = skyOf(axesFor(command, this.settings, limits, axes?.azimuthDeg ?? 0), this.settings)
      // A beam that squints passes the zenith by that much, which is no reason to refuse pointing straight up.
      const isAtZenith = command.elevationDeg > NEAR_ZENITH_DEG
      if (degreesBetween(reached, command) > REACHED_DEG + (isAtZenith ? Math.abs(this.settings.squintDeg) : 0)) {
        throw new InputError(
          `The rotator cannot reach azimuth ${command.azimuthDeg}°, elevation ${command.elevationDeg}°. Its axes run ` +
            `from ${limits.minAzimuthDeg}° to ${limits.maxAzimuthDeg}° and from ${limits.minElevationDeg}° to ${limits.maxElevationDeg}°.`,
        )
      }
    }
    this.override = command.action === 'resume' ? null : command
  }

  aim(nowMs: number, readback: RotatorReadback, lead = NO_LEAD): SteeringTarget {
    if (this.points && nowMs > this.points[this.points.length - 1].timeMs) this.follow(null)
    const { points } = this
    if (!points) return this.aimByOverride(readback) ?? { activity: 'idle', target: null, axes: null }

    const here = readback.axes ? { ...readback.axes, timeMs: nowMs } : undefined
    const { minAzimuthDeg, maxAzimuthDeg } = readback.limits
    const longestSlewMs = (1000 * Math.max(maxAzimuthDeg - minAzimuthDeg, 180)) / this.settings.slewDegPerS
    if (!this.engaged && nowMs >= points[0].timeMs - longestSlewMs - SETTLING_MS) {
      this.engaged = true
      this.override = null
      // The dish may have moved since the pass was first planned.
      this.currentPlan = null
    }
    this.currentPlan ??= planRotator(points, readback.limits, this.settings, here)
    const overridden = this.aimByOverride(readback)
    if (overridden || !this.engaged) return overridden ?? { activity: 'waiting', target: null, axes: null }
    const activity = nowMs < points[0].timeMs ? 'positioning' : 'tracking'
    const corrector = activity === 'tracking' ? this.corrector : null
    const trackMs = nowMs - (corrector?.lateMs ?? 0)
    const planned = leadingAxes(this.currentPlan, trackMs, lead, this.settings)
    const axes = corrector ? this.corrected(planned, corrector, nowMs, lead) : planned
    return { activity, target: skyAt(points, trackMs), axes: withinLimits(axes, readback.limits) }
  }

  private corrected(planned: Pointing, corrector: TrackCorrector, nowMs: number, lead: Lead): Pointing {
    const angles = withOffsets(planned, this.settings, -1)
    const step = axisStepFor(corrector.offsetAt(nowMs, angles, lead), angles.elevationDeg)
    return { azimuthDeg: planned.azimuthDeg + step.azimuthDeg, elevationDeg: planned.elevationDeg + step.elevationDeg }
  }

  private release(): void {
    if (this.engaged && !this.override && this.settings.parkAfterPass) this.override = { action: 'park' }
    this.engaged = false
  }

  private aimByOverride({ limits, axes: here }: RotatorReadback): SteeringTarget | null {
    const { override, settings } = this
    if (!override) return null
    if (override.action === 'stop') return { activity: 'stopped', target: null, axes: null }
    const sky =
      override.action === 'move'
        ? override
        : { azimuthDeg: settings.parkAzimuthDeg, elevationDeg: settings.parkElevationDeg }
    // Parking always takes the same turn of the azimuth, so that the cables end up unwound.
    const fromDeg =
      override.action === 'move' && here ? here.azimuthDeg : (limits.minAzimuthDeg + limits.maxAzimuthDeg) / 2
    // Parking is a place of the mechanism. On a leaning mast, the true zenith would dictate its azimuth.
    const { azimuthOffsetDeg, elevationOffsetDeg } = settings
    const corrections = override.action === 'move' ? settings : { azimuthOffsetDeg, elevationOffsetDeg }
    const axes = axesFor(sky, corrections, limits, fromDeg)
    const arrived = here !== null && travelDeg(here, axes) < ARRIVED_DEG
    const activity = override.action === 'move' ? 'manual' : arrived ? 'parked' : 'parking'
    return { activity, target: skyOf(axes, settings), axes }
  }
}

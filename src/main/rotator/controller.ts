// The rotator's control loop: keeps a connection to rotctld, reads the position and sends the steering session's
// target. Faults show only in its state; reception does not depend on it.
import { isDeepStrictEqual } from 'node:util'
import {
  ROTATOR_OFF,
  type Pointing,
  type RotatorCommand,
  type RotatorLimits,
  type RotatorSettings,
  type RotatorState,
} from '../../shared/rotator'
import { InputError, messageOf } from '../system/errors'
import { pause } from '../system/pause'
import { Arrival, RotatorMoveError } from './arrival'
import { connectRotator, type RotatorLink } from './connect'
import { Drive, type DriveTiming } from './drive'
import type { SkyPoint } from './plan'
import { degreesBetween, skyOf } from './pointing'
import { RotctldError } from './rotctld'
import { SteeringSession } from './steering-session'
import type { TrackCorrector } from './track-corrector'

/** The clock and the line. A simulation replaces `now`, `pause` and `connect`. */
export interface RotatorTiming extends DriveTiming {
  replyMs: number
  retryMs: number
  pause: typeof pause
  connect: typeof connectRotator
}

const REAL_TIME: RotatorTiming = {
  now: Date.now,
  tickMs: 250,
  replyMs: 3000,
  retryMs: 2000,
  stuckMs: 10_000,
  pause,
  connect: connectRotator,
}
/** After this many failures in a row, a look-alike may have taken the place of the rotctld that was there. */
const FAILURES_BEFORE_PLAIN = 3

export class Rotator {
  state: RotatorState = ROTATOR_OFF
  private readonly steering: SteeringSession
  private readonly timing: RotatorTiming
  private drive: Drive | null = null
  private plannedLimits: RotatorLimits | null = null
  private failures = 0
  /** Called after each tick, with the axis angles wanted, and after each failure to connect. */
  private readonly watchers = new Set<(goal: Pointing | null) => void>()
  private ending = new AbortController()
  private running: Promise<void> = Promise.resolve()

  constructor(
    private settings: RotatorSettings,
    private readonly onState: (state: RotatorState) => void,
    timing: Partial<RotatorTiming> = {},
  ) {
    this.timing = { ...REAL_TIME, ...timing }
    this.steering = new SteeringSession(settings)
    this.restart()
  }

  /** The latest reading, in the controller's own angles. */
  get axes(): Pointing | null {
    return this.drive?.axes ?? null
  }

  configure(settings: RotatorSettings): void {
    const old = this.settings
    if (isDeepStrictEqual(old, settings)) return
    this.settings = settings
    this.steering.configure(settings)
    this.drive?.configure(settings)
    if (old.enabled !== settings.enabled || old.host !== settings.host || old.port !== settings.port) this.restart()
  }

  /** The pass to follow, any time ahead of its rise; null drops it. */
  follow(points: readonly SkyPoint[] | null): void {
    this.steering.follow(points)
  }

  /** Has the track corrected while the dish follows it; null goes back to the prediction. */
  correctBy(corrector: TrackCorrector | null): void {
    this.steering.corrector = corrector
  }

  /**
   * An operator's command, which takes effect at the next tick. A stop is accepted even without a connection, and sent
   * once there is one.
   */
  async command(command: RotatorCommand): Promise<void> {
    const { drive, plannedLimits: limits } = this
    const { enabled, host, port } = this.settings
    if (!enabled) throw new InputError('The rotator is switched off. Switch it on in the station settings.')
    if (!drive || !limits || (this.state.connection !== 'connected' && command.action !== 'stop')) {
      throw new InputError(`There is no connection to rotctld at ${host}:${port}. Check that it is running.`)
    }
    this.steering.applyCommand(command, { limits, axes: drive.axes })
    if (command.action === 'stop') drive.doubtOrder()
  }

  /**
   * Moves to a direction in the sky, waits until the dish is there, and gives the direction that it reads then. Rejects
   * with a `RotatorMoveError` if the dish disobeys, the line fails, or another order or a pass takes over. An abort
   * ends the wait, not the move.
   */
  async goTo({ azimuthDeg, elevationDeg }: Pointing, signal?: AbortSignal): Promise<Pointing> {
    signal?.throwIfAborted()
    const move = { action: 'move', azimuthDeg, elevationDeg } as const
    const { signal: ending } = this.ending
    await this.command(move)
    const arrival = new Arrival()
    let troubledSinceMs: number | null = null
    return new Promise((resolve, reject) => {
      const end = (outcome: Pointing | Error): void => {
        this.watchers.delete(watch)
        if (outcome instanceof Error) reject(outcome)
        else resolve(outcome)
      }
      const watch = (goal: Pointing | null): void => {
        const { drive, state } = this
        const nowMs = this.timing.now()
        troubledSinceMs = state.problem ? (troubledSinceMs ?? nowMs) : null
        if (signal?.aborted) end(new RotatorMoveError('The move was cancelled.'))
        else if (ending.aborted || !drive) end(new RotatorMoveError('The rotator was switched off during the move.'))
        else if (!this.steering.obeys(move)) end(new RotatorMoveError('Another order or a pass took the rotator over.'))
        else if (goal && state.position && arrival.isReached(drive, goal, nowMs)) end(state.position)
        // A fault gets a little time to clear: it may belong to the move before, or be one lost reply.
        else if (state.problem && nowMs - (troubledSinceMs ?? nowMs) >= this.timing.stuckMs / 2)
          end(new RotatorMoveError(state.problem))
      }
      if (ending.aborted) watch(null)
      else this.watchers.add(watch)
    })
  }

  /** A dish that is following a pass or an operator is stopped; one that is parking goes on. */
  async close(): Promise<void> {
    this.ending.abort()
    await this.running
  }

  private restart(): void {
    this.ending.abort()
    const { signal } = (this.ending = new AbortController())
    const { settings } = this
    this.running = this.running.then(async () => {
      this.drive = null
      this.publish({ ...ROTATOR_OFF, connection: settings.enabled ? 'connecting' : 'off' })
      while (settings.enabled && !signal.aborted) await this.session(settings, signal)
      this.watchers.forEach((watch) => watch(null))
    })
  }

  private async session(address: RotatorSettings, signal: AbortSignal): Promise<void> {
    const { now, tickMs, replyMs, retryMs } = this.timing
    let link: RotatorLink | null = null
    try {
      const allowPlain = !this.drive?.identity || this.failures >= FAILURES_BEFORE_PLAIN
      const connection = await this.timing.connect(address, { replyMs, allowPlain, signal })
      link = connection.link
      const drive = this.driveFor(connection.identity)
      while (!signal.aborted) {
        const startMs = now()
        await this.tick(link, drive, false)
        this.failures = 0
        // A slow line is pause enough.
        await this.timing.pause(Math.max(0, tickMs - Math.abs(now() - startMs)), signal)
      }
      // One last tick, for a command that came just before closing.
      await this.tick(link, drive, true)
      if (!this.state.activity.startsWith('park')) await drive.steer(link, null, 'final')
    } catch (error) {
      link?.close()
      if (signal.aborted && !link) return
      this.failures++
      if (this.drive?.isOrdered) this.drive.doubtOrder()
      const problem = `No contact with rotctld at ${address.host}:${address.port}: ${messageOf(error).replace(/\.$/, '')}. Trying again.`
      this.publish({ ...this.state, connection: 'lost', position: null, errorDeg: null, problem })
      this.watchers.forEach((watch) => watch(null))
      await this.timing.pause(retryMs, signal)
    } finally {
      link?.close()
    }
  }

  /** What was measured is kept for as long as the same rotator answers. */
  private driveFor(identity: Drive['identity']): Drive {
    const old = this.drive
    if (old && isDeepStrictEqual(old.identity, identity)) return old
    this.drive = new Drive(identity, this.settings, this.timing)
    if (old?.isOrdered) this.drive.doubtOrder()
    return this.drive
  }

  private async tick(link: RotatorLink, drive: Drive, isLast: boolean): Promise<void> {
    let problem: string | null = null
    const refused = (error: unknown): void => {
      if (!(error instanceof RotctldError)) throw error
      problem = error.message
    }
    // A rotator that cannot tell its position can still be steered.
    await drive.read(link).catch(refused)
    const { limits } = drive.range
    if (!isDeepStrictEqual(limits, this.plannedLimits)) this.steering.configure(this.settings)
    this.plannedLimits = limits
    const { activity, target, axes } = this.steering.aim(this.timing.now(), { limits, axes: drive.axes }, drive.lead)
    // A move that is asked for during this tick must not be judged by this tick's goal.
    const watchers = [...this.watchers]
    const corrector = activity === 'tracking' ? this.steering.corrector : null
    if (drive.reading) corrector?.noteReading(drive.reading)
    const along = corrector?.state.phase === 'searching' ? 'search' : 'track'
    await drive.steer(link, axes, isLast ? 'final' : activity === 'tracking' ? along : 'fixed').catch(refused)
    const position = drive.axes && skyOf(drive.axes, this.settings)
    this.publish({
      connection: 'connected',
      activity,
      position,
      target,
      errorDeg: position && target && degreesBetween(position, target),
      limits,
      plan: this.steering.plan,
      problem: problem ?? drive.problem,
      warnings: drive.warnings,
      delayS: drive.isDelayMeasured ? Math.round(drive.lead.delayMs / 50) / 20 : null,
      peaking: corrector?.state ?? null,
    })
    watchers.forEach((watch) => watch(axes))
  }

  private publish(state: RotatorState): void {
    if (isDeepStrictEqual(state, this.state)) return
    this.state = state
    this.onState(state)
  }
}

// The rotator's control loop: keeps a connection to rotctld, reads the position and sends the steering session's
// target. Faults show only in its state; reception does not depend on it.
import { isDeepStrictEqual } from 'node:util'
import {
  ROTATOR_OFF,
  type Pointing,
  type RotatorCommand,
  type RotatorSettings,
  type RotatorState,
} from '../../shared/rotator'
import { InputError, messageOf } from '../system/errors'
import { pause } from '../system/pause'
import { SteeringSession, type RotatorReadback } from './steering-session'
import { degreesBetween, skyOf, travelDeg } from './pointing'
import { RotctldError, Rotctld } from './rotctld'
import type { SkyPoint } from './plan'

export interface RotatorTiming {
  now: () => number
  tickMs: number
  replyMs: number
  retryMs: number
  /** A rotator that stands this long, far from where it was sent, is reported as stuck. */
  stuckMs: number
}

const REAL_TIME: RotatorTiming = { now: Date.now, tickMs: 250, replyMs: 3000, retryMs: 2000, stuckMs: 10_000 }
/** A smaller step is not worth a command. */
const DEADBAND_DEG = 0.02
const STUCK_BEYOND_DEG = 3

export class Rotator {
  state: RotatorState = ROTATOR_OFF
  private readonly steering: SteeringSession
  private readonly timing: RotatorTiming
  private readback: RotatorReadback | null = null
  /** The last position that rotctld accepted; `unknown` when a command may or may not have arrived. */
  private sent: Pointing | 'unknown' | null = null
  private lastMotion: { axes: Pointing; timeMs: number } | null = null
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

  configure(settings: RotatorSettings): void {
    const old = this.settings
    if (isDeepStrictEqual(old, settings)) return
    this.settings = settings
    this.steering.configure(settings)
    if (old.enabled !== settings.enabled || old.host !== settings.host || old.port !== settings.port) this.restart()
  }

  /** The pass to follow, any time ahead of its rise; null drops it. */
  follow(points: readonly SkyPoint[] | null): void {
    this.steering.follow(points)
  }

  /**
   * An operator's command, which takes effect at the next tick. A stop is accepted even without a connection, and sent
   * once there is one.
   */
  async command(command: RotatorCommand): Promise<void> {
    const { enabled, host, port } = this.settings
    if (!enabled) throw new InputError('The rotator is switched off. Switch it on in the station settings.')
    if (!this.readback || (this.state.connection !== 'connected' && command.action !== 'stop')) {
      throw new InputError(`There is no connection to rotctld at ${host}:${port}. Check that it is running.`)
    }
    this.steering.applyCommand(command, this.readback)
    if (command.action === 'stop') this.sent = 'unknown'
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
      this.readback = null
      this.sent = null
      this.publish({ ...ROTATOR_OFF, connection: settings.enabled ? 'connecting' : 'off' })
      while (settings.enabled && !signal.aborted) await this.session(settings, signal)
    })
  }

  private async session({ host, port }: RotatorSettings, signal: AbortSignal): Promise<void> {
    const link = new Rotctld(host, port, this.timing.replyMs)
    try {
      const limits = await link.limits()
      if (!isDeepStrictEqual(limits, this.readback?.limits)) this.steering.configure(this.settings)
      const readback = (this.readback = { limits, axes: null })
      while (!signal.aborted) {
        await this.tick(link, readback)
        await pause(this.timing.tickMs, signal)
      }
      // One last tick, for a command that came just before closing.
      await this.tick(link, readback)
      if (this.sent && !this.state.activity.startsWith('park')) await link.stop()
    } catch (error) {
      link.close()
      this.sent &&= 'unknown'
      const problem = `No contact with rotctld at ${host}:${port}: ${messageOf(error).replace(/\.$/, '')}. Trying again.`
      this.publish({ ...this.state, connection: 'lost', position: null, errorDeg: null, problem })
      await pause(this.timing.retryMs, signal)
    } finally {
      link.close()
    }
  }

  private async tick(link: Rotctld, readback: RotatorReadback): Promise<void> {
    let problem: string | null = null
    const refused = (error: unknown): null => {
      if (!(error instanceof RotctldError)) throw error
      problem = error.message
      return null
    }
    // A rotator that cannot tell its position can still be steered.
    readback.axes = await link.position().catch(refused)
    const { activity, target, axes } = this.steering.aim(this.timing.now(), readback)
    await this.steer(link, axes).catch(refused)
    const position = readback.axes && skyOf(readback.axes, this.settings)
    this.publish({
      connection: 'connected',
      activity,
      position,
      target,
      errorDeg: position && target && degreesBetween(position, target),
      limits: readback.limits,
      plan: this.steering.plan,
      problem: problem ?? this.stuck(readback.axes, axes),
    })
  }

  private async steer(link: Rotctld, axes: Pointing | null): Promise<void> {
    const { sent } = this
    if (axes ? sent && sent !== 'unknown' && travelDeg(sent, axes) < DEADBAND_DEG : !sent) return
    this.sent = 'unknown'
    await (axes ? link.moveTo(axes) : link.stop())
    this.sent = axes
  }

  private stuck(axes: Pointing | null, wanted: Pointing | null): string | null {
    const timeMs = this.timing.now()
    const awayDeg = axes && wanted ? travelDeg(axes, wanted) : 0
    if (!axes || awayDeg < STUCK_BEYOND_DEG) this.lastMotion = null
    else if (!this.lastMotion || travelDeg(this.lastMotion.axes, axes) > 0.5) this.lastMotion = { axes, timeMs }
    if (!this.lastMotion || timeMs - this.lastMotion.timeMs < this.timing.stuckMs) return null
    return 'The rotator does not move to where it was sent. Check its power, cables and end stops.'
  }

  private publish(state: RotatorState): void {
    if (isDeepStrictEqual(state, this.state)) return
    this.state = state
    this.onState(state)
  }
}

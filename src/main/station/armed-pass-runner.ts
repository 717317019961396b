// Runs the armed passes: each starts at its rise, or as soon after as the radio allows, and ends at its set.
import { isSamePass, type Pass, type PassPoint } from '../../shared/orbit'
import { messageOf } from '../system/errors'
import type { StationEvents } from './events'
import type { Run } from './pass/run'
import type { Receiver } from './receiver'
import { passName, type Schedule } from './schedule'

/** Time for the radio to open. */
const LEAD_MS = 1000
const RETRY_MS = 2000
const WARNING_MS = 120_000
/** Each fault leaves a pass folder, so one that keeps coming back is not tried for ever. */
const MOST_RUNS = 3

interface ArmedPass {
  pass: Pass
  run: Run | null
  runs: number
  retryAtMs: number
  refusal: string | null
}

export class ArmedPassRunner {
  private duty: ArmedPass | null = null
  private announced: Pass[] = []
  private busy: Promise<void> | null = null

  constructor(
    private readonly events: StationEvents,
    private readonly schedule: Schedule,
    private readonly receiver: Receiver,
    private readonly onPassNear: (pass: Pass) => void,
  ) {}

  /** What the rotator should follow: the pass being received by hand, else the first that is armed. */
  get track(): PassPoint[] | null {
    const run = this.receiver.onAir
    const byHand = run?.info.kind === 'live' && run !== this.duty?.run && !run.info.simulated
    const armed = this.schedule.armed.find(({ pass }) => !this.duty || isSamePass(pass, this.duty.pass))
    return (byHand ? run.prediction?.points : null) ?? armed?.points ?? null
  }

  /** To be called a few times a second. */
  tick(): void {
    this.busy ??= this.step(Date.now())
      .catch((error: unknown) => this.events.say('error', messageOf(error)))
      .finally(() => (this.busy = null))
  }

  async drain(): Promise<void> {
    await this.busy
  }

  private async step(nowMs: number): Promise<void> {
    const armed = this.schedule.armed.map(({ pass }) => pass)
    const near = armed.filter(({ aosMs, losMs }) => aosMs - WARNING_MS <= nowMs && nowMs < losMs)
    near.filter((pass) => !this.announced.some((told) => isSamePass(told, pass))).forEach(this.onPassNear)
    this.announced = near

    const held = this.duty?.pass
    const pass = held
      ? armed.find((other) => isSamePass(other, held))
      : armed.find(({ aosMs }) => aosMs - LEAD_MS <= nowMs)
    // A pass that is disarmed while it runs goes on as one started by hand.
    if (!pass) return void (this.duty = null)
    const duty = (this.duty ??= { pass, run: null, runs: 0, retryAtMs: 0, refusal: null })
    if (nowMs >= pass.losMs) return this.end(duty)
    if (duty.run?.receiving) return
    // One that the radio cannot take must not cost the pass that overlaps it.
    const rival = armed.some((other) => other.aosMs > pass.aosMs && other.aosMs - LEAD_MS <= nowMs)
    if (duty.runs === 0 && duty.refusal && rival) return this.end(duty)
    if (duty.run) {
      // A clean end was the operator's or the stream's own doing.
      if (!(await duty.run.received) || duty.runs >= MOST_RUNS) return this.end(duty)
      duty.run = null
    }
    if (nowMs >= duty.retryAtMs) await this.begin(duty, pass)
  }

  private async begin(duty: ArmedPass, pass: Pass): Promise<void> {
    const byHand = this.receiver.onAir
    try {
      const isKept = byHand?.info.kind === 'live' && !byHand.info.prbs
      duty.run = isKept ? byHand : await this.receiver.startLive({ prbs: false, pass })
      duty.runs++
      duty.run.log('info', `This is the armed pass of ${passName(pass)}; it ends when the satellite sets.`)
    } catch (error) {
      const refusal = messageOf(error)
      if (refusal !== duty.refusal)
        this.events.say('error', `The armed pass cannot start yet, and is tried again. ${refusal}`)
      Object.assign(duty, { refusal, retryAtMs: Date.now() + RETRY_MS })
    }
  }

  private async end({ pass, run, runs, refusal }: ArmedPass): Promise<void> {
    run?.stop()
    if (runs === 0) {
      const cause = refusal ?? 'The station was off, asleep or busy with another pass.'
      this.events.notice(`The armed pass of ${passName(pass)} was missed. ${cause}`)
    }
    await this.schedule.disarm(pass.id)
    this.duty = null
  }
}

// Receives the armed passes unattended: starts a run at each AOS, or as soon after as the radio allows, and stops it
// at LOS. armed-pass-state.ts decides what is due; this file does it.
import { isSamePass, type Pass, type PassPoint } from '../../shared/orbit'
import { messageOf } from '../system/errors'
import { IDLE, nextArmedPassState, type ArmedPassEvent, type ArmedPassState } from './armed-pass-state'
import type { StationEvents } from './events'
import type { Receiver } from './receiver'
import { passName, type Schedule } from './schedule'

/** The operator is told of an armed pass this long before its AOS. */
const ANNOUNCE_LEAD_MS = 120_000

type StateNamed<Name> = Extract<ArmedPassState, { name: Name }>

export class ArmedPassRunner {
  private state = IDLE
  private announced: Pass[] = []
  private currentStep: Promise<void> | null = null

  constructor(
    private readonly events: StationEvents,
    private readonly schedule: Schedule,
    private readonly receiver: Receiver,
    private readonly onPassNear: (pass: Pass) => void,
  ) {}

  /** The satellite track that the rotator should follow: of a pass started by hand, else of the first armed one. */
  get track(): PassPoint[] | null {
    const { state } = this
    const run = this.receiver.radioRun
    const isArmedRun = state.name === 'receiving' && state.run === run
    const byHand = run?.info.kind === 'live' && !isArmedRun && !run.info.simulated
    const armed = this.schedule.armed.find(({ pass }) => state.name === 'idle' || isSamePass(pass, state.pass))
    return (byHand ? run.prediction?.points : null) ?? armed?.points ?? null
  }

  /** To be called a few times a second. A call is skipped while the one before it is still at work. */
  tick(): void {
    this.currentStep ??= this.step(Date.now())
      .catch((error: unknown) => this.events.logMessage('error', messageOf(error)))
      .finally(() => (this.currentStep = null))
  }

  async drain(): Promise<void> {
    await this.currentStep
  }

  private apply(event: ArmedPassEvent): ArmedPassState {
    this.state = nextArmedPassState(this.state, event)
    return this.state
  }

  private async step(nowMs: number): Promise<void> {
    const armed = this.schedule.armed.map(({ pass }) => pass)
    this.announce(armed, nowMs)
    let state = this.apply({ type: 'tick', nowMs, armed })
    if (state.name === 'receiving' && !state.run.receiving) {
      state = this.apply({ type: 'reception-ended', fault: (await state.run.received) !== null })
    }
    if (state.name === 'starting') await this.start(state, armed)
    else if (state.name === 'done' || state.name === 'missed') await this.disarm(state)
  }

  private announce(armed: Pass[], nowMs: number): void {
    const near = armed.filter(({ aosMs, losMs }) => aosMs - ANNOUNCE_LEAD_MS <= nowMs && nowMs < losMs)
    near.filter((pass) => !this.announced.some((earlier) => isSamePass(earlier, pass))).forEach(this.onPassNear)
    this.announced = near
  }

  private async start(state: StateNamed<'starting'>, armed: Pass[]): Promise<void> {
    const pass = armed.find((latest) => isSamePass(latest, state.pass)) ?? state.pass
    const byHand = this.receiver.radioRun
    try {
      // A live run that the operator has already started becomes the armed pass's run.
      const takeOver = byHand?.info.kind === 'live' && !byHand.info.prbs
      const run = takeOver ? byHand : await this.receiver.startLive({ prbs: false, pass })
      this.apply({ type: 'started', run })
      run.log('info', `This is the armed pass of ${passName(pass)}; it ends when the satellite sets.`)
    } catch (cause) {
      const error = messageOf(cause)
      if (error !== state.startError) {
        this.events.logMessage('error', `The armed pass cannot start yet, and is tried again. ${error}`)
      }
      this.apply({ type: 'start-failed', nowMs: Date.now(), error })
    }
  }

  private async disarm(state: StateNamed<'done' | 'missed'>): Promise<void> {
    if (state.name === 'done') state.run?.stop()
    else {
      const cause = state.startError ?? 'The station was off, asleep or busy with another pass.'
      this.events.notice(`The armed pass of ${passName(state.pass)} was missed. ${cause}`)
    }
    await this.schedule.disarm(state.pass.id)
    this.apply({ type: 'disarmed' })
  }
}

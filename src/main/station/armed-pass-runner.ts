// Receives the armed passes unattended: starts a run at each AOS, or as soon after as the radio allows, and stops it
// at LOS. armed-pass-state.ts decides what is due; this file does it. A tick waits for nothing, so a radio or a disk
// that hangs cannot keep a pass from being reported.
import { isSamePass, type Pass, type PassPoint } from '../../shared/orbit'
import { messageOf } from '../system/errors'
import { IDLE, nextArmedPassState, type ArmedPassEvent, type ArmedPassState } from './armed-pass-state'
import { interruptedNotice, missedNotice, type PassRun, passRunOf, shortfallNotice } from './armed-pass-verdict'
import type { StationEvents } from './events'
import type { Run } from './pass/run'
import type { Receiver } from './receiver'
import { passName, type Schedule } from './schedule'

/** The operator is told of an armed pass this long before its AOS. */
const ANNOUNCE_LEAD_MS = 120_000

type StateNamed<Name> = Extract<ArmedPassState, { name: Name }>

export class ArmedPassRunner {
  private state = IDLE
  private announced: Pass[] = []
  /** The runs of the pass whose turn it is. */
  private runs: PassRun[] = []
  /** The state for which a run was last asked of the receiver. */
  private requested: ArmedPassState | null = null
  /** Passes that are over, until the schedule has dropped them. */
  private readonly disarming = new Set<Pass>()

  constructor(
    private readonly events: StationEvents,
    private readonly schedule: Schedule,
    private readonly receiver: Receiver,
    private readonly onPassNear: (pass: Pass) => void,
  ) {}

  /**
   * The satellite track that the rotator should follow: of a pass started by hand until that has set, else of the first
   * armed one.
   */
  get track(): PassPoint[] | null {
    const { state } = this
    const run = this.receiver.radioRun
    const isArmedRun = state.name === 'receiving' && state.run === run
    const byHand = run?.info.kind === 'live' && !isArmedRun && !run.info.simulated ? run.prediction : null
    const armed = this.schedule.armed.find(({ pass }) => state.name === 'idle' || isSamePass(pass, state.pass))
    return byHand && (!armed || Date.now() < byHand.pass.losMs) ? byHand.points : (armed?.points ?? null)
  }

  /** To be called a few times a second. */
  tick(): void {
    const nowMs = Date.now()
    const armed = this.schedule.armed
      .map(({ pass }) => pass)
      .filter((pass) => ![...this.disarming].some((over) => isSamePass(over, pass)))
    this.announce(armed, nowMs)
    const before = this.state
    if (before.name === 'idle') this.runs = []
    const state = this.apply({ type: 'tick', nowMs, armed })
    if (state.name === 'idle' || state === this.requested) return
    const pass = armed.find((latest) => isSamePass(latest, state.pass)) ?? state.pass
    const firstFolder = this.schedule.firstFolderOf(pass)
    if (state.name === 'starting') void this.start(state, pass)
    else if (state.name === 'missed' && firstFolder !== null)
      this.conclude(pass, interruptedNotice(pass, firstFolder, state.startError))
    else if (state.name === 'missed')
      this.conclude(pass, missedNotice(pass, state.startError, before === this.requested))
    else if (state.name === 'done') {
      // The verdict comes first, because stopping a run replaces its diagnosis.
      const notice = shortfallNotice(pass, this.runs, nowMs, firstFolder)
      state.run?.stop()
      this.conclude(pass, notice)
    }
  }

  private apply(event: ArmedPassEvent): ArmedPassState {
    this.state = nextArmedPassState(this.state, event)
    return this.state
  }

  private announce(armed: Pass[], nowMs: number): void {
    const near = armed.filter(({ aosMs, losMs }) => aosMs - ANNOUNCE_LEAD_MS <= nowMs && nowMs < losMs)
    near.filter((pass) => !this.announced.some((earlier) => isSamePass(earlier, pass))).forEach(this.onPassNear)
    this.announced = near
  }

  /** Never rejects. While the radio opens, the pass may set or be disarmed: the state is then no longer `state`. */
  private async start(state: StateNamed<'starting'>, pass: Pass): Promise<void> {
    this.requested = state
    try {
      const run = await this.receiver.receivePass(pass, () => this.state === state)
      if (this.state === state) this.follow(run, pass)
      else if (Date.now() >= pass.losMs) run.stop()
    } catch (cause) {
      if (this.state !== state) return
      const error = messageOf(cause)
      if (error !== state.startError) {
        this.events.logMessage('error', `The armed pass cannot start yet, and is tried again. ${error}`)
      }
      this.apply({ type: 'start-failed', nowMs: Date.now(), error })
    }
  }

  private follow(run: Run, pass: Pass): void {
    this.runs.push(passRunOf(run))
    if (run.info.passId !== null) this.schedule.noteRun(pass, run.info.passId)
    const receiving = this.apply({ type: 'started', run })
    run.log('info', `This is the armed pass of ${passName(pass)}; it ends when the satellite sets.`)
    void run.received.then((failure) => {
      if (this.state === receiving) this.apply({ type: 'reception-ended', fault: failure !== null })
    })
  }

  private conclude(pass: Pass, notice: string | null): void {
    this.disarming.add(pass)
    this.apply({ type: 'disarmed' })
    void this.schedule.conclude(pass.id, notice).finally(() => this.disarming.delete(pass))
  }
}

// The station's pointing: peaks on the passes that the rotator follows, fits the model to what they and the Sun have
// shown, and puts it in force when the operator asks.
import type { SunMeasurement } from '../../../shared/commissioning'
import type { PassPoint } from '../../../shared/orbit'
import type {
  PointingObservation,
  PointingReport,
  RehearsedPass,
  RehearsedPassRequest,
} from '../../../shared/pointing-model'
import type { Rehearsal } from '../../commissioning/rehearsal'
import { settingsFor } from '../../pointing/adopt-model'
import { fitPointingModel } from '../../pointing/model-fit'
import { sunObservations } from '../../pointing/sun-observations'
import type { Rotator } from '../../rotator/controller'
import { messageOf } from '../../system/errors'
import type { StationEvents } from '../events'
import type { Run } from '../pass/run'
import type { SettingsStore } from '../settings-store'
import { MOST_OBSERVATIONS, ObservationStore } from './observation-store'
import { beamwidthInForce, PassPeaking } from './pass-peaking'
import { rehearsePass } from './rehearsed-pass'

interface PointingDependencies {
  folder: string
  rotator: Rotator
  rehearsal: Rehearsal
  measurements(): SunMeasurement[]
  radioRun(): Run | null
}

export class PointingService {
  private readonly store: ObservationStore
  private readonly peaking: PassPeaking
  private rehearsed: PointingObservation[] = []

  constructor(
    private readonly events: StationEvents,
    private readonly settings: SettingsStore,
    private readonly dependencies: PointingDependencies,
  ) {
    this.store = new ObservationStore(dependencies.folder)
    this.peaking = new PassPeaking(dependencies.rotator, {
      log: (text) => (dependencies.radioRun()?.log ?? events.logMessage.bind(events))('info', text),
      onObservations: (observations) => void this.keep(observations),
    })
  }

  /** To be called a few times a second, with the track that the rotator follows. */
  tick(track: PassPoint[] | null): void {
    const { rotator: settings, dish } = this.settings.now
    const beamwidthDeg = beamwidthInForce(dish, this.dependencies.measurements())
    const isAhead = track && Date.now() <= (track.at(-1)?.timeMs ?? 0)
    this.peaking.update(isAhead ? { track, settings, beamwidthDeg } : null, this.dependencies.radioRun())
  }

  /** What a rehearsal has observed is never mixed with what the real dish has. */
  async report(rehearsal: boolean): Promise<PointingReport> {
    const { since, observations } = rehearsal ? { since: null, observations: this.rehearsed } : await this.store.read()
    const { rotator, dish } = rehearsal ? this.dependencies.rehearsal.settings : this.settings.now
    const measurements = this.dependencies.measurements().filter(({ simulated }) => simulated === rehearsal)
    const counted = [...sunObservations(measurements), ...observations].filter(
      ({ timeMs }) => since === null || timeMs >= Date.parse(since),
    )
    return {
      fit: fitPointingModel(counted),
      inForce: rotator,
      since,
      beamwidthDeg: beamwidthInForce(dish, measurements),
    }
  }

  async adopt(inRehearsal: boolean): Promise<void> {
    const { fit } = await this.report(inRehearsal)
    const { rehearsal } = this.dependencies
    if (inRehearsal)
      rehearsal.settings = { ...rehearsal.settings, rotator: settingsFor(fit, rehearsal.settings.rotator) }
    else {
      await this.settings.change(({ rotator }) => ({ rotator: settingsFor(fit, rotator) }))
      this.events.logMessage('info', 'The dish is now steered by the fitted pointing model.')
    }
    this.events.changed('pointing')
  }

  async rehearsePass(request: RehearsedPassRequest): Promise<RehearsedPass> {
    const { result, observations } = await rehearsePass(request, this.dependencies.rehearsal.settings)
    this.rehearsed = [...this.rehearsed, ...observations].slice(-MOST_OBSERVATIONS)
    this.events.changed('pointing')
    return result
  }

  /** Leaves all observations so far out of the fit, or takes them in again. None is deleted. */
  async startAfresh(afresh: boolean): Promise<void> {
    await this.store.countSince(afresh ? new Date().toISOString() : null)
    this.events.changed('pointing')
  }

  /** What a pass under way has shown is kept. */
  async close(): Promise<void> {
    this.peaking.update(null, null)
    await this.store.drain()
  }

  private async keep(observations: PointingObservation[]): Promise<void> {
    try {
      await this.store.add(observations)
      this.events.changed('pointing')
    } catch (error) {
      this.events.notice(`What the pass showed of the pointing could not be stored. ${messageOf(error)}`)
    }
  }
}

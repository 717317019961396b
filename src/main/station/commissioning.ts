// Runs measurements on the Sun for the console, one at a time, on the station's equipment or on a rehearsal's. A pass
// that needs the radio or the rotator always comes first.
import type { SunMeasurement } from '../../shared/commissioning'
import { beamwidthOf } from '../../shared/dish'
import type { Pass } from '../../shared/orbit'
import type { Pointing } from '../../shared/rotator'
import type { Adoption, SunRequest, SunSession } from '../../shared/sun-session'
import { adopt } from '../commissioning/adopt'
import { HandMeasurement } from '../commissioning/by-hand'
import { checkSunIsUp } from '../commissioning/checks'
import { REAL_CLOCK } from '../commissioning/clock'
import { withRadiometer } from '../commissioning/live-radiometer'
import { Rehearsal } from '../commissioning/rehearsal'
import type { SimulatedStation } from '../commissioning/simulated-station'
import type { SunEquipment } from '../commissioning/sun-probe'
import { scanSun } from '../commissioning/sun-scan'
import type { Rotator } from '../rotator/controller'
import { InputError, messageOf } from '../system/errors'
import type { SunMeasurementStore } from './commissioning-store'
import type { StationEvents } from './events'
import type { RadioPresence } from './radio-presence'
import type { SettingsStore } from './settings-store'

interface CommissioningDependencies {
  store: SunMeasurementStore
  radio: RadioPresence
  rotator: Rotator
  nextArmed(): Pass | undefined
}

interface Running {
  stop: AbortController
  ended: Promise<void>
  hand?: HandMeasurement
  simulated?: SimulatedStation
  isMarking?: boolean
}

const METER_EVERY_MS = 100
/** The dish sets off for an armed pass early enough to turn this far, and this much earlier still. */
const PASS_LEAD = { turnDeg: 720, ms: 60_000 }
const LONGEST_SCAN_MS = 300_000
const BY_OPERATOR = new InputError('The measurement was stopped.')

export class Commissioning {
  /** The latest. It stays on the console's screen after it has ended. */
  session: SunSession | null = null
  readonly rehearsal = new Rehearsal()
  private running: Running | null = null

  constructor(
    private readonly events: StationEvents,
    private readonly settings: SettingsStore,
    private readonly dependencies: CommissioningDependencies,
  ) {}

  /** Whether the real radio, and perhaps the real rotator, is in use for the Sun. */
  get usesEquipment(): boolean {
    return this.running !== null && this.session?.rehearsal === false
  }

  /** Returns at once; the session tells the outcome. Throws if it cannot begin. */
  start(request: SunRequest): void {
    if (this.running) throw new InputError('A measurement on the Sun is under way. Stop it first.')
    const { method, rehearsal } = request
    const work = rehearsal ? (running: Running) => this.rehearse(request, running) : this.prepare(request)
    this.session = { method, rehearsal, status: 'running', problem: null, scan: null, hand: null, result: null }
    const running: Running = { stop: new AbortController(), ended: Promise.resolve() }
    this.running = running
    running.ended = work(running).then(
      () => this.end(running, null),
      (error: unknown) => this.end(running, error),
    )
    this.events.changed()
  }

  /** Waits until radio and rotator are free. A `cause` is shown to the operator. */
  async stop(cause?: string): Promise<void> {
    this.running?.stop.abort(cause ? new InputError(cause) : BY_OPERATOR)
    await this.running?.ended
  }

  /** To be called before anything else gives the rotator an order. */
  async yieldRotator(cause: string): Promise<void> {
    if (this.usesEquipment && this.session?.method === 'scan') await this.stop(cause)
  }

  /** To be called a few times a second. */
  tick(): void {
    const pass = this.passWithin(0)
    if (pass) void this.yieldRotator(`The measurement was stopped for the armed pass of ${pass.satellite}.`)
  }

  async mark(on: boolean): Promise<void> {
    const { running } = this
    if (!running?.hand) throw new InputError('The noise meter is not running. Start it first.')
    if (running.isMarking) throw new InputError('A reading is being taken. Hold the dish still until it is done.')
    running.isMarking = true
    const result = await running.hand.mark(on).finally(() => (running.isMarking = false))
    if (!result) return
    // Each further reading refines the session's one result.
    const earlier = this.session?.result
    await this.keep(result, earlier?.time)
  }

  /** Turns the dish of a rehearsal by hand. */
  nudge(by: Pointing): void {
    const { hand, simulated } = this.running ?? {}
    if (!hand || !simulated) throw new InputError('Only the dish of a rehearsal by hand can be turned from here.')
    const { azimuthDeg, elevationDeg } = simulated.goal
    simulated.goal = { azimuthDeg: azimuthDeg + by.azimuthDeg, elevationDeg: elevationDeg + by.elevationDeg }
  }

  async adopt(time: string): Promise<Adoption> {
    const measurement = this.dependencies.store.all.find((kept) => kept.time === time)
    if (!measurement) throw new InputError('That measurement is no longer kept.')
    if (measurement.simulated) {
      const { sections, adoption } = adopt(measurement, this.rehearsal.settings)
      this.rehearsal.settings = sections
      return adoption
    }
    await this.yieldRotator('The measurement was stopped, because another was adopted meanwhile.')
    const { adoption } = adopt(measurement, this.settings.now)
    await this.settings.change((now) => adopt(measurement, now).sections)
    this.events.logMessage(
      'info',
      `Adopted the measurement on the Sun of ${time}: G/T ${adoption.gOverTDbK} dB/K at 5°.`,
    )
    return adoption
  }

  private passWithin(ms: number): Pass | undefined {
    const pass = this.dependencies.nextArmed()
    const leadMs = PASS_LEAD.ms + (1000 * PASS_LEAD.turnDeg) / this.settings.now.rotator.slewDegPerS
    return pass && pass.aosMs - leadMs < Date.now() + ms ? pass : undefined
  }

  /** Checks that the real station can measure, and gives the work. */
  private prepare(request: SunRequest): (running: Running) => Promise<void> {
    const settings = this.settings.now
    const { location } = settings
    const { radio, rotator } = this.dependencies
    if (!location) throw new InputError('The station has no location yet. Set it under Station.')
    checkSunIsUp(location, Date.now())
    radio.checkIsFree()
    if (request.method === 'scan') {
      if (!settings.rotator.enabled)
        throw new InputError('The rotator is switched off. Switch it on under Station, or measure by hand.')
      const pass = this.passWithin(LONGEST_SCAN_MS)
      if (pass) throw new InputError(`The armed pass of ${pass.satellite} needs the dish soon. Measure after it.`)
    }
    const { azimuthOffsetDeg } = settings.rotator
    const equipment = {
      rotator,
      location,
      azimuthOffsetDeg,
      clock: REAL_CLOCK,
      beamwidthDeg: beamwidthOf(settings.dish),
    }
    return (running) =>
      radio.lend('a measurement on the Sun', running.stop, () =>
        withRadiometer(
          settings,
          ({ level, text }) => this.events.logMessage(level, text),
          (radiometer) => this.measure(request, { ...equipment, radiometer }, running),
        ),
      )
  }

  private async rehearse(request: SunRequest, running: Running): Promise<void> {
    const { settings } = this.rehearsal
    const { station, clock, location } = this.rehearsal.open(request)
    running.simulated = station
    const rotator = station.rotator({ ...settings.rotator, enabled: request.method === 'scan' })
    const equipment = {
      rotator,
      location,
      clock,
      radiometer: station.radiometer,
      beamwidthDeg: beamwidthOf(settings.dish),
    }
    try {
      await this.measure(request, { ...equipment, azimuthOffsetDeg: settings.rotator.azimuthOffsetDeg }, running)
    } finally {
      await Promise.all([rotator.close(), station.close()])
    }
  }

  private async measure(request: SunRequest, equipment: SunEquipment, running: Running): Promise<void> {
    const { signal: stopped } = running.stop
    const common = { ...equipment, flux: request.flux, simulated: request.rehearsal, stopped }
    if (request.method === 'scan')
      return this.keep(await scanSun({ ...common, onProgress: (scan) => this.update({ scan }) }))
    const hand = (running.hand = new HandMeasurement(common))
    while (!stopped.aborted) {
      if (equipment.radiometer.failure) throw equipment.radiometer.failure
      this.update({ hand: { ...hand.progress, scales: running.simulated?.axes ?? null } })
      await REAL_CLOCK.pause(METER_EVERY_MS)
    }
    if (stopped.reason !== BY_OPERATOR) throw stopped.reason
  }

  private async keep(result: SunMeasurement, replacedTime?: string): Promise<void> {
    this.update({ result })
    await this.dependencies.store.add(result, replacedTime).catch((error: unknown) => {
      this.events.notice(`The measurement on the Sun could not be stored. ${messageOf(error)}`)
    })
  }

  private end({ stop: { signal } }: Running, error: unknown): void {
    this.running = null
    if (error === null) return this.update({ status: 'done' })
    const problem = signal.reason === BY_OPERATOR ? null : messageOf(signal.reason ?? error)
    if (problem) this.events.logMessage('warning', problem)
    this.update({ status: signal.aborted ? 'stopped' : 'failed', problem })
  }

  private update(change: Partial<SunSession>): void {
    this.session &&= { ...this.session, ...change }
    this.events.changed()
  }
}

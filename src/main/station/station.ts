// The station that the desktop program and the server both run. It owns the settings, schedule, receiver, rotator and
// archive, drives their timers, and reports their state.
import { mkdir } from 'node:fs/promises'
import { isDeepStrictEqual } from 'node:util'
import type { Pass, PassPoint } from '../../shared/orbit'
import { passTimeText } from '../../shared/pass-time'
import type { Settings } from '../../shared/settings'
import { cataloguedFleet, setFleetEntries } from '../../shared/spacecraft'
import type { CheckItem, RadioState, StationState } from '../../shared/state'
import { packageFacts } from '../system/package'
import { Rotator } from '../rotator/controller'
import { onNewWarning } from '../rotator/new-warnings'
import { RECORDING_RESERVE_BYTES } from '../sources/recorder'
import { InputError, messageOf } from '../system/errors'
import { Archive } from './archive/archive'
import { ArmedPassRunner } from './armed-pass-runner'
import type { KeepAwake } from './keep-awake'
import { StationEvents } from './events'
import { checkList, diskState } from './check-list'
import { Commissioning } from './commissioning'
import { SunMeasurementStore } from './commissioning-store'
import { explainWriting } from './disk'
import { Folders } from './folders'
import { orbitsFolder } from './home'
import { lockFolder } from './folder-lock'
import { mergeInArchive } from './merge/in-archive'
import { OrbitService } from './orbits/service'
import { finishPass } from './pass/finish'
import type { OrbitsAt } from './pass/predicted-pass'
import { PointingService } from './pointing/service'
import { RadioPresence } from './radio-presence'
import { Receiver } from './receiver'
import { passName, Schedule } from './schedule'
import { loadSettings } from './settings-file'
import { SettingsStore } from './settings-store'

const TICK_MS = 250
const DISK_EVERY_MS = 2000
const PREDICT_EVERY_MS = 3_600_000
/** A start by hand this long before a rise is taken to be for that pass. */
const IMMINENT_MS = 15 * 60_000
const UNFINISHED_NOTICE =
  'An interrupted pass is in the archive. What was received is kept; "Finish" there makes the products.'

const HALTED_NOTICE =
  'Orbit data is no longer downloaded: the server did not give it. Its answer, and "Download now", are under Station.'

export interface StationOptions {
  folder: string
  keepAwake: KeepAwake
}

export class Station {
  readonly folders: Folders
  readonly archive: Archive
  readonly radio: RadioPresence
  readonly rotator: Rotator
  readonly pointing: PointingService
  readonly schedule: Schedule
  readonly receiver: Receiver
  readonly sunMeasurements: SunMeasurementStore
  readonly commissioning: Commissioning
  /** Called two minutes before an armed pass. */
  onPassNear: (title: string, body: string) => void = () => {}
  private readonly armedPasses: ArmedPassRunner
  private readonly pendingWork = new Set<Promise<unknown>>()
  private timers: NodeJS.Timeout[] = []
  private lastState: StationState | null = null
  private followed: PassPoint[] | null = null
  private allowSleep: (() => void) | null = null
  private downloadsHalted = false
  private closing: Promise<void> | null = null

  private constructor(
    private readonly options: StationOptions,
    readonly events: StationEvents,
    readonly settings: SettingsStore,
    readonly orbits: OrbitService,
    private readonly unlock: () => void,
  ) {
    this.folders = new Folders(events, settings, options.folder)
    this.archive = new Archive(this.folders.paths.archive)
    this.radio = new RadioPresence(events, settings, () => this.orbitsChanged())
    this.sunMeasurements = new SunMeasurementStore(options.folder, () => events.changed())
    const logRotator = onNewWarning((text) => events.logMessage('warning', text))
    this.rotator = new Rotator(settings.now.rotator, (state) => {
      logRotator(state)
      events.changed()
    })
    this.schedule = new Schedule(events, settings, orbits, options.folder, () => this.maxSampleRateHz)
    const { archive, radio, orbitsAt } = this
    this.receiver = new Receiver(events, settings, {
      archive,
      radio,
      orbitsAt,
      updateKeepAwake: () => this.updateKeepAwake(),
      imminentPass: () => this.imminentPass,
    })
    this.commissioning = new Commissioning(events, settings, {
      ...{ radio, store: this.sunMeasurements, rotator: this.rotator },
      nextArmed: () => this.schedule.armed[0]?.pass,
    })
    this.armedPasses = new ArmedPassRunner(events, this.schedule, this.receiver, (pass) => this.announce(pass))
    this.pointing = new PointingService(events, settings, {
      folder: options.folder,
      rotator: this.rotator,
      rehearsal: this.commissioning.rehearsal,
      measurements: () => this.sunMeasurements.all,
      radioRun: () => this.receiver.radioRun,
    })
    settings.onChange = (before) => this.applySettings(before)
  }

  /** Rejects if another process has the folder, or if its files are of a newer release. */
  static async open(options: StationOptions): Promise<Station> {
    const { folder } = options
    const held = (pid: number): Error =>
      new InputError(
        `HRD Station is already running on ${folder}, as process ${pid}. Use that one, or set HRD_HOME to another folder.`,
      )
    let unlock = (): void => {}
    let station: Station | undefined
    try {
      await mkdir(folder, { recursive: true })
      unlock = lockFolder(folder, held)
      const events = new StationEvents()
      const settings = new SettingsStore(folder, await loadSettings(folder, (text) => events.notice(text)))
      setFleetEntries(settings.now.spacecraft)
      const orbits = await OrbitService.open(orbitsFolder(folder), settings.now, () => station?.orbitsChanged())
      station = new Station(options, events, settings, orbits, unlock)
      await station.begin()
      return station
    } catch (error) {
      await station?.close()
      unlock()
      throw explainWriting(error, folder)
    }
  }

  get folder(): string {
    return this.options.folder
  }

  /** The state that consoles show. The same object is returned for as long as nothing in it has changed. */
  get state(): StationState {
    const state: StationState = {
      version: packageFacts.version,
      nowMs: 0,
      folders: this.folders.paths,
      radio: this.radioState,
      rotator: this.rotator.state,
      commissioning: { measurements: this.sunMeasurements.all },
      disk: diskState(this.settings.now, this.folders.freeBytes, RECORDING_RESERVE_BYTES),
      orbits: this.orbits.status(),
      nextPass: this.schedule.next,
      armed: this.schedule.armed.map(({ pass }) => pass),
      notices: this.events.notices,
      revisions: this.events.revisions,
    }
    if (!this.lastState || !isDeepStrictEqual(state, this.lastState)) this.lastState = state
    return this.lastState
  }

  /** A warning of what closing the station now would interrupt, or null. */
  get closeWarning(): string | null {
    const { run } = this.receiver
    if (run?.receiving && run.info.kind !== 'watch')
      return 'A pass is running. It will be stopped, and what was received is kept.'
    const [first] = this.schedule.armed
    return first ? `The pass of ${passName(first.pass)} is armed, and is received only while the station runs.` : null
  }

  async checkList(passId: string | null): Promise<CheckItem[]> {
    const pass = passId === null ? this.imminentPass : (await this.schedule.detail(passId)).pass
    await this.folders.measure()
    const { radio, orbits, rotator } = this.state
    return checkList({
      settings: this.settings.now,
      pass,
      radio,
      maxSampleRateHz: this.maxSampleRateHz,
      freeBytes: this.folders.freeBytes,
      orbits,
      rotator,
    })
  }

  async finishPass(id: string): Promise<void> {
    const { events, orbitsAt } = this
    const folder = await this.archive.folderOf(id)
    let begun = false
    const onTelemetry = (): void => {
      if (!begun) events.changed('archive')
      begun = true
    }
    const options = { orbitsAt, onTelemetry, valueFiles: this.settings.now.products }
    const report = await this.finishBeforeClose(finishPass(folder, options)).finally(() => events.changed('archive'))
    events.logMessage('info', `Finished ${id}. ${report.summary}`)
    await this.reviewUnfinished(false)
  }

  mergePasses(ids: string[]): Promise<string> {
    return this.finishBeforeClose(
      mergeInArchive(ids, this.archive, this.events, this.orbitsAt, this.settings.now.products),
    )
  }

  async deletePass(id: string): Promise<void> {
    await this.finishBeforeClose(this.archive.delete(id)).finally(() => this.events.changed('archive'))
    this.events.logMessage('info', `Deleted ${id}.`)
    await this.reviewUnfinished(false)
  }

  /** Ends the run, and waits until all that it received is on disk. Armed passes stay armed for the next start. */
  close(): Promise<void> {
    return (this.closing ??= this.shutDown())
  }

  private readonly orbitsAt: OrbitsAt = async (timeMs) =>
    (await Promise.all(cataloguedFleet().map(({ noradId }) => this.orbits.orbitAt(noradId, timeMs)))).filter(
      (choice) => choice !== null,
    )

  private get maxSampleRateHz(): number | null {
    return this.radio.device?.maxSampleRateHz ?? null
  }

  private get imminentPass(): Pass | null {
    const { next } = this.schedule
    return next && next.aosMs - Date.now() < IMMINENT_MS ? next : null
  }

  private get radioState(): RadioState {
    const run = this.receiver.radioRun
    if (!run && this.commissioning.usesEquipment) return { ...this.radio.state, status: 'streaming', problem: null }
    if (!run) return this.radio.state
    const problem = run.info.phase === 'waiting-for-radio' ? run.telemetry.diagnosis.text : null
    return { status: problem ? 'fault' : 'streaming', label: run.info.source, problem }
  }

  private async begin(): Promise<void> {
    await Promise.all([this.folders.make(), this.schedule.load()])
    const loadMeasurements = (): Promise<void> => this.sunMeasurements.load((text) => this.events.notice(text))
    await loadMeasurements()
    this.timers = [
      setInterval(() => void loadMeasurements(), DISK_EVERY_MS),
      setInterval(() => this.tick(), TICK_MS),
      setInterval(() => void this.folders.measure(), DISK_EVERY_MS),
      setInterval(() => void this.schedule.refresh(), PREDICT_EVERY_MS),
    ]
    this.reviewDownloads()
    void this.radio.scan()
    void this.finishBeforeClose(this.reviewUnfinished(true))
  }

  /** The notice of interrupted passes is raised at start-up, and dismissed once the last is finished or deleted. */
  private async reviewUnfinished(atStart: boolean): Promise<void> {
    try {
      const some = (await this.archive.list()).some(({ state, outcome }) => outcome && state === 'unfinished')
      if (!some) this.events.dismiss(UNFINISHED_NOTICE)
      else if (atStart) this.events.notice(UNFINISHED_NOTICE)
    } catch (error) {
      this.events.notice(messageOf(error))
    }
  }

  private tick(): void {
    this.commissioning.tick()
    this.armedPasses.tick()
    const { track } = this.armedPasses
    if (track !== this.followed) this.rotator.follow((this.followed = track))
    this.pointing.tick(track)
    this.updateKeepAwake()
    this.events.changed()
  }

  /** Keeps the computer awake during a run, and also while a pass is armed, which it would otherwise sleep through. */
  private updateKeepAwake(): void {
    this.stayAwake(this.schedule.armed.length > 0 || this.receiver.isBusy || this.commissioning.usesEquipment)
  }

  private stayAwake(needed: boolean): void {
    if (needed) this.allowSleep ??= this.options.keepAwake()
    else {
      this.allowSleep?.()
      this.allowSleep = null
    }
  }

  private announce(pass: Pass): void {
    const rise = `${passTimeText(pass.aosMs).slice(11)} UTC`
    const body = `It rises at ${rise} and peaks at ${pass.maxElevationDeg.toFixed(0)}°.`
    const title = `${pass.satellite} is coming`
    this.events.logMessage('info', `${title}. ${body}`)
    this.onPassNear(title, body)
  }

  private reviewDownloads(): void {
    const { halted } = this.orbits.status().download
    if (halted === this.downloadsHalted) return
    this.downloadsHalted = halted
    if (halted) this.events.notice(HALTED_NOTICE)
    else this.events.dismiss(HALTED_NOTICE)
  }

  private orbitsChanged(): void {
    this.reviewDownloads()
    if (!this.closing) void this.schedule.refresh().then(() => this.events.changed('schedule'))
  }

  private applySettings(before: Settings): void {
    const { now } = this.settings
    const { location, mask, dish, orbitSources, outages } = now
    const differs = (section: keyof Settings): boolean => !isDeepStrictEqual(now[section], before[section])
    if (differs('spacecraft')) {
      setFleetEntries(now.spacecraft)
      void this.orbits.fleetChanged()
    }
    this.orbits.configure({ location, mask, dish, orbitSources, outages })
    if (differs('rotator')) {
      void this.commissioning.yieldRotator("The measurement was stopped, because the rotator's settings changed.")
      this.rotator.configure(now.rotator)
    }
    if (differs('radio') || differs('showRetired')) this.orbitsChanged()
    if (now.radio.source !== before.radio.source) void this.radio.scan()
    if (differs('folders')) {
      this.archive.folder = this.folders.paths.archive
      void this.folders.make()
    }
    this.events.changed(differs('folders') ? 'archive' : undefined)
  }

  /** Registers work that `close` must wait for. */
  private finishBeforeClose<Result>(work: Promise<Result>): Promise<Result> {
    this.pendingWork.add(work)
    return work.finally(() => this.pendingWork.delete(work))
  }

  private async shutDown(): Promise<void> {
    this.timers.forEach(clearInterval)
    await Promise.allSettled([
      this.pointing.close(),
      this.receiver.close(),
      this.commissioning.stop(),
      ...this.pendingWork,
    ])
    await Promise.allSettled([this.schedule.drain(), this.settings.drain(), this.sunMeasurements.drain()])
    await Promise.allSettled([this.rotator.close(), this.radio.close(), this.orbits.close()])
    this.stayAwake(false)
    this.unlock()
  }
}

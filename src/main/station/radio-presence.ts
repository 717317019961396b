// Keeps track of which radios are plugged in, and of who has the radio: a scan, a run, or a test or measurement that
// has it on loan. A scan opens every radio for a moment, so none is made during the others.
import type { LinkId } from '../../shared/links'
import type { DeviceList, RadioDevice } from '../../shared/radio'
import { deviceFor } from '../../shared/radio-choice'
import { isRadioKind, RADIO_KINDS } from '../../shared/radio-kinds'
import { RADIO_TEST_SECONDS, type RadioTestResult } from '../../shared/radio-test'
import { parseSourceAddress } from '../../shared/source-address'
import type { RadioState } from '../../shared/state'
import { listDevices, watchDevices } from '../sources/devices'
import { testRadio } from '../sources/radio-test/run'
import { InputError, messageOf } from '../system/errors'
import type { StationEvents } from './events'
import type { SettingsStore } from './settings-store'

const STREAM_LABELS = { stdin: 'Standard input', tcp: 'TCP stream', vita49: 'VITA-49 stream', fifo: 'FIFO' }

export class RadioPresence {
  private list: DeviceList | null = null
  private scanning: Promise<void> | null = null
  private loan: { purpose: string; stop: AbortController; ended: Promise<unknown> } | null = null
  private inUse = false
  private scanDeferred = false
  private readonly endWatch = watchDevices(() => void this.scan())

  constructor(
    private readonly events: StationEvents,
    private readonly settings: SettingsStore,
    /** Called when the highest sample rate of the chosen radio changes. */
    private readonly onMaxRateChange: () => void,
  ) {}

  /** The state of the chosen radio. It applies only while no run is using the radio. */
  get state(): RadioState {
    const { source } = this.settings.now.radio
    const kind = parseSourceAddress(source)?.kind ?? 'fifo'
    if (kind === 'demo') return { status: 'ready', label: 'Simulated radio', problem: null }
    if (!isRadioKind(kind)) return { status: 'unknown', label: STREAM_LABELS[kind], problem: null }
    const { label } = RADIO_KINDS[kind]
    if (!this.list) return { status: 'unknown', label, problem: null }
    const device = deviceFor(source, this.list)
    if (device) return { status: device.problem ? 'fault' : 'ready', label: device.label, problem: device.problem }
    const driver = this.list.drivers.find(({ name }) => name === kind)
    const problem =
      driver?.available === false ? driver.detail : `No ${label} is found. Plug it in, or choose another radio.`
    return { status: 'absent', label, problem }
  }

  get device(): RadioDevice | null {
    return this.list && deviceFor(this.settings.now.radio.source, this.list)
  }

  async devices(): Promise<DeviceList> {
    await this.scan()
    return this.list ?? { devices: [], drivers: [] }
  }

  /** Tests the chosen radio. A run that needs the radio stops the test. */
  async test(link: LinkId | null): Promise<RadioTestResult> {
    const { events } = this
    const { radio, converter } = this.settings.now
    const stop = new AbortController()
    const result = await this.lend('the radio test', stop, () =>
      testRadio({
        ...{ radio, converter, link, seconds: RADIO_TEST_SECONDS, stopped: stop.signal },
        onNote: ({ level, text }) => events.logMessage(level, text),
      }),
    )
    events.logMessage(result.holds ? 'info' : 'warning', result.summary)
    return result
  }

  checkIsFree(): void {
    if (this.inUse) throw new InputError('The radio is in use. Stop the pass or the watch first.')
    if (this.loan) throw new InputError(`The radio is in use already, for ${this.loan.purpose}.`)
  }

  /** Lets `use` have the radio until it ends. A run that needs the radio aborts `stop`, and waits for that end. */
  async lend<Result>(purpose: string, stop: AbortController, use: () => Promise<Result>): Promise<Result> {
    this.checkIsFree()
    const used = Promise.resolve(this.scanning).then(use)
    this.loan = { purpose, stop, ended: used.catch(() => {}) }
    try {
      return await used
    } finally {
      this.loan = null
      if (this.scanDeferred) void this.scan()
    }
  }

  /** Ends a loan, waits for that and for a scan in progress to end, and puts off further scans until `release`. */
  async claim(): Promise<void> {
    this.inUse = true
    this.loan?.stop.abort(new InputError(`The station needed the radio, so ${this.loan.purpose} was stopped.`))
    await Promise.all([this.scanning, this.loan?.ended])
  }

  release(): void {
    this.inUse = false
    if (this.scanDeferred) void this.scan()
  }

  async close(): Promise<void> {
    this.scanDeferred = false
    await Promise.all([this.claim(), this.endWatch()])
  }

  /** Lists the radios again, now or at `release`. Never rejects. */
  async scan(): Promise<void> {
    this.scanDeferred = this.inUse || this.loan !== null
    if (this.scanDeferred) return
    await (this.scanning ??= listDevices()
      .then((list) => {
        const same = JSON.stringify(list) === JSON.stringify(this.list)
        const topRateHz = this.device?.maxSampleRateHz
        this.list = list
        if (this.device?.maxSampleRateHz !== topRateHz) this.onMaxRateChange()
        if (!same) this.events.changed('devices')
      })
      .catch((error: unknown) => this.events.logMessage('error', `Looking for radios failed: ${messageOf(error)}`))
      .finally(() => (this.scanning = null)))
  }
}

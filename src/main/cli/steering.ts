// Steers the rotator for `hrd receive`, from one pass of a satellite to the next. Whatever goes wrong here becomes a
// warning, and reception goes on.
import type { LogEntry } from '../../shared/history'
import type { OrbitSettings, PassPoint } from '../../shared/orbit'
import type { RotatorSettings } from '../../shared/rotator'
import type { CataloguedSpacecraft } from '../../shared/spacecraft'
import { Rotator } from '../rotator/controller'
import { onNewWarning } from '../rotator/new-warnings'
import { SunMeasurementStore } from '../station/commissioning-store'
import { stationFolder } from '../station/home'
import { findPredictedPass, type OrbitsAt } from '../station/pass/predicted-pass'
import type { Run } from '../station/pass/run'
import { beamwidthInForce, PassPeaking } from '../station/pointing/pass-peaking'
import { messageOf } from '../system/errors'
import { pause } from '../system/pause'
import { iso, printNote } from './output'

const SEARCH_MS = 24 * 3_600_000
const POLL_MS = 250

export class TerminalSteering {
  private run: Run | null = null
  private readonly ending = new AbortController()
  private running: Promise<void> = Promise.resolve()

  constructor(
    private readonly settings: RotatorSettings,
    private readonly satellite: CataloguedSpacecraft,
    private readonly site: OrbitSettings,
    private readonly orbitsAt: OrbitsAt,
  ) {}

  /** To be called before the source is opened, which may take long while the dish has far to go. */
  start(): void {
    this.running = this.steer().catch((error: unknown) =>
      this.log('warning', `The rotator is no longer steered: ${messageOf(error)}`),
    )
  }

  /** From now on messages go into this run's log, and steering ends when it stops receiving. */
  accompany(run: Run): void {
    this.run = run
  }

  async close(): Promise<void> {
    this.ending.abort()
    await this.running
  }

  private get isWanted(): boolean {
    return !this.ending.signal.aborted && (this.run?.receiving ?? true)
  }

  private log(level: LogEntry['level'], text: string): void {
    if (this.run?.receiving) this.run.log(level, text)
    else printNote({ level, text })
  }

  private async steer(): Promise<void> {
    const passOnWarnings = onNewWarning((text) => this.log('warning', text))
    const { settings } = this
    const beamwidthDeg = await this.beamwidthDeg()
    const rotator = new Rotator(settings, (state) => {
      const lostS = state.activity === 'positioning' || state.activity === 'tracking' ? state.plan?.secondsOffTarget : 0
      const planned = lostS ? [`The rotator's range and speed leave it off the satellite for ${lostS} s.`] : []
      passOnWarnings({ ...state, warnings: [...state.warnings, ...planned] })
    })
    const peaking = new PassPeaking(rotator, { log: (text) => this.log('info', text) })
    try {
      while (this.isWanted) {
        const { track, untilMs } = await this.followNextPass(rotator)
        while (this.isWanted && Date.now() <= untilMs) {
          peaking.update(track && { track, settings, beamwidthDeg }, this.run)
          await pause(POLL_MS, this.ending.signal)
        }
      }
    } finally {
      peaking.update(null, null)
      rotator.follow(null)
      await rotator.close()
    }
  }

  private async beamwidthDeg(): Promise<number> {
    const measurements = new SunMeasurementStore(stationFolder())
    if (this.settings.peaking) await measurements.load((text) => this.log('warning', text))
    return beamwidthInForce(this.site.dish, measurements.all)
  }

  /** Gives its track, and the time at which to look for the pass after it. */
  private async followNextPass(rotator: Rotator): Promise<{ track: PassPoint[] | null; untilMs: number }> {
    const { name, noradId } = this.satellite
    const span = { fromMs: Date.now(), toMs: Date.now() + SEARCH_MS }
    const found = await findPredictedPass(this.orbitsAt, this.site, (other) => other === noradId, span, null)
    rotator.follow(found?.points ?? null)
    if (!found) {
      this.log('warning', `The orbit data gives no pass of ${name} within a day, so the rotator stays where it is.`)
      return { track: null, untilMs: span.toMs }
    }
    const { aosMs, losMs, maxElevationDeg } = found.pass
    if (found.warning) this.log('warning', found.warning)
    this.log(
      'info',
      `The rotator follows ${name} from ${iso(aosMs)} to ${iso(losMs)}, up to ${Math.round(maxElevationDeg)}°.`,
    )
    return { track: found.points, untilMs: losMs + POLL_MS }
  }
}

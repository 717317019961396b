// Decides which predicted pass a run belongs to, and changes its mind when the frames name another satellite.
import type { SourceInfo } from '../../../shared/radio'
import { spacecraftByScid, spacecraftByName, spacecraftByNorad } from '../../../shared/spacecraft'
import { messageOf } from '../../system/errors'
import type { RunMonitor } from './monitor'
import type { RunPlan } from './plan'
import type { PredictedPass } from './predicted-pass'

/** An operator who starts by hand does so some minutes before the rise. */
const LOOK_AHEAD_MS = 15 * 60_000
const RETRY_MS = 60_000
/** No orbit has this number, so a spacecraft without one is not given the pass of another. */
const UNCATALOGUED = 0

interface Listener {
  onSky(sky: PredictedPass | null): void
  warn(text: string): void
}

export class PassMatcher {
  private asked = { noradId: null as number | null, timeMs: -Infinity }
  private search: Promise<void> | null = null

  constructor(
    private readonly plan: RunPlan,
    private readonly info: SourceInfo,
    private readonly monitor: RunMonitor,
    private readonly listener: Listener,
  ) {}

  /** Cheap when there is nothing new to ask. Never rejects. */
  review(): Promise<void> {
    const { plan, info, monitor } = this
    const { sky } = monitor
    const timeMs = monitor.clock.timeMs(monitor.seconds)
    const named = spacecraftByScid(monitor.totals?.spacecraftId ?? null) ?? spacecraftByName(info.spacecraft)
    const noradId = named ? (named.noradId ?? UNCATALOGUED) : plan.noradId
    // The station's sky says nothing of a simulated pass that is being replayed.
    const hasSky = info.simulated ? info.simulation : plan.settings?.location
    if (this.search || timeMs === null || !hasSky) return this.settled()

    const fits = sky && sky.pass.noradId === (noradId ?? sky.pass.noradId)
    if (fits && (plan.kind !== 'watch' || timeMs < sky.pass.losMs)) return this.settled()
    if (noradId === this.asked.noradId && timeMs < this.asked.timeMs + RETRY_MS) return this.settled()
    this.asked = { noradId, timeMs }
    this.search = this.find(noradId, timeMs)
      .then((found) => {
        if (found?.pass.id !== sky?.pass.id) this.listener.onSky(found)
      })
      .catch((error: unknown) => this.listener.warn(`There is no prediction for this pass: ${messageOf(error)}`))
      .finally(() => (this.search = null))
    return this.search
  }

  async settled(): Promise<void> {
    await this.search
  }

  private async find(noradId: number | null, fromMs: number): Promise<PredictedPass | null> {
    const { findPredictedPass: findSky, predictedPassOf: skyOf } = await import('./predicted-pass')
    const { simulation, kind, durationSeconds, stream } = this.info
    if (simulation) return skyOf(simulation, simulation.location, simulation.dish, stream.sampleRateHz)
    const { orbitsAt, settings } = this.plan
    const spanMs = kind === 'recording' ? 1000 * (durationSeconds ?? 1) : LOOK_AHEAD_MS
    // The rotator follows a guess, so a live run does not guess at a spacecraft that no longer broadcasts.
    const withRetired = kind === 'recording' || settings?.showRetired === true
    const isWanted = (candidate: number): boolean =>
      noradId === null ? withRetired || !spacecraftByNorad(candidate)?.retired : candidate === noradId
    return settings && findSky(orbitsAt, settings, isWanted, { fromMs, toMs: fromMs + spanMs }, stream.sampleRateHz)
  }
}

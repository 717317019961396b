// Finds the predicted pass that a run belongs to, and looks again when the SCID of the frames names another satellite.
import type { SourceInfo } from '../../../shared/radio'
import { spacecraftByScid, spacecraftByName, spacecraftByNorad } from '../../../shared/spacecraft'
import { messageOf } from '../../system/errors'
import type { RunMonitor } from './monitor'
import type { RunPlan } from './plan'
import type { PredictedPass } from './predicted-pass'

/** How far ahead a live run looks for its pass: an operator who starts by hand does so some minutes before AOS. */
const LOOK_AHEAD_MS = 15 * 60_000
const RETRY_MS = 60_000
/** A NORAD number that no orbit has, so that an uncatalogued spacecraft is not given the pass of another. */
const UNCATALOGUED = 0

interface Listener {
  onMatch(predictedPass: PredictedPass | null): void
  warn(text: string): void
}

export class PassMatcher {
  /** The satellite to look for until frames name one. Null takes whichever is up. */
  expectedNoradId: number | null
  private lastSearch = { noradId: null as number | null, timeMs: -Infinity }
  private search: Promise<void> | null = null

  constructor(
    private readonly plan: RunPlan,
    private readonly info: SourceInfo,
    private readonly monitor: RunMonitor,
    private readonly listener: Listener,
  ) {
    this.expectedNoradId = plan.noradId
  }

  /** Searches for the pass if the satellite or the time calls for it, and is cheap otherwise. Never rejects. */
  review(): Promise<void> {
    const { plan, info, monitor } = this
    const { predictedPass } = monitor
    const timeMs = monitor.clock.timeMs(monitor.seconds)
    const named = spacecraftByScid(monitor.totals?.spacecraftId ?? null) ?? spacecraftByName(info.spacecraft)
    const noradId = named ? (named.noradId ?? UNCATALOGUED) : this.expectedNoradId
    // A replayed simulation is not matched, because the station's real passes have nothing to do with it.
    const canPredict = info.simulated ? info.simulation : plan.settings?.location
    if (this.search || timeMs === null || !canPredict) return this.settled()

    const fits = predictedPass && predictedPass.pass.noradId === (noradId ?? predictedPass.pass.noradId)
    if (fits && (plan.kind !== 'watch' || timeMs < predictedPass.pass.losMs)) return this.settled()
    if (noradId === this.lastSearch.noradId && timeMs < this.lastSearch.timeMs + RETRY_MS) return this.settled()
    this.lastSearch = { noradId, timeMs }
    this.search = this.find(noradId, timeMs)
      .then((found) => {
        if (found?.pass.id !== predictedPass?.pass.id) this.listener.onMatch(found)
      })
      .catch((error: unknown) => this.listener.warn(`There is no prediction for this pass: ${messageOf(error)}`))
      .finally(() => (this.search = null))
    return this.search
  }

  async settled(): Promise<void> {
    await this.search
  }

  private async find(noradId: number | null, fromMs: number): Promise<PredictedPass | null> {
    const { findPredictedPass, predictedPassOf } = await import('./predicted-pass')
    const { simulation, kind, durationSeconds, stream } = this.info
    if (simulation) return predictedPassOf(simulation, simulation.location, simulation.dish, stream.sampleRateHz)
    const { orbitsAt, settings } = this.plan
    const spanMs = kind === 'recording' ? 1000 * (durationSeconds ?? 1) : LOOK_AHEAD_MS
    // The rotator follows a guess, so a live run does not guess at a spacecraft that no longer broadcasts.
    const withRetired = kind === 'recording' || settings?.showRetired === true
    const isWanted = (candidate: number): boolean =>
      noradId === null ? withRetired || !spacecraftByNorad(candidate)?.retired : candidate === noradId
    return (
      settings &&
      findPredictedPass(orbitsAt, settings, isWanted, { fromMs, toMs: fromMs + spanMs }, stream.sampleRateHz)
    )
  }
}

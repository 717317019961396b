// Connects peaking to real equipment: one peaker for each track that the rotator follows, fed by whichever run has the
// radio. The station and `hrd receive` both use it.
import { isDeepStrictEqual } from 'node:util'
import type { SunMeasurement } from '../../../shared/commissioning'
import { beamwidthOf } from '../../../shared/dish'
import type { Dish, PassPoint } from '../../../shared/orbit'
import type { PointingObservation } from '../../../shared/pointing-model'
import type { RotatorSettings } from '../../../shared/rotator'
import { Peaker, type SignalSample } from '../../pointing/peaker'
import type { Rotator } from '../../rotator/controller'
import type { Run } from '../pass/run'

export interface PeakingSetup {
  track: readonly PassPoint[]
  settings: RotatorSettings
  beamwidthDeg: number
}

interface Listener {
  log(text: string): void
  /** A pass has ended, and this is what it showed of the mount. */
  onObservations?(observations: PointingObservation[]): void
}

/** As last measured on the Sun, or else from the dish's diameter. */
export function beamwidthInForce(dish: Dish, measurements: SunMeasurement[]): number {
  return (
    measurements.findLast(({ simulated, offsets }) => offsets && !simulated)?.beamwidthDeg.value ?? beamwidthOf(dish)
  )
}

/** Why this run's signal says nothing of the pointing, if so. */
function obstacleIn({ info: { simulated, stream } }: Run): string | null {
  if (simulated) return 'a simulated signal does not come through the dish'
  return stream.format === 'cadu' ? 'a stream of frames has no Es/N0' : null
}

/** A carrier lock alone may be on an interferer, so a signal counts only once its code is recognized. */
function sampleOf({ telemetry: { chain, timeMs, thresholdEsN0Db }, monitor }: Run): SignalSample | null {
  if (!chain || timeMs === null) return null
  const { locks, esN0Db, carrierOffsetHz } = chain.now
  if (!locks.viterbi) return { timeMs, thresholdEsN0Db, esN0Db: null, dopplerHz: null }
  const dopplerHz = carrierOffsetHz === null ? null : monitor.inverted ? -carrierOffsetHz : carrierOffsetHz
  return { timeMs, thresholdEsN0Db, esN0Db, dopplerHz }
}

export class PassPeaking {
  private current: { setup: PeakingSetup; peaker: Peaker } | null = null
  private heard: { run: Run; stopListening(): void } | null = null

  constructor(
    private readonly rotator: Pick<Rotator, 'correctBy'>,
    private readonly listener: Listener,
  ) {}

  /** To be called a few times a second, with null while no pass is followed. */
  update(given: PeakingSetup | null, run: Run | null): void {
    const setup = given?.settings.enabled && given.settings.peaking && given.track.length >= 2 ? given : null
    // A new track or pointing model already holds part of the old correction, so that is not carried over.
    if (!isDeepStrictEqual(setup, this.current?.setup ?? null)) {
      this.finish()
      this.current = setup && {
        setup,
        peaker: new Peaker(setup.track, setup.settings, setup.beamwidthDeg, this.listener.log),
      }
      this.rotator.correctBy(this.current?.peaker ?? null)
    }
    if (this.current && setup) this.current.setup = setup
    this.listenTo(this.current && run?.receiving ? run : null)
  }

  private listenTo(run: Run | null): void {
    if (run === (this.heard?.run ?? null)) return
    this.heard?.stopListening()
    const obstacle = run && obstacleIn(run)
    if (obstacle) this.listener.log(`There is no peaking in this run: ${obstacle}.`)
    this.heard = run && {
      run,
      stopListening: run.onSignal(() => {
        const sample = obstacle ? null : sampleOf(run)
        if (sample) this.current?.peaker.noteSignal(sample)
      }),
    }
  }

  private finish(): void {
    const { summary, observations = [] } = this.current?.peaker ?? {}
    if (summary) this.listener.log(summary)
    if (observations.length > 0) this.listener.onObservations?.(observations)
  }
}

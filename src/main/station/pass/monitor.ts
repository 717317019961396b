// Turns the status of a run's source and the telemetry of its chain into a once-a-second history, log entries and the
// current diagnosis.
import type { FrontEndTelemetry } from '../../../shared/front-end'
import type { Diagnosis, HistoryPoint, LogLevel } from '../../../shared/history'
import type { PassPoint } from '../../../shared/orbit'
import type { SourceInfo, SourceStatus } from '../../../shared/radio'
import { expectedEsN0Db, type RunTelemetry } from '../../../shared/run'
import type { ChainTelemetry, ChainTotals, SignalNow } from '../../../shared/signal'
import { spacecraftByName, spacecraftLabel } from '../../../shared/spacecraft'
import { thresholdInForceDb } from '../../../shared/threshold-in-force'
import { noLocks } from '../../chain/block-result'
import { BoundedLog } from '../bounded-log'
import { SignalClock } from './signal-clock'
import { diagnose } from './diagnosis'
import { ExplainedMeter } from './explained'
import { ProgressMeter } from './progress'
import { count, NO_FRAMES, grouped } from './report'
import type { PredictedPass } from './predicted-pass'
import { statedOffsetHz } from './tuning'

const HISTORY_SECONDS = 6 * 3600
/** The diagnosis changes at most this often, so that it can be read. */
const DIAGNOSIS_EVERY_MS = 700
const LOSS_REMINDER_SECONDS = 30

const NO_SIGNAL: SignalNow = {
  locks: noLocks(),
  esN0Db: null,
  carrierOffsetHz: null,
  clockOffsetPpm: null,
  levelDbfs: null,
  clippedFraction: 0,
  tonesHz: [],
}

const rounded = (value: number | null | undefined, digits: number): number | null =>
  value === null || value === undefined ? null : Number(value.toFixed(digits))

interface Listener {
  onPoint(point: HistoryPoint): void
  log(level: LogLevel, text: string): void
}

export class RunMonitor {
  readonly history = new BoundedLog<HistoryPoint>(HISTORY_SECONDS)
  readonly clock: SignalClock
  readonly progress: ProgressMeter
  readonly explained: ExplainedMeter
  predictedPass: PredictedPass | null = null
  status: SourceStatus = { state: 'waiting', positionSamples: 0, lostSamples: 0, gains: {}, progress: null }
  frontEnd: FrontEndTelemetry | null = null
  private chain: ChainTelemetry | null = null
  private diagnosis: Diagnosis = { level: 'waiting', text: '' }
  private diagnosedMs = -Infinity
  private recentTotals: (ChainTotals | null)[] = []
  private logged = { spacecraftId: null as number | null, droppedSamples: 0, lossSeconds: -Infinity }

  constructor(
    private readonly info: SourceInfo,
    private readonly listener: Listener,
  ) {
    this.clock = new SignalClock(info)
    this.progress = new ProgressMeter(info)
    this.explained = new ExplainedMeter(info)
  }

  get totals(): ChainTotals | null {
    return this.chain?.totals ?? null
  }

  /** The SCID of the last frame. */
  get latestSpacecraftId(): number | null {
    return this.totals?.severalSpacecraft?.latestId ?? this.totals?.spacecraftId ?? null
  }

  get seconds(): number {
    return this.clock.seconds(this.totals?.signalSeconds ?? 0)
  }

  /** Whether the spectrum is inverted, so that the measured Doppler shift has the opposite sign. */
  get inverted(): boolean {
    return this.info.inverted ?? this.totals?.signal?.mirrored ?? false
  }

  /** The downlink's offset from the centre, as the source states it. The Doppler fit must not count it as an error. */
  get tuningOffsetHz(): number {
    return statedOffsetHz(this.info)
  }

  thresholdEsN0Db(span: keyof FrontEndTelemetry): number {
    const link = this.totals?.link ?? this.info.link ?? spacecraftByName(this.predictedPass?.pass.satellite)?.link
    return thresholdInForceDb(this.frontEnd?.[span], link, this.info.stream.sampleRateHz)
  }

  takeFrontEnd(frontEnd: FrontEndTelemetry): void {
    this.frontEnd = frontEnd
  }

  takeStatus(status: SourceStatus): void {
    if (status.state !== this.status.state) this.diagnosedMs = -Infinity
    this.status = status
    this.clock.follow(status)
    this.progress.follow(status)
    // Without samples the chain sends no telemetry, so its last locks are cleared here or they would still show.
    if (this.chain && (status.state === 'silent' || status.state === 'disconnected')) {
      this.chain = { ...this.chain, now: NO_SIGNAL, constellation: new Int8Array(0) }
    }
    this.recordIfDue()
  }

  takeChain(chain: ChainTelemetry): void {
    this.chain = chain
    this.explained.follow(chain, this.thresholdEsN0Db('now'))
    this.recordIfDue()
  }

  /** Records a last history point with the final counts, so that even a run of under a second has one. */
  end(totals: ChainTotals | null): void {
    if (totals)
      this.chain = { now: NO_SIGNAL, spectrumDb: null, constellation: new Int8Array(0), ...this.chain, totals }
    if (this.totals && this.seconds > (this.history.items.at(-1)?.seconds ?? 0) + 0.001) this.record(this.seconds)
  }

  telemetry(): RunTelemetry {
    const progress = this.progress.now
    const timeMs = this.clock.timeMs(
      (this.info.kind === 'recording' ? progress?.positionSeconds : null) ?? this.seconds,
    )
    const predicted = this.predictedAt(timeMs)
    const thresholdEsN0Db = this.thresholdEsN0Db('now')
    if (performance.now() - this.diagnosedMs >= DIAGNOSIS_EVERY_MS) {
      this.diagnosedMs = performance.now()
      this.recentTotals = [...this.recentTotals.slice(-2), this.totals]
      const [replay, source, before] = [this.info.kind === 'recording', this.status.state, this.recentTotals[0]]
      this.diagnosis =
        this.info.stream.format === 'packets' && source === 'streaming'
          ? { level: 'good', text: 'Reading packets.' }
          : diagnose({
              replay,
              source,
              chain: this.chain,
              before,
              predicted,
              frontEnd: this.frontEnd?.now,
              thresholdEsN0Db,
            })
    }
    return { chain: this.chain, diagnosis: this.diagnosis, thresholdEsN0Db, timeMs, predicted, progress }
  }

  private predictedAt(timeMs: number | null): PassPoint | null {
    return timeMs === null ? null : (this.predictedPass?.predict(timeMs) ?? null)
  }

  private recordIfDue(): void {
    const { seconds } = this
    if (Math.floor(seconds) > Math.floor(this.history.items.at(-1)?.seconds ?? 0)) this.record(seconds)
  }

  private record(seconds: number): void {
    const { locks, esN0Db, carrierOffsetHz, levelDbfs } = this.chain?.now ?? NO_SIGNAL
    const timeMs = this.clock.timeMs(seconds)
    const predicted = this.predictedAt(timeMs)
    const point: HistoryPoint = {
      seconds: Math.floor(seconds * 1000) / 1000,
      timeMs,
      locks,
      esN0Db: rounded(esN0Db, 2),
      thresholdEsN0Db: this.thresholdEsN0Db('now'),
      carrierOffsetHz: rounded(carrierOffsetHz, 0),
      dopplerHz: rounded(carrierOffsetHz && (this.inverted ? -carrierOffsetHz : carrierOffsetHz), 0),
      levelDbfs: rounded(levelDbfs, 1),
      frames: this.totals?.frames ?? NO_FRAMES,
      droppedSamples: this.totals?.signal?.droppedSamples ?? 0,
      azimuthDeg: rounded(predicted?.azimuthDeg, 2),
      elevationDeg: rounded(predicted?.elevationDeg, 2),
      predictedDopplerHz: rounded(predicted?.dopplerHz, 0),
      predictedEsN0Db: rounded(expectedEsN0Db(predicted), 2),
    }
    this.logChanges(point, this.history.items.at(-1)?.locks ?? NO_SIGNAL.locks)
    this.history.push(point)
    this.listener.onPoint(point)
  }

  private logChanges(
    { locks, esN0Db, elevationDeg, droppedSamples, seconds }: HistoryPoint,
    was: SignalNow['locks'],
  ): void {
    const { log } = this.listener
    const { logged } = this
    const where = elevationDeg === null ? '' : ` at ${elevationDeg.toFixed(0)}° elevation`
    if (locks.carrier && !was.carrier && esN0Db !== null)
      log('info', `Carrier locked${where}, Es/N0 ${esN0Db.toFixed(1)} dB.`)
    // A loss of lock is logged only while samples flow, since a source that has stopped logs that itself.
    const flowing = this.status.state === 'streaming'
    if (flowing && !locks.carrier && was.carrier) log('warning', `Carrier lost${where}.`)
    else if (flowing && !locks.reedSolomon && was.reedSolomon) log('warning', `Frames have stopped${where}.`)
    const spacecraftId = this.latestSpacecraftId
    if (spacecraftId !== logged.spacecraftId) log('info', `Frames are coming from ${spacecraftLabel(spacecraftId)}.`)
    else if (locks.reedSolomon && !was.reedSolomon) log('info', `Frames are coming again${where}.`)
    logged.spacecraftId = spacecraftId
    if (droppedSamples > logged.droppedSamples && seconds >= logged.lossSeconds + LOSS_REMINDER_SECONDS) {
      const behind = this.totals?.overrunSamples ?? 0
      const cause = behind > 0 ? `, ${grouped(behind)} of them because the decoder fell behind` : ''
      log('warning', `${count(droppedSamples, 'sample')} lost so far${cause}.`)
      Object.assign(logged, { droppedSamples, lossSeconds: seconds })
    }
  }
}

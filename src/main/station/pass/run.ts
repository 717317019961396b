// One run (a live pass, a replay, the demo or a watch) from start to end: it connects the source to the decoding chain
// and the products, and keeps the report. Its states and their transitions are in run-state.ts.
import { randomUUID } from 'node:crypto'
import { basename } from 'node:path'
import type { LiveProducts } from '../../../shared/contract'
import type { FrontEndTelemetry } from '../../../shared/front-end'
import type { LogLevel } from '../../../shared/history'
import { DOWNLINK_HZ } from '../../../shared/links'
import type { ProductTelemetry } from '../../../shared/products'
import type { SourceEvent } from '../../../shared/radio'
import type { ReplaySpeed, RunInfo, RunPrediction, RunTelemetry } from '../../../shared/run'
import type { ChainTelemetry } from '../../../shared/signal'
import { spacecraftByScid } from '../../../shared/spacecraft'
import type { Playback, Source } from '../../sources/source'
import { InputError, messageOf } from '../../system/errors'
import { keepHeapSteady } from '../../system/heap'
import { closeRing } from '../../system/ring'
import { explainWriting } from '../disk'
import { checkFolder } from './folder'
import { productsFailureOf } from './products-stage'
import { RunMonitor } from './monitor'
import type { RunListener, RunPlan } from './plan'
import { PassFolderWriter } from './folder-writer'
import { RecordingSwitch } from './recording-switch'
import type { PredictedPass } from './predicted-pass'
import { PassMatcher } from './pass-matcher'
import { diagnosisOf, INITIAL_RUN_STATE, nextRunState, phaseOf } from './run-state'
import type { RunEvent, RunResult } from './run-state'
import { checkStages, startStages, type Stages } from './stages'
import { StripLog } from './strip-log'

export class Run {
  // The next five fields are replaced and never mutated, so that UpdateSender can detect a change by identity.
  info: RunInfo
  telemetry: RunTelemetry
  prediction: RunPrediction | null = null
  frontEnd: FrontEndTelemetry | null = null
  products: LiveProducts | null = null
  readonly strips = new StripLog()
  readonly monitor: RunMonitor
  /** Whether `stop` ended the reception, and not the source or a fault. */
  wasStopped = false
  /** What `received` resolves with, from the moment that it does. */
  receptionFailure: Error | null = null
  /**
   * Resolves when the source is closed and all frames are on disk, with the failure if there was one. Never rejects.
   */
  received: Promise<Error | null> = Promise.resolve(null)
  /** Resolves when the products and the report are complete. Never rejects. */
  done: Promise<RunResult> = Promise.resolve({ report: null, failure: null })
  private readonly passMatcher: PassMatcher
  private readonly samples: RecordingSwitch | null
  private readonly signalListeners = new Set<() => void>()
  private writer: PassFolderWriter | null = null
  private state = INITIAL_RUN_STATE

  private constructor(
    private readonly plan: RunPlan,
    readonly source: Source,
    private readonly listener: RunListener,
  ) {
    const { label, simulated, stream, tunedHz, inverted, spacecraft, gainStages, durationSeconds } = source.info
    const { kind, prbs, folder, speed } = plan
    this.info = {
      ...{ id: randomUUID(), kind, source: label, simulated, prbs, stream, spacecraft, gainStages },
      phase: phaseOf(this.state),
      startedAt: new Date().toISOString(),
      centreHz: kind === 'replay' ? tunedHz : DOWNLINK_HZ,
      inverted: inverted ?? false,
      passId: folder && basename(folder.path),
      recording: false,
      gains: {},
      replay: kind === 'replay' ? { speed, durationSeconds } : null,
      outcome: null,
    }
    this.monitor = new RunMonitor(source.info, {
      log: this.log,
      onPoint: (point) => {
        this.writer?.addPoint(point, this.products, this.samples?.files ?? [])
        void this.passMatcher.review()
        keepHeapSteady()
      },
    })
    this.telemetry = this.monitor.telemetry()
    this.passMatcher = new PassMatcher(plan, source.info, this.monitor, {
      onMatch: (predicted) => this.takePredictedPass(predicted),
      warn: this.note,
    })
    this.samples =
      folder &&
      new RecordingSwitch({
        source,
        folder: folder.path,
        secondsLeft: () => durationSeconds && durationSeconds - this.monitor.seconds,
        log: (level, text) => this.note(text, level),
        onChange: () => this.publish({ recording: this.samples?.active ?? false }),
      })
  }

  /** Rejects, leaving nothing open, if the run cannot begin. */
  static async start(plan: RunPlan, listener: RunListener): Promise<Run> {
    if (plan.folder) await checkFolder(plan.folder)
    const early: SourceEvent[] = []
    let take = (event: SourceEvent): void => void early.push(event)
    const source = await plan.open((event) => take(event))
    const run = new Run(plan, source, listener)
    try {
      checkStages(plan, source.info)
      run.writer = await PassFolderWriter.open(plan, source.info, run.monitor, (text) => run.log('warning', text))
      take = (event) => run.takeEvent(event)
      early.forEach(take)
      await run.begin()
      return run
    } catch (error) {
      await source.stop()
      await run.writer?.close(null, false).catch(() => {})
      throw error
    }
  }

  get receiving(): boolean {
    return this.state.name === 'receiving'
  }

  /** Ends the reception. Safe to call in any state, any number of times. */
  stop(): void {
    if (!this.receiving) return
    this.wasStopped = true
    this.apply({ type: 'stop-requested' })
    if (this.info.replay) this.note('The replay was stopped by the operator.', 'info')
    void this.source.stop()
    this.publish()
  }

  /** Names the satellite to predict for, in a run that was started without one. */
  expectSatellite(noradId: number): void {
    this.passMatcher.expectedNoradId = noradId
  }

  /** Calls the listener whenever `telemetry` has a new measurement of the signal. Returns what removes it. */
  onSignal(listener: () => void): () => void {
    this.signalListeners.add(listener)
    return () => this.signalListeners.delete(listener)
  }

  async setRecording(on: boolean): Promise<void> {
    if (this.receiving) await this.samples?.switch(on)
  }

  pause(paused: boolean): void {
    this.playback().pause(paused)
  }

  seek(fraction: number): void {
    this.playback().seek(fraction)
    this.monitor.progress.resetSpeed()
    this.monitor.explained.moved = true
    this.writer?.addNote('The replay was moved by hand, so frames are left out or repeated.')
    this.log('info', `Moved to ${Math.round(100 * fraction)}% of the recording.`)
  }

  setSpeed(speed: ReplaySpeed): void {
    this.playback().setSpeed(speed === 'true' ? 1 : null)
    this.monitor.progress.resetSpeed()
    this.publish({ replay: this.info.replay && { ...this.info.replay, speed } })
  }

  readonly log = (level: LogLevel, text: string): void => {
    const { clock, seconds } = this.monitor
    const signalMs = this.source.info.startMs === null ? null : clock.timeMs(seconds)
    const signalTime = signalMs === null ? {} : { signalTime: new Date(signalMs).toISOString() }
    const entry = { time: new Date().toISOString(), ...signalTime, level, text }
    this.writer?.addEntry(entry)
    this.listener.onLog(entry)
  }

  /** Adds a note to the report as well as to the log. */
  readonly note = (text: string, level: LogLevel = 'warning'): void => {
    this.writer?.addNote(text)
    this.log(level, text)
  }

  private playback(): Playback {
    if (!this.source.playback || !this.receiving) throw new InputError('No replay is running.')
    return this.source.playback
  }

  private async begin(): Promise<void> {
    const { plan, source } = this
    if (plan.uncorrected) this.note("The station's faults were left uncorrected, as asked.", 'info')
    if (plan.record) await this.setRecording(true)
    const stages = await startStages(plan, source.info, {
      onChain: (telemetry) => this.takeChain(telemetry),
      onFrontEnd: (frontEnd) => this.monitor.takeFrontEnd((this.frontEnd = frontEnd)),
      onProducts: (telemetry) => this.takeProducts(telemetry),
      warn: this.note,
    })
    // Only a replay waits for its prediction: it could be half over before that came, whereas a radio must start now.
    const predicted = this.passMatcher.review()
    if (this.info.replay) await predicted
    source.start(stages.ring)
    this.received = this.receive(stages)
    this.done = this.received.then((failure) => this.finish(stages, failure))
  }

  private async receive({ ring, chain }: Stages): Promise<Error | null> {
    // If the chain or the source fails, the other is brought to a clean end.
    const [decoded, delivered] = await Promise.allSettled([
      chain?.catch((error: unknown) => {
        closeRing(ring)
        void this.source.stop()
        throw error
      }),
      this.source.finished.finally(() => closeRing(ring)),
    ])
    this.apply({ type: 'stream-ended' })
    this.monitor.end((decoded.status === 'fulfilled' && decoded.value) || null)
    await this.samples?.switch(false)
    const failed = [decoded, delivered].find((result) => result.status === 'rejected')
    const failure = failed ? this.fail(failed.reason) : null
    this.receptionFailure = failure
    this.writer?.endReception(failure === null, this.samples?.files ?? [])
    this.apply({ type: 'reception-saved' })
    this.publish()
    return failure
  }

  private async finish({ products }: Stages, earlier: Error | null): Promise<RunResult> {
    let failure = earlier
    const fail = (error: unknown): null => {
      const explained = this.fail(error)
      failure ??= explained
      return null
    }
    const summary = (await products?.finish().catch(fail)) ?? null
    summary?.warnings.forEach((text) => this.log('warning', text))
    const productsFailure = summary && productsFailureOf(summary)
    if (productsFailure) fail(productsFailure)
    await this.passMatcher.settled()
    const whole = !products || (summary !== null && !productsFailure)
    const report = (await this.writer?.close(summary, whole).catch(fail)) ?? null
    this.writer = null
    const result = { report, failure }
    this.apply({ type: 'report-written', result })
    this.publish({ outcome: report?.outcome ?? null })
    if (report) this.log(this.telemetry.diagnosis.level === 'good' ? 'info' : 'warning', report.summary)
    return result
  }

  private fail(error: unknown): Error {
    const failure = this.plan.folder ? explainWriting(error, this.plan.folder.path) : new Error(messageOf(error))
    this.note(failure.message, 'error')
    return failure
  }

  private takeEvent(event: SourceEvent): void {
    if (event.type === 'note') return this.note(event.text, event.level)
    const { state, gains } = event.status
    this.monitor.takeStatus(event.status)
    this.apply({ type: 'source-status', source: state })
    this.publish(JSON.stringify(gains) === JSON.stringify(this.info.gains) ? {} : { gains })
  }

  private takeChain(telemetry: ChainTelemetry): void {
    this.monitor.takeChain(telemetry)
    this.publish({ spacecraft: spacecraftByScid(this.monitor.latestSpacecraftId)?.name ?? this.info.spacecraft })
    this.signalListeners.forEach((listener) => listener())
  }

  private takeProducts({ strips, ...products }: ProductTelemetry): void {
    const logged = this.products?.failures.map(({ message }) => message) ?? []
    for (const { message } of products.failures) if (!logged.includes(message)) this.log('error', message)
    if (products.phase === 'held-back' && this.products?.phase !== 'held-back') {
      this.log(
        'warning',
        'The disk is nearly full: counts and pictures wait until the pass ends, so that its frames fit.',
      )
    }
    strips.forEach((strip) => this.strips.push(strip))
    this.products = products
    this.publish({ spacecraft: this.info.spacecraft ?? spacecraftByScid(products.spacecraftId)?.name ?? null })
  }

  private takePredictedPass(predicted: PredictedPass | null): void {
    this.writer?.setPredictedPass(predicted, this.monitor.predictedPass)
    this.monitor.predictedPass = predicted
    this.prediction = predicted && { pass: predicted.pass, points: predicted.points }
    if (predicted?.warning) this.note(predicted.warning)
    this.publish({ spacecraft: predicted?.pass.satellite ?? this.info.spacecraft })
  }

  private apply(event: RunEvent): void {
    this.state = nextRunState(this.state, event)
  }

  /** Brings `info` and `telemetry` up to date with the state and these fields, and tells the listener. */
  private publish(changed: Partial<Omit<RunInfo, 'phase'>> = {}): void {
    const fields = { ...changed, phase: phaseOf(this.state) }
    if (Object.entries(fields).some(([name, value]) => this.info[name as keyof RunInfo] !== value)) {
      this.info = { ...this.info, ...fields }
    }
    const diagnosis = diagnosisOf(this.state)
    this.telemetry = { ...this.monitor.telemetry(), ...(diagnosis && { diagnosis }) }
    this.listener.onChange()
  }
}

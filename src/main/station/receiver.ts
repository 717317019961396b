// Starts and stops runs: live passes, replays, the demo and watches. One run receives at a time, while earlier ones may
// still be making their products.
import { rmdir } from 'node:fs/promises'
import { parse } from 'node:path'
import type { ReplayRequest } from '../../shared/contract'
import type { LinkId } from '../../shared/links'
import type { Pass } from '../../shared/orbit'
import { radioSettingsSchema, type Gains } from '../../shared/radio'
import { spacecraftByNorad } from '../../shared/spacecraft'
import { isFastEnough } from '../../shared/tuning'
import { openLiveSource } from '../sources/live'
import { InputError } from '../system/errors'
import { USUAL_THREADS } from '../system/workers'
import type { Archive } from './archive/archive'
import type { StationEvents } from './events'
import type { SettingsStore } from './settings-store'
import type { RunPlan } from './pass/plan'
import { openReplay } from './pass/replay'
import { Run } from './pass/run'
import type { OrbitsAt } from './pass/predicted-pass'
import type { RadioPresence } from './radio-presence'
import { JobQueue } from './job-queue'

interface ReceiverDependencies {
  archive: Archive
  radio: RadioPresence
  orbitsAt: OrbitsAt
  /** The pass that a start by hand is presumably for. */
  imminentPass(): Pass | null
  /** Has the station read `isBusy` now, and keep the computer awake accordingly. */
  updateKeepAwake(): void
}

type RunRequest = Pick<RunPlan, 'kind' | 'open'> & Partial<RunPlan> & { label: string; preempt?: boolean }

const VERBS = { watch: 'Watching', live: 'Receiving from', demo: 'Receiving from', replay: 'Replaying' }

export class Receiver {
  /** The latest run. It stays on the console's screen after it has ended. */
  run: Run | null = null
  /** The runs that are receiving or making products. */
  readonly unfinished = new Set<Run>()
  private readonly starts = new JobQueue()
  private stopCount = 0
  private closed = false
  private opening: RunRequest | null = null

  constructor(
    private readonly events: StationEvents,
    private readonly settings: SettingsStore,
    private readonly dependencies: ReceiverDependencies,
  ) {}

  /** The run that has the radio, if any. */
  get radioRun(): Run | null {
    const { run } = this
    return run?.receiving && (run.info.kind === 'watch' || run.info.kind === 'live') ? run : null
  }

  /** Whether a run that writes a pass folder is under way or being opened. */
  get isBusy(): boolean {
    const runs = [this.opening, ...[...this.unfinished].map(({ info }) => info)]
    return runs.some((run) => run && run.kind !== 'watch')
  }

  watch(): Promise<Run> {
    return this.start({ kind: 'watch', label: '', open: this.radioFor(null, false) })
  }

  /** An armed `pass` stops a replay, the demo or a PRBS test, since those can be run again. */
  startLive({ prbs, pass }: { prbs: boolean; pass: Pass | null }): Promise<Run> {
    return this.start({
      ...{ kind: 'live', prbs, preempt: pass !== null, record: this.settings.now.record },
      label: prbs ? 'PRBS' : ((pass ?? this.dependencies.imminentPass())?.satellite ?? 'live'),
      open: this.radioFor(pass, prbs),
      until: prbs ? 'frames' : 'products',
      noradId: pass?.noradId ?? null,
    })
  }

  startDemo(): Promise<Run> {
    const radio = radioSettingsSchema.parse({ source: 'demo' })
    const spec = { radio, converter: { oscillatorHz: null }, link: null, seconds: null }
    return this.start({ kind: 'demo', label: 'demo', open: (onEvent) => openLiveSource(spec, onEvent) })
  }

  startReplay({ path, speed, format, sampleRateHz, link }: ReplayRequest): Promise<Run> {
    return this.start({
      ...{ kind: 'replay', speed, link: link ?? null, label: `replay ${parse(path).name}` },
      open: (onEvent) => openReplay({ path, format, sampleRateHz, speed: speed === 'true' ? 1 : null }, onEvent),
    })
  }

  /** Also stops a run that is still being opened. */
  stop(): void {
    this.stopCount++
    this.run?.stop()
  }

  running(): Run {
    if (!this.run?.receiving) throw new InputError('Nothing is running.')
    return this.run
  }

  async setRecording(record: boolean): Promise<void> {
    const { run } = this
    if (run?.info.kind === 'live' || run?.info.kind === 'demo') await run.setRecording(record)
    // The choice is not saved during the demo: trying the button there must not fill the disk at the next real pass.
    if (!(run?.receiving && run.info.kind === 'demo')) await this.settings.change(() => ({ record }))
  }

  async setGains(wanted: Gains | 'auto'): Promise<Gains> {
    const source = this.run?.receiving ? this.run.source : null
    const ofRadio = !source || this.radioRun !== null
    if (!source && wanted === 'auto') throw new InputError('The gain is set from the signal. Watch the spectrum first.')
    const gains = wanted === 'auto' ? await source?.autoGain() : ((await source?.setGains(wanted)) ?? wanted)
    if (!ofRadio) return gains ?? {}
    const saved = await this.settings.change(({ radio }) => ({
      radio: { ...radio, gains: { ...radio.gains, ...gains } },
    }))
    return saved.radio.gains
  }

  /** Waits until everything received is on disk, products included. */
  async close(): Promise<void> {
    this.closed = true
    this.stop()
    await this.starts.drain()
    await Promise.all([...this.unfinished].map((run) => run.done))
  }

  private radioFor(pass: Pass | null, prbs: boolean): RunPlan['open'] {
    const { radio, converter } = this.settings.now
    const linkOf = (of: Pass | null): LinkId | null => (of && spacecraftByNorad(of.noradId)?.link) ?? null
    const likely = linkOf(this.dependencies.imminentPass())
    const link = linkOf(pass) ?? (likely && isFastEnough(radio, likely) ? likely : null)
    return (onEvent) => openLiveSource({ radio, converter, link, seconds: null, prbs }, onEvent)
  }

  private start(request: RunRequest): Promise<Run> {
    const stopsBefore = this.stopCount
    return this.starts.run(async () => {
      await this.stopCurrentRun(request.preempt ?? false)
      // Sleep is inhibited before the radio opens: doing so may fork this process, and a running radio would lose
      // samples.
      this.opening = request
      this.dependencies.updateKeepAwake()
      const run = await this.open(request).finally(() => (this.opening = null))
      this.adopt(run)
      if (this.stopCount !== stopsBefore) run.stop()
      return run
    })
  }

  private async stopCurrentRun(preempt: boolean): Promise<void> {
    if (this.closed) throw new InputError('The station is closing.')
    const { run } = this
    if (run?.receiving) {
      const what = run.info.prbs ? 'PRBS test' : run.info.kind
      if (what === 'live' || (what !== 'watch' && !preempt))
        throw new InputError('Something is running. Stop it first.')
      if (what !== 'watch') run.log('warning', `The ${what} was stopped to make way for an armed pass.`)
      run.stop()
    }
    await run?.received
  }

  private async open({ label, ...request }: RunRequest): Promise<Run> {
    const { events } = this
    const { archive, radio, orbitsAt } = this.dependencies
    const path = request.kind === 'watch' ? null : await archive.newFolder(label)
    const needsRadio = request.kind === 'watch' || request.kind === 'live'
    try {
      if (needsRadio) await radio.claim()
      const plan: RunPlan = {
        ...{ until: 'products', link: null, prbs: false, record: false, speed: 'true', noradId: null, orbitsAt },
        folder: path === null ? null : { path, overwrite: false, input: null },
        threads: USUAL_THREADS,
        settings: this.settings.now,
        ...request,
      }
      const run = await Run.start(plan, { onChange: () => events.changed(), onLog: (entry) => events.logEntry(entry) })
      if (needsRadio) void run.received.then(() => radio.release())
      return run
    } catch (error) {
      if (needsRadio) radio.release()
      // The new pass folder is removed only if nothing was written to it.
      if (path) await rmdir(path).catch(() => {})
      throw error
    }
  }

  private adopt(run: Run): void {
    const { events } = this
    const list = run.info.passId === null ? undefined : 'archive'
    this.run = run
    this.unfinished.add(run)
    run.log('info', `${VERBS[run.info.kind]} ${run.info.source}.`)
    events.changed(list)
    void run.done.then(({ failure }) => {
      this.unfinished.delete(run)
      // A failure becomes a lasting notice: the station may be unattended, and the next run replaces this one on
      // screen.
      if (failure && run.info.kind === 'live')
        events.notice(`The pass ${run.info.passId} met a fault. ${failure.message}`)
      events.changed(list)
    })
  }
}

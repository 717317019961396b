// Starts and stops runs: live passes, replays, the demo and watches. One run receives at a time, while earlier ones may
// still be making their products.
import { rmdir } from 'node:fs/promises'
import { parse } from 'node:path'
import type { ReplayRequest } from '../../shared/contract'
import type { Pass } from '../../shared/orbit'
import { radioSettingsSchema, type Gains } from '../../shared/radio'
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
import { linkOf, type LiveRequest, obstacleToTakeover, rateShortfall } from './takeover'

interface ReceiverDependencies {
  archive: Archive
  radio: RadioPresence
  orbitsAt: OrbitsAt
  /** The pass that a start by hand is presumably for. */
  imminentPass(): Pass | null
  /** Has the station read `isBusy` now, and keep the computer awake accordingly. */
  updateKeepAwake(): void
}

type RunRequest = Pick<RunPlan, 'kind' | 'open'> & Partial<RunPlan> & { label: string; live?: LiveRequest }

const VERBS = { watch: 'Watching', live: 'Receiving from', demo: 'Receiving from', replay: 'Replaying' }

function radioOpener({ radio, converter, link }: LiveRequest, prbs: boolean): RunPlan['open'] {
  return (onEvent) => openLiveSource({ radio, converter, link, seconds: null, prbs }, onEvent)
}

export class Receiver {
  /** The latest run. It stays on the console's screen after it has ended. */
  run: Run | null = null
  /** The runs that are receiving or making products. */
  readonly unfinished = new Set<Run>()
  private readonly starts = new JobQueue()
  private stopCount = 0
  private closed = false
  private opening: RunRequest | null = null
  /** What the latest run's radio was opened with, if that run is a live one that keeps data. */
  private liveRequest: LiveRequest | null = null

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
    return this.start({ kind: 'watch', label: '', open: radioOpener(this.requestFor(null), false) })
  }

  startLive(prbs: boolean): Promise<Run> {
    return this.start(this.liveRun(null, prbs))
  }

  /**
   * Gives an armed pass a run: the live one under way if it suits the pass, else a new one. Whatever was running then
   * ends as if the operator had stopped it. `isWanted` is asked once earlier starts are through, which may take long.
   */
  receivePass(pass: Pass, isWanted: () => boolean): Promise<Run> {
    return this.starts.run(async () => {
      if (this.closed) throw new InputError('The station is closing.')
      if (!isWanted()) throw new InputError('The pass is no longer armed.')
      const { run, liveRequest, stopCount } = this
      const settings = this.settings.now
      if (run?.receiving && liveRequest) {
        const obstacle = obstacleToTakeover(run, liveRequest, pass, settings)
        if (obstacle === null) {
          run.expectSatellite(pass.noradId)
          if (settings.record && !run.info.recording) await run.setRecording(true)
          return run
        }
        // A run that may be receiving something is not given up for a pass that cannot be received.
        const shortfall = rateShortfall(pass, settings, this.dependencies.radio.device?.maxSampleRateHz ?? null)
        if (shortfall) throw new InputError(shortfall)
        run.note(`This run was ended for the armed pass of ${pass.satellite}, which needs its own: ${obstacle}.`)
      } else if (run?.receiving && run.info.kind !== 'watch') {
        const what = run.info.prbs ? 'PRBS test' : run.info.kind
        run.log('warning', `The ${what} was stopped to make way for an armed pass.`)
      }
      return this.replaceRun(this.liveRun(pass, false), stopCount)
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

  /** Without a pass, the radio is set up for the one that is imminent, if it can be. */
  private requestFor(pass: Pass | null): LiveRequest {
    const { radio, converter } = this.settings.now
    const imminent = this.dependencies.imminentPass()
    const likely = linkOf(imminent)
    const link = linkOf(pass) ?? (likely && isFastEnough(radio, likely) ? likely : null)
    return { radio, converter, link, pass: pass ?? imminent }
  }

  private liveRun(pass: Pass | null, prbs: boolean): RunRequest {
    const live = this.requestFor(pass)
    return {
      ...{ kind: 'live', prbs, record: this.settings.now.record, live: prbs ? undefined : live },
      // They are taken now, with the radio's, so that settings-used.json says what the radio was opened with.
      settings: this.settings.now,
      label: prbs ? 'PRBS' : (live.pass?.satellite ?? 'live'),
      open: radioOpener(live, prbs),
      until: prbs ? 'frames' : 'products',
      noradId: pass?.noradId ?? null,
    }
  }

  /** Starts what the operator asks for. Of a run under way, only a watch gives way to that. */
  private start(request: RunRequest): Promise<Run> {
    const stopsBefore = this.stopCount
    return this.starts.run(() => {
      if (this.closed) throw new InputError('The station is closing.')
      if (this.run?.receiving && this.run.info.kind !== 'watch')
        throw new InputError('Something is running. Stop it first.')
      return this.replaceRun(request, stopsBefore)
    })
  }

  private async replaceRun({ live, ...request }: RunRequest, stopsBefore: number): Promise<Run> {
    this.run?.stop()
    await this.run?.received
    // Sleep is inhibited before the radio opens: doing so may fork this process, and a running radio would lose samples.
    this.opening = request
    this.dependencies.updateKeepAwake()
    const run = await this.open(request).finally(() => (this.opening = null))
    this.liveRequest = live ?? null
    this.adopt(run)
    if (this.stopCount !== stopsBefore) run.stop()
    return run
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
        valueFiles: this.settings.now.products,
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
    this.run?.strips.close()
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

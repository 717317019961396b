// The coming passes, and those that the operator has armed for unattended reception. Armed passes are stored in
// armed.json, and stay armed through a restart and new orbit data. So do the notices of those that failed.
import { join } from 'node:path'
import { z } from 'zod'
import { perLink, type LinkId } from '../../shared/links'
import { isSamePass, type Pass, type PassDetail } from '../../shared/orbit'
import { passTimeText } from '../../shared/pass-time'
import { spacecraftByNorad } from '../../shared/spacecraft'
import { stationSampleRateHz } from '../../shared/tuning'
import { parsePassId } from '../orbit/passes'
import { InputError, messageOf } from '../system/errors'
import { explainWriting } from './disk'
import type { StationEvents } from './events'
import type { SettingsStore } from './settings-store'
import type { OrbitService } from './orbits/service'
import { JobQueue } from './job-queue'
import { NewerFormatError, readStored, writeStored } from './versioned-json'

const MOST_ARMED = 500
const HOURS_AHEAD = 36
const armedSchema = z.object({
  passes: z.array(z.string()).max(MOST_ARMED),
  notices: z.array(z.string()).default([]),
  /** The pass folder of the first run of each armed pass that has had one. */
  begun: z.array(z.object({ id: z.string(), folder: z.string() })).default([]),
})

function names(id: string, pass: Pass): boolean {
  const named = parsePassId(id)
  return named ? isSamePass(pass, named) : false
}

export function passName({ satellite, aosMs }: Pass): string {
  return `${satellite} at ${passTimeText(aosMs).slice(0, 16)} UTC`
}

export class Schedule {
  /** The armed passes, soonest first. */
  armed: PassDetail[] = []
  private coming: Pass[] = []
  /** The notices of failed passes that the operator has not dismissed. */
  private failures: string[] = []
  private begun: z.infer<typeof armedSchema>['begun'] = []
  private readonly path: string
  private readonly changes = new JobQueue()

  constructor(
    private readonly events: StationEvents,
    private readonly settings: SettingsStore,
    private readonly orbits: OrbitService,
    stationFolder: string,
    /** The highest sample rate of the radio that is plugged in. Null if that is not known. */
    private readonly maxSampleRateHz: () => number | null,
  ) {
    this.path = join(stationFolder, 'armed.json')
  }

  /** The pass in progress or, failing that, the next. */
  get next(): Pass | null {
    return this.coming.find(({ losMs }) => losMs > Date.now()) ?? null
  }

  /** The sample rate that the radio would use for each link. The Es/N0 threshold depends on it. */
  private get sampleRateHz(): Record<LinkId, number | null> {
    return perLink((link) => stationSampleRateHz(this.settings.now.radio, link, this.maxSampleRateHz()))
  }

  async load(): Promise<void> {
    const stored = await readStored(this.path, armedSchema).catch((error: unknown) => {
      if (error instanceof NewerFormatError) throw error
      this.events.notice(`${messageOf(error)} Arm the passes again.`)
    })
    this.begun = stored?.begun ?? []
    stored?.notices.forEach((text) => this.reportFailure(text))
    await this.changes.run(() => this.predict(stored?.passes ?? []))
    this.events.onChange(() => this.forgetDismissed())
  }

  /** Predicts the passes again, after new orbit data or settings and as time goes by. Never rejects. */
  async refresh(): Promise<void> {
    await this.changes
      .run(() => this.predict(this.armed.map(({ pass }) => pass.id)))
      .catch((error: unknown) =>
        this.events.logMessage('error', `The passes could not be predicted: ${messageOf(error)}`),
      )
  }

  passes({
    fromMs = Date.now(),
    hours,
    withRetired,
  }: {
    fromMs?: number
    hours: number
    withRetired?: boolean
  }): Promise<Pass[]> {
    return this.orbits.passes({ fromMs, hours, withRetired, sampleRateHz: this.sampleRateHz })
  }

  async detail(id: string): Promise<PassDetail> {
    const detail = await this.find(id)
    if (!detail) throw new InputError('That pass is no longer predicted: the place, the mask or the orbit has changed.')
    return detail
  }

  arm(id: string): Promise<void> {
    return this.changes.run(async () => {
      const detail = await this.detail(id)
      if (detail.pass.losMs <= Date.now()) throw new InputError(`The pass of ${passName(detail.pass)} is over.`)
      if (this.armed.some(({ pass }) => isSamePass(pass, detail.pass))) return
      if (this.armed.length >= MOST_ARMED) throw new InputError(`At most ${MOST_ARMED} passes can be armed.`)
      this.events.logMessage('info', `Armed the pass of ${passName(detail.pass)}.`)
      await this.replace([...this.armed, detail])
    })
  }

  disarm(id: string): Promise<void> {
    return this.changes.run(() => this.replace(this.armed.filter(({ pass }) => !names(id, pass))))
  }

  /** The pass folder of an armed pass's first run, which may have been before a restart. */
  firstFolderOf(pass: Pass): string | null {
    return this.begun.find(({ id }) => names(id, pass))?.folder ?? null
  }

  noteRun(pass: Pass, folder: string): void {
    if (this.firstFolderOf(pass) !== null) return
    this.begun.push({ id: pass.id, folder })
    void this.changes.run(() => this.replace(this.armed))
  }

  /** Disarms a pass whose turn is over. `failure` is the notice to give, if it was not received. Never rejects. */
  conclude(id: string, failure: string | null): Promise<void> {
    if (failure !== null) this.reportFailure(failure)
    return this.disarm(id)
  }

  drain(): Promise<void> {
    return this.changes.drain()
  }

  private reportFailure(text: string): void {
    this.events.notice(text)
    this.failures.push(text)
  }

  private forgetDismissed(): void {
    const shown = this.failures.filter((text) => this.events.notices.includes(text))
    if (shown.length === this.failures.length) return
    this.failures = shown
    void this.changes.run(() => this.replace(this.armed))
  }

  /** A retired spacecraft's pass is found by its id even while the console leaves it out. */
  private find(id: string): Promise<PassDetail | null> {
    const isRetired = spacecraftByNorad(parsePassId(id)?.noradId ?? 0)?.retired ?? false
    return this.orbits.detail(id, this.sampleRateHz, isRetired || this.settings.now.showRetired)
  }

  private async predict(ids: string[]): Promise<void> {
    this.coming = await this.passes({ hours: HOURS_AHEAD, withRetired: this.settings.now.showRetired })
    const details = await Promise.all(ids.map((id) => this.find(id)))
    const lost = ids.filter((_, at) => !details[at])
    if (lost.length > 0)
      this.reportFailure(`These passes are no longer predicted, and were disarmed: ${lost.join(', ')}.`)
    await this.replace(
      details.filter((detail) => detail !== null),
      lost.length > 0,
    )
  }

  /** Replaces the list of armed passes. It holds in this process even if it cannot be saved. */
  private async replace(armed: PassDetail[], save = true): Promise<void> {
    this.armed = armed.sort((a, b) => a.pass.aosMs - b.pass.aosMs)
    this.begun = this.begun.filter(({ id }) => armed.some(({ pass }) => names(id, pass)))
    this.events.changed()
    if (!save) return
    const notices = this.failures.length > 0 ? this.failures : undefined
    const begun = this.begun.length > 0 ? this.begun : undefined
    await writeStored(this.path, { passes: armed.map(({ pass }) => pass.id), notices, begun }).catch((error: unknown) =>
      this.events.notice(`The armed passes will not outlive a restart. ${explainWriting(error, this.path).message}`),
    )
  }
}

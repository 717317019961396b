// The station's interface to orbit data: importing it from files, downloads and the watched folder, and predicting
// passes.
import { basename, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import {
  MAX_ORBIT_FILE_BYTES,
  MAX_SCHEDULE_HOURS,
  type DownloadStatus,
  type OrbitChoice,
  type OrbitImport,
  type OrbitSettings,
  type OrbitStatus,
  type Pass,
  type PassDetail,
} from '../../../shared/orbit'
import { fleetEntries } from '../../../shared/spacecraft'
import type { ScheduleInputs } from '../../orbit/schedule'
import { InputError, messageOf } from '../../system/errors'
import { pause } from '../../system/pause'
import { checkSize, readSmallFile } from '../../system/text'
import { DOWNLOAD_LIMITS, Downloader } from './download'
import { PlannerThread } from './planner-thread'
import { FolderWatcher } from './folder-watcher'

export interface PassQuery extends Pick<ScheduleInputs, 'sampleRateHz' | 'withRetired'> {
  fromMs: number
  hours: number
}

/** The ages in the status are brought up to date this often. */
const AGEING_MS = 600_000

export class OrbitService {
  private readonly closing = new AbortController()
  private readonly pollLoops: Promise<void>[]

  private constructor(
    private readonly thread: PlannerThread,
    private readonly downloader: Downloader,
    private readonly watcher: FolderWatcher,
    private stored: Omit<OrbitStatus, 'download'>,
    private settings: OrbitSettings,
    private readonly onChange: () => void,
    lookEveryMs: number,
  ) {
    this.pollLoops = [
      this.repeat(lookEveryMs, () => watcher.look(this.settings.orbitSources.watchFolder, this.closing.signal)),
      this.repeat(lookEveryMs, () => downloader.tick()),
      this.repeat(AGEING_MS, async () => this.stored.entryCount > 0),
    ]
  }

  /** `onChange` is called whenever the status or the passes may have changed. */
  static async open(
    folder: string,
    settings: OrbitSettings,
    onChange: () => void,
    lookEveryMs = 2000,
  ): Promise<OrbitService> {
    const thread = new PlannerThread(folder)
    const downloader = await Downloader.open(join(folder, 'download.json'), settings.orbitSources, {
      take: (source, bytes) => thread.planner.add(source, bytes, 'download'),
      now: Date.now,
      limits: DOWNLOAD_LIMITS,
    })
    const watcher = await FolderWatcher.open(join(folder, 'watched.json'), (source, bytes, except) =>
      thread.planner.add(source, bytes, 'folder', except),
    )
    return new OrbitService(thread, downloader, watcher, await thread.planner.status(), settings, onChange, lookEveryMs)
  }

  configure(settings: OrbitSettings): void {
    if (isDeepStrictEqual(settings, this.settings)) return
    this.settings = settings
    this.downloader.sources = settings.orbitSources
    this.onChange()
  }

  /** To be called when the list of spacecraft has changed. Never rejects. */
  async fleetChanged(): Promise<void> {
    if (this.closing.signal.aborted) return
    // A failure is ignored: if the worker has died, the next one starts with the new list.
    await this.thread.planner.setFleet(fleetEntries()).catch(() => {})
    await this.refresh()
  }

  status(): OrbitStatus {
    return {
      ...this.stored,
      download: this.downloader.status,
      problems: [...this.stored.problems, ...this.watcher.problems],
    }
  }

  async importFile(path: string, noradId?: number): Promise<OrbitImport> {
    return this.importBytes(basename(path), await readSmallFile(path, MAX_ORBIT_FILE_BYTES), noradId)
  }

  /** `noradId` is the satellite of an ephemeris that names none. */
  async importBytes(name: string, bytes: Uint8Array, noradId?: number): Promise<OrbitImport> {
    checkSize(name, bytes.length, MAX_ORBIT_FILE_BYTES)
    const result = await this.thread.planner.add(name.slice(0, 255), bytes, 'import', [], noradId)
    await this.refresh()
    return result
  }

  async remove(entryId: string): Promise<void> {
    await this.thread.planner.remove(entryId)
    await this.refresh()
  }

  async downloadNow(): Promise<DownloadStatus> {
    await this.downloader.download()
    await this.refresh()
    return this.downloader.status
  }

  /** A pass under way at `fromMs` is included. There are none until the station has a location. */
  async passes({ fromMs, hours, sampleRateHz, withRetired }: PassQuery): Promise<Pass[]> {
    if (!(hours > 0 && hours <= MAX_SCHEDULE_HOURS && Math.abs(fromMs) < 1e14)) {
      throw new InputError(`A schedule needs a valid start and covers at most ${MAX_SCHEDULE_HOURS} hours.`)
    }
    const inputs = this.inputs(sampleRateHz, withRetired)
    return inputs ? this.thread.planner.passes(inputs, { fromMs, toMs: fromMs + hours * 3_600_000 }) : []
  }

  /** The pass as it is predicted now. Null if there no longer is one. */
  async detail(
    passId: string,
    sampleRateHz: PassQuery['sampleRateHz'] = null,
    withRetired = true,
  ): Promise<PassDetail | null> {
    const inputs = this.inputs(sampleRateHz, withRetired)
    return inputs && this.thread.planner.detail(passId, inputs, this.settings.dish)
  }

  async orbitAt(noradId: number, timeMs: number): Promise<OrbitChoice | null> {
    return this.thread.planner.orbitAt(noradId, timeMs)
  }

  async close(): Promise<void> {
    this.closing.abort()
    await Promise.all([this.downloader.close(), ...this.pollLoops])
    await this.thread.close()
  }

  private inputs(sampleRateHz: PassQuery['sampleRateHz'], withRetired = true): ScheduleInputs | null {
    const { location, mask, dish, outages } = this.settings
    return location && { location, mask, dish, outages, sampleRateHz, withRetired }
  }

  private async refresh(): Promise<void> {
    try {
      this.stored = await this.thread.planner.status()
    } catch (error) {
      this.stored = { ...this.stored, problems: [messageOf(error)] }
    }
    if (!this.closing.signal.aborted) this.onChange()
  }

  /** Runs a task at intervals until the service closes. The task returns whether the status may have changed. */
  private async repeat(everyMs: number, task: () => Promise<boolean>): Promise<void> {
    while (await pause(everyMs, this.closing.signal)) {
      if (await task()) await this.refresh()
    }
  }
}

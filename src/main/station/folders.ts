// Resolves and creates the archive and recordings folders named in the settings, and measures the archive's free space.
import { mkdir } from 'node:fs/promises'
import { resolve } from 'node:path'
import type { StationState } from '../../shared/state'
import type { StationEvents } from './events'
import { explainWriting, freeBytesAt } from './disk'
import type { SettingsStore } from './settings-store'

export class Folders {
  /** Null if the archive's disk cannot be reached. */
  freeBytes: number | null = null

  constructor(
    private readonly events: StationEvents,
    private readonly settings: SettingsStore,
    private readonly station: string,
  ) {}

  get paths(): StationState['folders'] {
    const { station } = this
    const { archive, recordings } = this.settings.now.folders
    return {
      station,
      archive: resolve(station, archive ?? 'passes'),
      recordings: resolve(station, recordings ?? 'recordings'),
    }
  }

  /** The folders that a console in a browser may read, by the labels that the operator sees. */
  get readable(): Record<string, string> {
    const { recordings, archive, station } = this.paths
    const { watchFolder } = this.settings.now.orbitSources
    const watched = watchFolder && { 'Watched orbit folder': resolve(watchFolder) }
    return { Recordings: recordings, Archive: archive, ...watched, 'Station folder': station }
  }

  /** Creates the folders. Never rejects: a failure becomes a notice. */
  async make(): Promise<void> {
    const { archive, recordings } = this.paths
    for (const folder of [archive, recordings]) {
      await mkdir(folder, { recursive: true }).catch((error: unknown) =>
        this.events.notice(explainWriting(error, folder).message),
      )
    }
    await this.measure()
  }

  async measure(): Promise<void> {
    const free = await freeBytesAt(this.paths.archive)
    // The figure is rounded to three digits, so that an idle station does not keep sending updates.
    this.freeBytes = free && Number(free.toPrecision(3))
  }
}

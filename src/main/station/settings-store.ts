// Holds the station's current settings, and applies changes one at a time. A change takes effect only once it is on
// disk.
import { isDeepStrictEqual } from 'node:util'
import type { Settings } from '../../shared/settings'
import { JobQueue } from './job-queue'
import { writeSettings } from './settings-file'

export class SettingsStore {
  onChange: (before: Settings) => void = () => {}
  private readonly changes = new JobQueue()

  constructor(
    private readonly stationFolder: string,
    public now: Settings,
  ) {}

  /** Replaces some sections. `sections` is called after all earlier changes, with the settings that they left. */
  change(sections: (settings: Settings) => Partial<Settings>): Promise<Settings> {
    return this.changes.run(async () => {
      const before = this.now
      const after = { ...before, ...sections(before) }
      if (isDeepStrictEqual(after, before)) return before
      await writeSettings(this.stationFolder, after)
      this.now = after
      this.onChange(before)
      return after
    })
  }

  drain(): Promise<void> {
    return this.changes.drain()
  }
}

// The spacecraft that the settings add, for every command. Checking the settings costs more than decoding a second of
// signal, so only this section is checked, and only if it holds anything.
import { join } from 'node:path'
import { fleetEntries, setFleetEntries, type FleetEntry } from '../../shared/spacecraft'
import { stationFolder } from '../station/home'
import { describeIssue, readStoredObject } from '../station/stored'
import { warn } from './output'

async function entriesIn(path: string): Promise<FleetEntry[]> {
  // A file that cannot be read at all is reported by the commands that need the rest of it.
  const content = await readStoredObject(path).catch(() => null)
  const section = content && 'spacecraft' in content ? content.spacecraft : []
  if (Array.isArray(section) && section.length === 0) return []
  const { fleetEntriesSchema } = await import('../../shared/spacecraft-settings')
  const { data, error } = fleetEntriesSchema.safeParse(section)
  if (error) warn(`The spacecraft in ${path} are ignored: one has a wrong value (${describeIssue(error)}).`)
  return data ?? []
}

export async function loadStoredFleet(): Promise<void> {
  setFleetEntries(await entriesIn(join(stationFolder(), 'settings.json')))
}

/** Adds the spacecraft of another station's settings, but for those that are entered here too. */
export async function addFleetFrom(settingsPath: string): Promise<void> {
  const own = fleetEntries()
  const foreign = (await entriesIn(settingsPath)).filter(
    (entry) => !own.some(({ spacecraftId }) => spacecraftId === entry.spacecraftId),
  )
  setFleetEntries([...own, ...foreign])
}

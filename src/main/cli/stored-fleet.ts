// Loads the spacecraft that the operator has added in settings.json, for every command. Validating all settings takes
// longer than decoding a second of signal, so only that section is validated, and only if it holds anything.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { fleetEntries, setFleetEntries, type FleetEntry } from '../../shared/spacecraft'
import { stationFolder } from '../station/home'
import { describeIssue, readStoredObject } from '../station/versioned-json'
import { messageOf } from '../system/errors'
import { warn } from './output'

async function entriesIn(path: string): Promise<FleetEntry[]> {
  const content = await readStoredObject(path).catch(async (error: unknown) => {
    // A broken file is reported here only if it names a spacecraft. Commands that need the rest report it themselves.
    const text = await readFile(path, 'utf8').catch(() => '')
    if (text.includes('spacecraftId')) warn(`${messageOf(error)} The spacecraft in it are ignored.`)
    return null
  })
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

/** Adds the spacecraft in another station's settings, except those whose SCID this station's settings have too. */
export async function addFleetFrom(settingsPath: string): Promise<void> {
  const own = fleetEntries()
  const foreign = (await entriesIn(settingsPath)).filter(
    (entry) => !own.some(({ spacecraftId }) => spacecraftId === entry.spacecraftId),
  )
  setFleetEntries([...own, ...foreign])
}

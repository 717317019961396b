// Reads the settings and the orbit data in the station folder for a command. It never writes, so the station may be
// running.
import type { Settings } from '../../shared/settings'
import { orbitsFolder, stationFolder } from '../station/home'
import type { OrbitsAt } from '../station/pass/predicted-pass'
import { messageOf } from '../system/errors'
import { warn } from './output'

export const storedOrbits: OrbitsAt = async (timeMs) => {
  const { storedOrbitsAt } = await import('../station/orbits/store')
  return storedOrbitsAt(orbitsFolder(stationFolder()), timeMs)
}

/** Null, with a warning, if the settings cannot be read. */
export async function storedSettings(): Promise<Settings | null> {
  const { readSettings } = await import('../station/settings-file')
  return readSettings(stationFolder(), warn).catch((error: unknown) => {
    warn(`${messageOf(error)} Going on without the settings.`)
    return null
  })
}

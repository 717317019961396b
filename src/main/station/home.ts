// Locates the station folder, which holds the settings, the orbit data and by default the archive.
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'

/** `HRD_HOME`, else ~/hrd-station. The folder is not hidden, because people fetch their passes from it. */
export function stationFolder(): string {
  return resolve(process.env.HRD_HOME || join(homedir(), 'hrd-station'))
}

export const orbitsFolder = (station: string): string => join(station, 'orbits')

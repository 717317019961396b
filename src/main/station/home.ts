import { homedir } from 'node:os'
import { join, resolve } from 'node:path'

/** Where settings, orbit files and the archive live. In plain sight, since people come here for their passes. */
export function stationFolder(): string {
  return resolve(process.env.HRD_HOME || join(homedir(), 'hrd-station'))
}

export const orbitsFolder = (station: string): string => join(station, 'orbits')

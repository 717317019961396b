// The flags that `passes`, `track` and `budget` share.
import { InvalidArgumentError, Option, type Command } from 'commander'
import { parseAltitude, parseLatitude, parseLongitude, type Reading } from '../../shared/coordinates'
import { SPACECRAFT, type Spacecraft } from '../../shared/spacecraft'
import { spacecraftByAlias } from '../../shared/spacecraft-aliases'
import { numberFrom } from './arguments'

export interface SiteFlags {
  orbit?: string[]
  lat?: number
  lon?: number
  alt?: number
  from?: number
  json?: boolean
}

const reading = (parse: (text: string) => Reading) => (text: string) => {
  const { value, problem } = parse(text)
  if (problem !== undefined) throw new InvalidArgumentError(problem)
  return value
}

/** Without a zone it is UTC, wherever the computer stands. */
function parseTime(text: string): number {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/.exec(
    text.trim().toUpperCase(),
  )
  const [, date, clock = '00:00', zone = 'Z'] = match ?? []
  const timeMs = Date.parse(`${date}T${clock}${zone}`)
  // The parser would take 30 February for a day in March.
  if (match && timeMs >= 0 && new Date(date).toISOString().startsWith(date)) return timeMs
  throw new InvalidArgumentError('Write a UTC time such as 2026-05-31T06:00:00Z.')
}

export function parseSatellite(text: string): Spacecraft {
  const craft = spacecraftByAlias(text)
  if (craft) return craft
  throw new InvalidArgumentError(
    `Give one of ${SPACECRAFT.map(({ name, noradId }) => `${noradId} (${name})`).join(', ')}.`,
  )
}

export function withSiteFlags(command: Command): Command {
  const collect = (path: string, earlier: string[] = []): string[] => [...earlier, path]
  return command
    .option('--orbit <file>', "a TLE, OMM or OEM file; may be repeated (default: the station's store)", collect)
    .option('--lat <degrees>', "latitude, such as 43.07 or '43 04 N' (default: the station's)", reading(parseLatitude))
    .option('--lon <degrees>', "longitude, such as -89.41 or '89.41 W'", reading(parseLongitude))
    .option('--alt <metres>', 'height', reading(parseAltitude))
    .option('--from <time>', 'the start, in UTC (default: now)', parseTime)
}

export const gOverTFlag = (byDefault: string): Option =>
  new Option('--gt <dB/K>', `the station's G/T at 5° elevation (default: ${byDefault})`).argParser(numberFrom(-10, 50))

// The flags that `hrd passes`, `hrd track` and `hrd budget` share, and their parsers.
import { InvalidArgumentError, Option, type Command } from 'commander'
import { parseAltitude, parseLatitude, parseLongitude, type ParseResult } from '../../shared/coordinates'
import { describeNeed, rateNeed } from '../../shared/pass-margin'
import type { LinkId } from '../../shared/links'
import { fleet, isCatalogued, type CataloguedSpacecraft, type Spacecraft } from '../../shared/spacecraft'
import { spacecraftByAlias } from '../../shared/spacecraft-aliases'
import { InputError } from '../system/errors'
import { numberFrom, parseTime } from './arguments'

export interface SiteFlags {
  orbit?: string[]
  lat?: number
  lon?: number
  alt?: number
  from?: number
  json?: boolean
}

const reading = (parse: (text: string) => ParseResult) => (text: string) => {
  const { value, problem } = parse(text)
  if (problem !== undefined) throw new InvalidArgumentError(problem)
  return value
}

/** Any known spacecraft, launched or not, by name or catalogue number. */
export function parseSpacecraft(text: string): Spacecraft {
  const craft = spacecraftByAlias(text)
  if (craft) return craft
  const known = fleet().map(({ name, noradId }) => (noradId === null ? name : `${noradId} (${name})`))
  throw new InvalidArgumentError(`Give one of ${known.join(', ')}.`)
}

export function parseSatellite(text: string): CataloguedSpacecraft {
  const craft = parseSpacecraft(text)
  if (isCatalogued(craft)) return craft
  throw new InvalidArgumentError(
    `${craft.name} has no catalogue number yet. Enter it in the console, under Station, Spacecraft.`,
  )
}

export function refuseUnworkableRate(satellite: string, link: LinkId, sampleRateHz: number | undefined): void {
  const need = sampleRateHz === undefined ? null : rateNeed(link, sampleRateHz)
  if (need?.works === false) throw new InputError(`${describeNeed(satellite, need)}. Give a higher --rate.`)
}

export function withLocationFlags(command: Command): Command {
  return command
    .option('--lat <degrees>', "latitude, such as 43.07 or '43 04 N' (default: the station's)", reading(parseLatitude))
    .option('--lon <degrees>', "longitude, such as -89.41 or '89.41 W'", reading(parseLongitude))
    .option('--alt <metres>', 'height', reading(parseAltitude))
}

/** The place and the orbit data, for a command that works in the present. */
export function withPlaceFlags(command: Command): Command {
  const collect = (path: string, earlier: string[] = []): string[] => [...earlier, path]
  command.option(
    '--orbit <file>',
    "a TLE, OMM, OEM or STK file; may be repeated (default: the station's store)",
    collect,
  )
  return withLocationFlags(command)
}

export function withSiteFlags(command: Command): Command {
  return withPlaceFlags(command).option('--from <time>', 'the start, in UTC (default: now)', parseTime)
}

export const gOverTFlag = (byDefault: string): Option =>
  new Option('--gt <dB/K>', `the station's G/T at 5° elevation (default: ${byDefault})`).argParser(numberFrom(-10, 50))

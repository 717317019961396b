// `hrd track`: prints a satellite's look angles, Doppler shift and predicted Es/N0 over time.
import type { Command } from 'commander'
import type { PassPoint } from '../../shared/orbit'
import type { CataloguedSpacecraft } from '../../shared/spacecraft'
import { InputError } from '../system/errors'
import { numberFrom, parseHertz } from './arguments'
import { iso, printJson, warn } from './output'
import { gOverTFlag, parseSatellite, refuseUnworkableRate, withSiteFlags, type SiteFlags } from './prediction-flags'
import { printTable, rounded, type Column } from './table'

interface Flags extends SiteFlags {
  satellite: CataloguedSpacecraft
  seconds: number
  step: number
  gt?: number
  rate?: number
}

const MAX_POINTS = 200_000

/** A link figure, or null while the satellite is below the horizon. */
const ifUp = (point: PassPoint, decibels: number): number | null =>
  point.elevationDeg < 0 ? null : rounded(decibels, 2)

const COLUMNS: Column<PassPoint>[] = [
  { title: 'Time', cell: (point) => iso(point.timeMs) },
  { title: 'Azimuth °', cell: (point) => point.azimuthDeg.toFixed(2), right: true },
  { title: 'Elevation °', cell: (point) => point.elevationDeg.toFixed(2), right: true },
  { title: 'Range km', cell: (point) => point.rangeKm.toFixed(1), right: true },
  { title: 'Doppler Hz', cell: (point) => point.dopplerHz.toFixed(0), right: true },
  { title: 'Rate Hz/s', cell: (point) => point.dopplerRateHzPerS.toFixed(1), right: true },
  { title: 'Es/N0 dB', cell: (point) => ifUp(point, point.esN0Db)?.toFixed(1) ?? '', right: true },
  { title: 'Margin dB', cell: (point) => ifUp(point, point.marginDb)?.toFixed(1) ?? '', right: true },
]

const toJson = (point: PassPoint): object => ({
  time: iso(point.timeMs),
  azimuthDeg: rounded(point.azimuthDeg, 4),
  elevationDeg: rounded(point.elevationDeg, 4),
  rangeKm: rounded(point.rangeKm, 3),
  dopplerHz: rounded(point.dopplerHz, 1),
  dopplerRateHzPerS: rounded(point.dopplerRateHzPerS, 2),
  latDeg: rounded(point.latDeg, 4),
  lonDeg: rounded(point.lonDeg, 4),
  esN0Db: ifUp(point, point.esN0Db),
  marginDb: ifUp(point, point.marginDb),
  thresholdMarginDb: ifUp(point, point.thresholdMarginDb),
})

async function printTrack(flags: Flags): Promise<void> {
  const count = Math.floor(flags.seconds / flags.step + 1e-9) + 1
  if (count > MAX_POINTS)
    throw new InputError(`That makes ${count} points; the limit is ${MAX_POINTS}. Take a longer --step.`)
  const { coverageGap, orbitsOf, siteOf } = await import('./prediction')
  const { predictor } = await import('../orbit/pass-curves')
  const { basisOf, staleWarning } = await import('../orbit/data-age')
  const { setAt } = await import('../orbit/state')
  const { name, noradId, link } = flags.satellite
  refuseUnworkableRate(name, link, flags.rate)
  const fromMs = flags.from ?? Date.now()
  const span = { fromMs, toMs: fromMs + 1000 * flags.seconds }
  const { location, dish } = await siteOf(flags)
  const orbit = (await orbitsOf(flags, span)).find((known) => known.noradId === noradId)
  if (!orbit)
    throw new InputError(`There is no orbit data of ${name} (${noradId}). Give an --orbit file that holds it.`)

  const predict = predictor(orbit, location, { ...dish, gOverTDbK: flags.gt ?? dish.gOverTDbK }, flags.rate)
  const points = Array.from({ length: count }, (_, at) => predict(fromMs + Math.round(1000 * at * flags.step))).filter(
    (point) => point !== null,
  )
  if (points.length < count) {
    const cause = `The orbit data of ${name} ${coverageGap(orbit, span) ?? 'is too far from that time to be used'}.`
    if (points.length === 0) throw new InputError(`${cause} Give another --from or --orbit.`)
    warn(cause)
  }
  const set = setAt(orbit, fromMs)
  const warning = set && staleWarning(name, basisOf(set, fromMs))
  if (warning) warn(warning)
  if (flags.json) printJson(points.map(toJson))
  else printTable(COLUMNS, points)
}

export function addTrack(program: Command): void {
  withSiteFlags(program.command('track').description("print a satellite's look angles, Doppler and predicted Es/N0"))
    .requiredOption('--satellite <norad>', 'by catalogue number or name', parseSatellite)
    .requiredOption('--seconds <number>', 'for how long; both ends are included', numberFrom(0, 366 * 86_400))
    .option('--step <seconds>', 'the time between rows', numberFrom(0.001, 86_400), 1)
    .addOption(gOverTFlag("that of the station's dish, or of a 2.4 m one"))
    .option('--rate <rate>', "the sample rate, which sets the threshold of the JSON's thresholdMarginDb", parseHertz)
    .option('--json', 'print JSON')
    .action(printTrack)
}

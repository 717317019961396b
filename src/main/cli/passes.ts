// `hrd passes`: lists the predicted passes as a table, JSON, CSV or iCalendar.
import { Option, type Command } from 'commander'
import type { Pass } from '../../shared/orbit'
import type { PassMargin } from '../../shared/pass-margin'
import { marginRemarks, remarksOn } from '../../shared/pass-remarks'
import { passTimeText } from '../../shared/pass-time'
import { spacecraftByNorad, type CataloguedSpacecraft } from '../../shared/spacecraft'
import { numberFrom, parseHertz } from './arguments'
import { iso, printJson, warn } from './output'
import { gOverTFlag, parseSatellite, withSiteFlags, type SiteFlags } from './prediction-flags'
import { printTable, rounded, type Column } from './table'

interface Flags extends SiteFlags {
  hours: number
  minElevation?: number
  horizon?: string
  satellite?: CataloguedSpacecraft
  rate?: number
  gt?: number
  csv?: boolean
  ics?: boolean
}

const COLUMNS: Column<Pass>[] = [
  { title: 'Satellite', cell: (pass) => pass.satellite },
  { title: 'Rise (UTC)', cell: (pass) => passTimeText(pass.aosMs) },
  { title: 'Peak (UTC)', cell: (pass) => passTimeText(pass.tcaMs).slice(11) },
  { title: 'Set (UTC)', cell: (pass) => passTimeText(pass.losMs).slice(11) },
  { title: 'Elevation', cell: (pass) => `${pass.maxElevationDeg.toFixed(1)}°`, right: true },
  {
    title: 'Azimuth',
    cell: (pass) =>
      [pass.aosAzimuthDeg, pass.losAzimuthDeg].map((deg) => `${deg.toFixed(0).padStart(3)}°`).join(' to '),
  },
  { title: 'Direction', cell: (pass) => pass.direction },
  { title: 'Light', cell: (pass) => (pass.daylight ? 'day' : 'night') },
  { title: 'Remarks', cell: (pass) => [...remarksOn(pass), ...marginRemarks(pass)].join('; ') },
]

function outlookJson(outlook: PassMargin): object {
  if (!outlook.works) return outlook
  const { thresholdEsN0Db, penaltyDb, margin } = outlook
  return {
    ...outlook,
    thresholdEsN0Db: rounded(thresholdEsN0Db, 2),
    penaltyDb: rounded(penaltyDb, 2),
    margin: margin && { ...margin, marginDb: rounded(margin.marginDb, 2) },
  }
}

const toJson = (pass: Pass): object => ({
  satellite: pass.satellite,
  noradId: pass.noradId,
  aos: iso(pass.aosMs),
  tca: iso(pass.tcaMs),
  los: iso(pass.losMs),
  maxElevationDeg: rounded(pass.maxElevationDeg, 3),
  aosAzimuthDeg: rounded(pass.aosAzimuthDeg, 3),
  tcaAzimuthDeg: rounded(pass.tcaAzimuthDeg, 3),
  losAzimuthDeg: rounded(pass.losAzimuthDeg, 3),
  direction: pass.direction,
  daylight: pass.daylight,
  overlaps: pass.overlaps.map(({ satellite }) => satellite),
  blocked: pass.blocked.map(({ fromMs, toMs }) => ({ from: iso(fromMs), to: iso(toMs) })),
  cutShort: pass.cutShort,
  radioTooSlow: pass.radioTooSlow,
  outlook: pass.outlook && outlookJson(pass.outlook),
  outage: pass.outage,
  retired: pass.retired,
  orbit: { kind: pass.basis.kind, epoch: iso(pass.basis.epochMs), ageDays: rounded(pass.basis.ageDays, 2) },
})

async function listPasses(flags: Flags): Promise<void> {
  const { coverageGap, orbitsOf, siteOf } = await import('./prediction')
  const { schedule } = await import('../orbit/schedule')
  const { staleWarning } = await import('../orbit/data-age')
  const { readHorizon } = await import('../orbit/horizon-file')
  const fromMs = flags.from ?? Date.now()
  const span = { fromMs, toMs: fromMs + flags.hours * 3_600_000 }
  const site = await siteOf(flags)
  const mask = {
    minElevationDeg: flags.minElevation ?? site.mask.minElevationDeg,
    horizon: flags.horizon ? await readHorizon(flags.horizon) : site.mask.horizon,
  }
  const dish = { ...site.dish, gOverTDbK: flags.gt ?? site.dish.gOverTDbK }
  const orbits = await orbitsOf(flags, span)
  const wanted = ({ noradId }: { noradId: number }): boolean => noradId === (flags.satellite?.noradId ?? noradId)
  const passes = schedule(orbits, { ...site, mask, dish, sampleRateHz: flags.rate ?? null }, span)
    .map(({ pass }) => pass)
    .filter(wanted)

  if (!orbits.some(wanted)) warn(`There is no orbit data of ${flags.satellite?.name}.`)
  for (const orbit of orbits.filter(wanted)) {
    const gap = coverageGap(orbit, span)
    if (gap) warn(`The ephemeris of ${spacecraftByNorad(orbit.noradId)?.name} ${gap}.`)
    const stale = passes.find((pass) => pass.noradId === orbit.noradId && pass.basis.stale)
    const warning = stale && staleWarning(stale.satellite, stale.basis)
    if (warning) warn(warning)
  }

  if (flags.json) printJson(passes.map(toJson))
  else if (flags.csv || flags.ics) {
    const { exportSchedule } = await import('../station/orbits/export')
    process.stdout.write(exportSchedule(passes, flags.csv ? 'csv' : 'ics', site.location))
  } else if (passes.length > 0) printTable(COLUMNS, passes)
  else console.log(`No pass rises above ${mask.minElevationDeg}° in the ${flags.hours} h from ${iso(fromMs)}.`)
}

export function addPasses(program: Command): void {
  withSiteFlags(program.command('passes').description('list the passes of the JPSS satellites'))
    .option('--hours <number>', 'how far to look', numberFrom(0.001, 366 * 24), 24)
    .option('--min-elevation <degrees>', "the mask (default: 5, or the station's)", numberFrom(0, 89))
    .option('--horizon <file>', 'a horizon profile: rows of azimuth and elevation')
    .option('--satellite <norad>', 'only this one, by catalogue number or name', parseSatellite)
    .option('--rate <rate>', 'say what each pass needs at this sample rate, and its margin', parseHertz)
    .addOption(gOverTFlag("that of the station's dish, or of a 2.4 m one"))
    .addOption(new Option('--json', 'print JSON').conflicts(['csv', 'ics']))
    .addOption(new Option('--csv', 'print CSV').conflicts('ics'))
    .option('--ics', 'print iCalendar')
    .action(listPasses)
}

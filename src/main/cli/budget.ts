// `hrd budget`: prints the link budget at one elevation.
import { Option, type Command } from 'commander'
import { LINK_IDS, LINKS, type LinkId } from '../../shared/links'
import { describeNeed, rateNeed } from '../../shared/pass-margin'
import { SPACECRAFT, type Spacecraft } from '../../shared/spacecraft'
import type { LinkBudget } from '../orbit/link-budget'
import { numberFrom, parseHertz } from './arguments'
import { printJson } from './output'
import { gOverTFlag, parseSpacecraft, refuseUnworkableRate } from './prediction-flags'
import { printTable, rounded } from './table'

interface Flags {
  elevation: number
  gt?: number
  station?: boolean
  dish?: number
  noiseTemperature?: number
  clearSky?: boolean
  link: LinkId
  satellite?: Spacecraft
  rate?: number
  json?: boolean
}

type Row = [key: keyof LinkBudget, title: string, unit: string]

const rowsOf = ({ thresholdEsN0Db }: LinkBudget): Row[] => [
  ['slantRangeKm', 'Slant range', 'km'],
  ['eirpDbm', 'EIRP', 'dBm'],
  ['pathLossDb', 'Path loss', 'dB'],
  ['airLossDb', 'Rain and air', 'dB'],
  ['otherLossDb', 'Polarization, multipath and pointing', 'dB'],
  ['gOverTDbK', 'G/T', 'dB/K'],
  ['cn0DbHz', 'C/N0', 'dB-Hz'],
  ['ebN0Db', 'Eb/N0', 'dB'],
  ['esN0Db', 'Es/N0', 'dB'],
  ['marginDb', 'Margin by the interface document', 'dB'],
  ['thresholdMarginDb', `Margin over this receiver's Es/N0 of ${rounded(thresholdEsN0Db, 2)} dB`, 'dB'],
]

async function printBudget(flags: Flags): Promise<void> {
  const { rate, link: askedLink, satellite } = flags
  const link = satellite?.link ?? askedLink
  const name = satellite?.name ?? SPACECRAFT.findLast((craft) => craft.link === link)?.name ?? LINKS[link].label
  refuseUnworkableRate(name, link, rate)
  const { linkBudget } = await import('../orbit/link-budget')
  const { gOverTOf } = await import('../../shared/dish')
  const { dishSchema } = await import('../../shared/orbit')
  const { dish: diameterM, noiseTemperature: noiseTemperatureK } = flags
  const stored = flags.station ? await (await import('./stored-data')).storedSettings() : null
  const estimated =
    diameterM || noiseTemperatureK ? gOverTOf(dishSchema.parse({ diameterM, noiseTemperatureK })) : undefined
  const budget = linkBudget({
    elevationDeg: flags.elevation,
    gOverTDbK: stored ? gOverTOf(stored.dish) : (flags.gt ?? estimated),
    sky: flags.clearSky ? 'clear' : 'worst-case',
    link,
    sampleRateHz: rate,
  })
  const rows = rowsOf(budget)
  const need = rate === undefined ? null : rateNeed(link, rate)
  if (flags.json) {
    const atRate = need?.works && {
      sampleRateHz: rate,
      thresholdEsN0Db: rounded(need.thresholdEsN0Db, 3),
      penaltyDb: rounded(need.penaltyDb, 3),
    }
    return printJson({ ...Object.fromEntries(rows.map(([key]) => [key, rounded(budget[key], 3)])), ...atRate })
  }
  printTable(
    [
      { title: `At ${flags.elevation}°, ${flags.clearSky ? 'clear sky' : 'worst case'}`, cell: ([, title]) => title },
      { title: '', cell: ([key]) => budget[key].toFixed(key === 'slantRangeKm' ? 0 : 2), right: true },
      { title: '', cell: ([, , unit]) => unit },
    ],
    rows,
  )
  if (!need) return
  const marginDb = budget.thresholdMarginDb
  const verdict =
    marginDb >= 0 ? `your margin is ${marginDb.toFixed(1)} dB` : `you are ${(-marginDb).toFixed(1)} dB short`
  console.log(`\n${describeNeed(name, need)}; ${verdict} at ${flags.elevation}°.`)
}

export function addBudget(program: Command): void {
  program
    .command('budget')
    .description("work out the link budget; by default the interface document's worst case")
    .requiredOption('--elevation <degrees>', 'of the satellite', numberFrom(0, 90))
    .addOption(gOverTFlag("22.7, the document's 3 m dish").conflicts(['dish', 'noiseTemperature']))
    .addOption(
      new Option('--station', "take the station's G/T, as measured or entered").conflicts([
        'gt',
        'dish',
        'noiseTemperature',
      ]),
    )
    .option('--dish <metres>', 'estimate G/T from this diameter, at 55% efficiency', numberFrom(0.2, 30))
    .option('--noise-temperature <kelvin>', 'of the system, for that estimate (default: 150)', numberFrom(20, 3000))
    .option('--clear-sky', "no rain, and the transmitter's stated capability")
    .addOption(new Option('--link <link>', 'jpss2 is NOAA-21').choices(LINK_IDS).default('jpss1'))
    .addOption(
      new Option('--satellite <norad>', 'take its link; by catalogue number or name')
        .argParser(parseSpacecraft)
        .conflicts('link'),
    )
    .option('--rate <rate>', 'take the threshold at this sample rate', parseHertz)
    .option('--json', 'print JSON')
    .action(printBudget)
}

// The Es/N0 for 99% of frames against the sample rate, behind a radio's filter and with its aliases, on the independent
// transmitter in ../shared/reference.
//   npm run bench -- rates [--frames N] [--seed N] [--jobs N] [--link jpss1|jpss2] [--plot docs/images/threshold-rate.svg]
//   npm run bench -- rates --hackrf [--widths 14,15,20,24,28] [--offsets 0,0.5,1,2]
// It fails on a wrong frame, on a rate that never decodes, or on one that needs more than the schedule's table promises.
// --hackrf gives NOAA-21's threshold at 20 Msps by the width of the baseband filter and the tuning's offset, in MHz.
import { writeFileSync } from 'node:fs'
import { fail, readFlags, refuse } from './signal/flags.js'
import { inParallel } from './signal/jobs.js'
import { ratePlot } from './signal/rate-plot.js'
import { HACKRF } from './signal/stations.js'
import { findThreshold, thresholdText } from './signal/threshold.js'
import { load, printTable } from './signal/tools.js'

const { thresholdEsN0Db } = await load('src/shared/thresholds.ts')
const flags = readFlags({
  ...{ frames: 600, seed: 1, jobs: 1, link: String, plot: String },
  ...{ hackrf: false, widths: '14,15,20,24,28', offsets: '0,0.5,1,2' },
})

const RATES_HZ = { jpss1: [15e6, 15.36e6, 16e6, 18e6, 20e6, 25e6], jpss2: [20e6, 22e6, 25e6, 30.72e6, 35e6, 40e6] }
const NAMES = { jpss1: 'NOAA-20', jpss2: 'NOAA-21' }
/** The edge of a typical radio's filter, as a share of its rate. */
const USUAL_EDGE = 0.45
/** One step of the search, and as much again for the chance of a few hundred frames. */
const TOLERANCE_DB = 0.2
/** A HackRF has a spike at its centre, and near the horizon Doppler moves the carrier this far. */
const HACKRF_DC = 0.05
const DOPPLER_HZ = 171e3

const thresholdOf = (station, guessDb) =>
  findThreshold({ ...station, seed: flags.seed }, { guessDb, frames: flags.frames })

async function againstRate() {
  if (flags.link && !RATES_HZ[flags.link]) refuse('--link is jpss1 or jpss2.')
  const links = flags.link ? [flags.link] : Object.keys(RATES_HZ)
  const radios = links.flatMap((link) => RATES_HZ[link].map((sampleRateHz) => ({ link, sampleRateHz })))
  const points = await inParallel(radios, flags.jobs, async ({ link, sampleRateHz }) => {
    const filter = sampleRateHz === HACKRF.sampleRateHz ? HACKRF.filter : { edgeHz: USUAL_EDGE * sampleRateHz }
    const promisedDb = thresholdEsN0Db(link, sampleRateHz)
    const name = `${NAMES[link]} at ${sampleRateHz / 1e6} Msps`
    if (promisedDb === null) {
      fail(`${name} is below the least rate that the receiver takes.`)
      return { link, sampleRateHz, filter, promisedDb, esN0Db: NaN }
    }
    const esN0Db = await thresholdOf({ link, sampleRateHz, filter }, promisedDb)
    console.error(`${name}: ${thresholdText(esN0Db)}`)
    if (esN0Db > promisedDb + TOLERANCE_DB) fail(`${name} needs more than the table's ${promisedDb.toFixed(2)} dB.`)
    return { link, sampleRateHz, filter, promisedDb, esN0Db }
  })
  printTable([
    ['link', 'Msps', 'filter edge, MHz', 'Es/N0, dB', "schedule's table"],
    ...points.map(({ link, sampleRateHz, filter, promisedDb, esN0Db }) => [
      link,
      sampleRateHz / 1e6,
      (filter.edgeHz / 1e6).toFixed(1),
      thresholdText(esN0Db),
      promisedDb?.toFixed(2) ?? '-',
    ]),
  ])
  const curveOf = (link) => ({
    name: NAMES[link],
    points: points.filter((point) => point.link === link).map(({ sampleRateHz, esN0Db }) => [sampleRateHz, esN0Db]),
  })
  if (flags.plot) writeFileSync(flags.plot, ratePlot(links.map(curveOf)))
}

async function onHackRf() {
  const [widthsMhz, offsetsMhz] = [flags.widths, flags.offsets].map((list) => list.split(',').map(Number))
  if (!widthsMhz.every((mhz) => mhz > 0) || offsetsMhz.some(Number.isNaN))
    refuse('--widths and --offsets take lists of MHz, such as 15,20.')
  const rows = await inParallel(widthsMhz, flags.jobs, async (widthMhz) => {
    const radio = { ...HACKRF, link: 'jpss2', filter: { edgeHz: (widthMhz * 1e6) / 2 }, dc: HACKRF_DC }
    const thresholds = []
    for (const offsetMhz of offsetsMhz) {
      const guessDb = thresholds.findLast(Number.isFinite) ?? thresholdEsN0Db('jpss2', HACKRF.sampleRateHz) ?? 6
      thresholds.push(await thresholdOf({ ...radio, carrierOffsetHz: offsetMhz * 1e6 + DOPPLER_HZ }, guessDb))
      console.error(`${widthMhz} MHz filter, tuned ${offsetMhz} MHz aside: ${thresholdText(thresholds.at(-1))}`)
    }
    return thresholds
  })
  console.log(`Es/N0 in dB for 99% of NOAA-21's frames at 20 Msps, with ${DOPPLER_HZ / 1e3} kHz of Doppler:`)
  printTable([
    ['filter width', ...offsetsMhz.map((mhz) => `${mhz} MHz aside`)],
    ...rows.map((thresholds, index) => [`${widthsMhz[index]} MHz`, ...thresholds.map(thresholdText)]),
  ])
  if (!rows.flat().some(Number.isFinite)) fail('no filter and tuning gave frames.')
}

await (flags.hackrf ? onHackRf() : againstRate())

// What each fault of a station costs, with and without correction, on the independent transmitter in ../shared/reference.
//   npm run bench -- impairments [--frames N] [--seed N] [--jobs N] [--only TEXT]
// A cost is the Es/N0 for 99% of frames, less that of a clean signal of the same link. --only keeps the rows whose name
// holds TEXT. It fails on a wrong frame, or if a corrected threshold is above the row's target.
import { fail, readFlags, refuse } from './signal/flags.js'
import { inParallel } from './signal/jobs.js'
import { ALL_AT_ONCE, HACKRF } from './signal/stations.js'
import { findThreshold, thresholdText } from './signal/threshold.js'
import { printTable } from './signal/tools.js'

const flags = readFlags({ frames: 600, seed: 1, jobs: 1, only: '' })

const CLEAN = { jpss1: { link: 'jpss1', sampleRateHz: 25e6 }, jpss2: { link: 'jpss2', sampleRateHz: 40e6 } }
const CLEAN_GUESS_DB = 1.4
const pulses = (widthSeconds, periodSeconds) => ({
  pulses: { relativeDb: 20, offsetHz: 1e6, widthSeconds, periodSeconds },
})

/** Name; the target of its scenario in stations.json; where the search without correction starts; the station. */
const ROWS = [
  ["HackRF's 15 MHz filter, 20 Msps", 1.8, 2.1, HACKRF],
  ['15 MHz filter, 1.2 MHz off centre', 1.75, 2.7, { filter: { edgeHz: 7.5e6, centreHz: -1.2e6 }, slopeDb: 3 }],
  ['NOAA-21, 28 MHz filter, 40 Msps', 1.8, 3.3, { ...CLEAN.jpss2, filter: { edgeHz: 14e6 }, groupDelayNs: 8 }],
  ['Slope of 5 dB over 15 MHz', 1.75, 1.7, { slopeDb: 5 }],
  ['Echo of -12 dB after 200 ns', 1.7, 2.1, { echo: { relativeDb: -12, delayNs: 200, phaseDeg: 57.3 } }],
  ['Group delay of 40 ns', 1.7, 2.5, { groupDelayNs: 40 }],
  ['Beacon: 3.5 µs in 370, 20 dB up', 2, 9, pulses(3.5e-6, 370e-6)],
  ['Radar: 20 µs in 1000, 20 dB up', 2.3, 14, pulses(20e-6, 1e-3)],
  ['Comb, 1 MHz apart, each -15 dB', 1.7, 6.5, { comb: { relativeDb: -15, spacingHz: 1e6 } }],
  ['Transmitter in the band, 1 MHz, 0 dB', 2.3, 14, { transmitters: [{ relativeDb: 0, offsetHz: 5e6, widthHz: 1e6 }] }],
  [
    'Neighbour 15 dB up, 30 Msps',
    1.8,
    14,
    { sampleRateHz: 30e6, transmitters: [{ relativeDb: 15, offsetHz: 12.5e6, widthHz: 3e6 }] },
  ],
  [
    'Restless converter and I/Q error',
    2,
    2,
    {
      plateau: { dbcPerHz: -68, cornerHz: 30e3 },
      hum: { peakDeg: 200, frequencyHz: 100 },
      frequencySteps: { stepHz: 20e3, everySeconds: 0.107 },
      gainSteps: { stepDb: 8, everySeconds: 0.093 },
      radioIq: { gainDb: 1.5, phaseDeg: 6, skewNs: 4 },
    },
  ],
  ['All at once, 20 Msps', 2.5, 14, ALL_AT_ONCE],
]
  .filter(([name]) => name.toLowerCase().includes(flags.only.toLowerCase()))
  .map(([name, targetDb, guessDb, faults]) => ({ name, targetDb, guessDb, station: { ...CLEAN.jpss1, ...faults } }))
if (ROWS.length === 0) refuse(`No row has "${flags.only}" in its name.`)

const thresholdOf = (station, guessDb, decodeFlags) =>
  findThreshold({ ...station, seed: flags.seed }, { guessDb, frames: flags.frames, decodeFlags })

const links = [...new Set(ROWS.map(({ station }) => station.link))]
const cleanDb = Object.fromEntries(
  await inParallel(links, flags.jobs, async (link) => [link, await thresholdOf(CLEAN[link], CLEAN_GUESS_DB)]),
)
for (const link of links) console.log(`Clean ${link}: Es/N0 ${thresholdText(cleanDb[link])} for 99% of frames.`)

const rows = await inParallel(ROWS, flags.jobs, async ({ name, targetDb, guessDb, station }) => {
  const correctedDb = await thresholdOf(station, targetDb - 0.2)
  const uncorrectedDb = await thresholdOf(station, guessDb, ['--no-correction'])
  if (correctedDb > targetDb) fail(`${name} needs ${thresholdText(correctedDb)}; its target is ${targetDb} dB.`)
  const cells = (esN0Db) => {
    const costDb = esN0Db - cleanDb[station.link]
    return [thresholdText(esN0Db), Number.isFinite(costDb) ? costDb.toFixed(1) : '-']
  }
  console.error(`${name}: ${thresholdText(correctedDb)}, uncorrected ${thresholdText(uncorrectedDb)}`)
  return [name, ...cells(correctedDb), ...cells(uncorrectedDb)]
})
console.log()
printTable([['impairment', 'corrected, dB', 'cost', 'uncorrected, dB', 'cost'], ...rows])

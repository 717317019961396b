// Counts wrong frames among very many, at and below threshold, on our own simulator.
//   npm run bench -- wrong-frames [--stations | --narrow] [--frames N] [--seed N] [--jobs N] [--most-rate HZ]
// Without a switch the channel is clean. --stations draws a fresh mixture of impairments for each stretch, at rates up to
// --most-rate, on both links or on --link ID.
// --narrow has radios that cut into the signal. It fails on a wrong frame, or on a row with no frame at all.
import { fork } from 'node:child_process'
import { join } from 'node:path'
import { fail, readFlags, refuse } from './signal/flags.js'
import { inParallel } from './signal/jobs.js'
import { NARROW } from './signal/stations.js'
import { printTable, signals } from './signal/tools.js'

const flags = readFlags({
  stations: false,
  narrow: false,
  frames: 1_000_000,
  seed: 1,
  jobs: 1,
  'most-rate': 50e6,
  link: String,
})
if (flags.stations && flags.narrow) refuse('Give --stations or --narrow, not both.')
if (flags.link && !['jpss1', 'jpss2'].includes(flags.link)) refuse('--link is jpss1 or jpss2.')
if (flags['most-rate'] < 20e6) refuse('--most-rate is at least 20e6.')

const STRETCH_FRAMES = flags.stations ? 6000 : 3000
/** Leave room between the seeds of stretches for those of their legs, and between runs for their stretches. */
const [SEEDS_PER_STRETCH, SEEDS_PER_RUN] = [16, 1_000_000]
/** A mixture's estimated threshold errs on the safe side, so its stretch starts this far under it. */
const STATION_START_DB = -0.5
const NARROW_SPAN_DB = 1.5

/** Stretches of about equal length, as many as a multiple of `kinds`. */
function stretchesOf(kinds, describe) {
  const count = kinds * Math.ceil(flags.frames / STRETCH_FRAMES / kinds)
  return Array.from({ length: count }, (_, index) => ({
    frames: Math.ceil(flags.frames / count),
    ...describe(index, SEEDS_PER_RUN * flags.seed + SEEDS_PER_STRETCH * index, count),
  }))
}

function cleanStretches() {
  const cases = [
    ...[1.5, 1.3, 1.2, 1.1, 1, 0.8].map((esN0Db) => ({ link: 'jpss1', sampleRateHz: 20e6, esN0Db })),
    ...[1.3, 1.1].map((esN0Db) => ({ link: 'jpss2', sampleRateHz: 40e6, pulse: 'rrc', esN0Db })),
  ]
  return cases.map((signal, index) => ({
    row: `${signal.link}, ${signal.esN0Db} dB`,
    frames: Math.ceil(flags.frames / cases.length),
    signal: { ...signal, seed: 100 * flags.seed + index },
    mayBeEmpty: true,
  }))
}

const stationStretches = () =>
  stretchesOf(2, (index, seed) => {
    const link = flags.link ?? (index % 2 ? 'jpss2' : 'jpss1')
    const signal = signals.randomStation(seed, link, { marginDb: STATION_START_DB, mostRateHz: flags['most-rate'] })
    return { row: `${link}, random stations`, signal, seeking: true }
  })

const narrowStretches = () =>
  stretchesOf(NARROW.length, (index, seed, count) => {
    const radio = NARROW[index % NARROW.length]
    const [lap, laps] = [Math.floor(index / NARROW.length), count / NARROW.length]
    const random = signals.randomFrom(seed)
    const signal = {
      ...radio,
      seed,
      esN0Db: radio.thresholdDb - (NARROW_SPAN_DB * lap) / Math.max(1, laps - 1),
      mirrored: lap % 2 === 1,
      carrierOffsetHz: 400e3 * (2 * random() - 1),
      clockOffsetPpm: 30 * (2 * random() - 1),
    }
    return { row: `${radio.link}, ${radio.sampleRateHz / 1e6} Msps, edge ${radio.filter.edgeHz / 1e6} MHz`, signal }
  })

/** The process's next message. If it dies first, the error says on what. */
function answerOf(child, doing) {
  return new Promise((resolve, reject) => {
    const died = (status, signal) => reject(new Error(`A job ended with ${signal ?? status} on ${doing}`))
    child.once('exit', died).once('message', (message) => {
      child.off('exit', died)
      resolve(message)
    })
  })
}

const stretches = flags.stations ? stationStretches() : flags.narrow ? narrowStretches() : cleanStretches()
const COUNTS = ['sent', 'exact', 'rescued', 'wrong']
const totals = new Map([...stretches.map(({ row }) => row), 'all'].map((row) => [row, COUNTS.map(() => 0)]))
const children = []
let finished = 0

await inParallel(stretches, flags.jobs, async (stretch, job) => {
  if (!children[job]) {
    children[job] = fork(join(import.meta.dirname, 'signal/stretch-worker.js'))
    await answerOf(children[job], 'starting')
  }
  children[job].send(stretch)
  for (const leg of await answerOf(children[job], JSON.stringify(stretch))) {
    for (const row of [stretch.row, 'all']) COUNTS.forEach((name, column) => (totals.get(row)[column] += leg[name]))
    if (leg.wrong > 0) fail(`${leg.wrong} wrong in roundTrip(${leg.sent}, ${JSON.stringify(leg.signal)})`)
  }
  if (++finished % 10 === 0)
    console.error(COUNTS.map((name, column) => `${totals.get('all')[column]} ${name}`).join(', '))
})
children.forEach((child) => child.disconnect())

printTable([['signal', ...COUNTS], ...[...totals].map(([row, counts]) => [row, ...counts])])
for (const row of new Set(['all', ...stretches.filter(({ mayBeEmpty }) => !mayBeEmpty).map(({ row }) => row)]))
  if (totals.get(row)[COUNTS.indexOf('exact')] === 0) fail(`no frame came of "${row}", so it shows nothing.`)

// Random stations on the independent transmitter in ../shared/reference: each must give 99% of its frames, none wrong.
//   npm run bench -- mixtures [--count N] [--frames N] [--seed N] [--jobs N] [--only K[,K…]] [--keep DIR]
// tests/support/random-station.ts draws them, and has the allowances from which each one's threshold is estimated.
// --keep leaves the samples and pass folders of the mixtures in DIR.
import { mkdirSync } from 'node:fs'
import { fail, readFlags, refuse } from './signal/flags.js'
import { inParallel } from './signal/jobs.js'
import { channelFlags, sendThrough, WANTED_SHARE } from './signal/reference.js'
import { printTable, signals } from './signal/tools.js'

const flags = readFlags({ count: 100, frames: 500, seed: 1, jobs: 1, only: String, keep: String })
/** Keeps the mixtures of one --seed apart from those of the next. */
const MIXTURES_PER_SEED = 100_000

const numbers = flags.only?.split(',').map(Number) ?? Array.from({ length: flags.count }, (_, index) => index + 1)
if (!numbers.every((number) => Number.isInteger(number) && number > 0))
  refuse('--only takes the numbers of mixtures, such as 7 or 7,12.')
if (flags.keep) mkdirSync(flags.keep, { recursive: true })

async function tryMixture(number) {
  const link = number % 2 ? 'jpss1' : 'jpss2'
  const station = signals.randomStation(MIXTURES_PER_SEED * flags.seed + number, link, { mostTransmitters: 1 })
  const { sent, exact, wrong, error, folder } = await sendThrough(station, flags.frames, { keep: flags.keep })
  const holds = exact >= WANTED_SHARE * sent && wrong === 0
  const { sampleRateHz, esN0Db, thresholdDb, impairments } = station
  console.log(
    `${holds ? 'ok   ' : 'SHORT'} ${String(number).padStart(3)}  ${exact}/${sent}${wrong ? `, ${wrong} WRONG` : ''}  ` +
      `${link} at ${sampleRateHz / 1e6} Msps, ${esN0Db} dB (threshold about ${thresholdDb}): ${impairments.join(', ')}`,
  )
  if (!holds || flags.only) console.log(`           ${channelFlags(station).join(' ')}`)
  if (error) console.log(`           ${error}`)
  if (flags.keep) console.log(`           ${folder}`)
  return { number, holds, kinds: [link, ...impairments] }
}

const results = await inParallel(numbers, flags.jobs, tryMixture)
const kindRow = (kind) => {
  const drawn = results.filter(({ kinds }) => kinds.includes(kind))
  return [kind, drawn.length, drawn.filter(({ holds }) => !holds).length]
}
console.log()
printTable([['with', 'drawn', 'short'], ...[...new Set(results.flatMap(({ kinds }) => kinds))].sort().map(kindRow)])
const short = results.filter(({ holds }) => !holds).map(({ number }) => number)
console.log(`${results.length - short.length} of ${results.length} hold.`)
if (short.length > 0) fail(`repeat those that fell short with --seed ${flags.seed} --only ${short.join()}`)

// Counts wrong frames among very many, at and below threshold.
//   npm run bench -- wrong-frames [--frames N] [--seed N]
import { parseArgs } from 'node:util'
import { printTable, signals } from './signal/tools.js'

const options = { frames: { type: 'string', default: '1000000' }, seed: { type: 'string', default: '1' } }
const { values: flags } = parseArgs({ options })
const CASES = [
  ...[1.5, 1.3, 1.2, 1.1, 1, 0.8].map((esN0Db) => ({ link: 'jpss1', sampleRateHz: 20e6, esN0Db })),
  ...[1.3, 1.1].map((esN0Db) => ({ link: 'jpss2', sampleRateHz: 40e6, pulse: 'rrc', esN0Db })),
]
const frames = Math.ceil(Number(flags.frames) / CASES.length)

const rows = CASES.map((signal, index) => {
  const result = signals.roundTrip(frames, { ...signal, seed: 100 * Number(flags.seed) + index })
  if (result.wrong > 0) process.exitCode = 1
  return [signal.link, signal.esN0Db, frames, result.exact, result.frames.rescued, result.wrong]
})
printTable([['link', 'Es/N0 dB', 'sent', 'exact', 'rescued', 'wrong'], ...rows])

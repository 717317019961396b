// The CPU time of replays through a station's faults, beside that of clean ones and of another checkout.
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fail, refuse } from './flags.js'
import { ALL_AT_ONCE, HACKRF } from './stations.js'
import { printTable, ROOT, runHrd, writeSignal } from './tools.js'

const [CLEAN, IMPAIRED] = ['Clean, 20 Msps, 2.5 dB', 'All at once, 20 Msps, 2.5 dB']
const drifting = (seconds) => ({
  carrierOffsetHz: ALL_AT_ONCE.carrierOffsetHz + ALL_AT_ONCE.dopplerRateHzPerS * seconds,
})
const SIGNALS = {
  'Clean, 25 Msps, 6 dB': { esN0Db: 6 },
  'Clean NOAA-21, 40 Msps, 6 dB': { link: 'jpss2', sampleRateHz: 40e6, esN0Db: 6 },
  [CLEAN]: { sampleRateHz: 20e6, esN0Db: 2.5 },
  [IMPAIRED]: { ...ALL_AT_ONCE, esN0Db: 2.5, at: drifting },
  'NOAA-21 on a HackRF, 20 Msps, 7 dB': { ...HACKRF, link: 'jpss2', esN0Db: 7, dc: 0.05 },
}
const MOST_IMPAIRED_RATIO = 2
/** A run that gave less than this share of the frames did other work, so its time compares with nothing. */
const LEAST_SHARE = 0.95
const [REPEATS, THREADS] = [5, 2]

/** The median CPU time, and `fault` if any of the runs is no fit measure. */
function summary(runs, file) {
  const frames = Math.min(...runs.map(({ frameBytes }) => frameBytes / file.caduBytes))
  const failed = runs.find(({ status }) => status !== 0)
  const tooFew = frames < LEAST_SHARE * file.frames ? `gave ${frames} frames` : null
  const { cpuSeconds } = runs.toSorted((a, b) => a.cpuSeconds - b.cpuSeconds)[runs.length >> 1]
  return { cpuSeconds, frames, fault: failed ? `ended with status ${failed.status}` : tooFew }
}

/** The checkouts take turns, so that a busy moment of the computer falls on both. */
function timeCheckouts(roots, file) {
  const runs = roots.map(() => [])
  for (let repeat = 0; repeat < REPEATS; repeat++)
    roots.forEach((root, index) => {
      if (repeat === 0 || !summary(runs[index], file).fault) runs[index].push(runHrd(file, THREADS, { root }))
    })
  return runs.map((own) => summary(own, file))
}

export function printStationSpeeds({ seconds, seed, against }) {
  if (against && !existsSync(join(against, 'bin/hrd.js'))) refuse(`${against} is no checkout: it has no bin/hrd.js.`)
  const roots = against ? [ROOT, resolve(against)] : [ROOT]
  const rows = [
    [`${seconds} s of signal`, 'CPU s/s', 'frames', ...(against ? ["other's CPU s/s", 'ours / other'] : [])],
  ]
  const perSecond = ({ cpuSeconds, fault }) => (fault ? '-' : (cpuSeconds / seconds).toFixed(3))
  const results = {}
  for (const [name, signal] of Object.entries(SIGNALS)) {
    const file = writeSignal(seconds, { ...signal, seed })
    const [ours, other] = timeCheckouts(roots, file)
    results[name] = ours
    if (ours.fault) fail(`${name}: our run ${ours.fault}.`)
    const row = [name, perSecond(ours), `${ours.frames} of ${file.frames}`]
    if (other?.fault) row.push('-', `none: the other ${other.fault}`)
    else if (other) row.push(perSecond(other), ours.fault ? '-' : (ours.cpuSeconds / other.cpuSeconds).toFixed(2))
    rows.push(row)
  }
  printTable(rows)
  if (results[CLEAN].fault || results[IMPAIRED].fault) return
  const ratio = results[IMPAIRED].cpuSeconds / results[CLEAN].cpuSeconds
  console.log(`All at once takes ${ratio.toFixed(2)} times the CPU time of the clean signal.\n`)
  if (ratio > MOST_IMPAIRED_RATIO) fail(`that is more than ${MOST_IMPAIRED_RATIO} times.`)
}

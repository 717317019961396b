// The CPU time of replays through a station's faults, beside that of clean ones and of another checkout.
import { fail } from './flags.js'
import { ALL_AT_ONCE, HACKRF } from './stations.js'
import { timeInTurns } from './timing.js'
import { printTable, ROOT, runHrd, writeSignal } from './tools.js'

const [CLEAN, IMPAIRED] = ['Clean, 20 Msps, 2.5 dB', 'All at once, 20 Msps, 2.5 dB']
/** These two are kept, to be timed in turns. */
const FILE_NAMES = { [CLEAN]: 'clean', [IMPAIRED]: 'impaired' }
const drifting = (seconds) => ({
  carrierOffsetHz: ALL_AT_ONCE.carrierOffsetHz + ALL_AT_ONCE.dopplerRateHzPerS * seconds,
})
const SIGNALS = {
  'Clean, 25 Msps, 6 dB': { esN0Db: 6 },
  'Clean NOAA-21, 40 Msps, 6 dB': { link: 'jpss2', sampleRateHz: 40e6, esN0Db: 6 },
  'Clean, 25 Msps, at the threshold of 1.4 dB': { esN0Db: 1.4 },
  [CLEAN]: { sampleRateHz: 20e6, esN0Db: 2.5 },
  [IMPAIRED]: { ...ALL_AT_ONCE, esN0Db: 2.5, at: drifting },
  'NOAA-21 on a HackRF, 20 Msps, 7 dB': { ...HACKRF, link: 'jpss2', esN0Db: 7, dc: 0.05 },
}
const MOST_IMPAIRED_RATIO = 2
const [REPEATS, THREADS] = [5, 2]

export function printStationSpeeds({ seconds, seed, against }) {
  const roots = against ? [ROOT, against] : [ROOT]
  const rows = [
    [`${seconds} s of signal`, 'CPU s/s', 'frames', ...(against ? ["other's CPU s/s", 'ours / other'] : [])],
  ]
  const perSecond = ({ cpuSeconds, fault }) => (fault ? '-' : (cpuSeconds / seconds).toFixed(3))
  const files = {}
  for (const [name, signal] of Object.entries(SIGNALS)) {
    const file = (files[name] = writeSignal(seconds, { ...signal, seed }, FILE_NAMES[name]))
    const [ours, other] = timeInTurns(
      roots.map((root) => () => runHrd(file, THREADS, { root })),
      file,
      { repeats: REPEATS },
    )
    if (ours.fault) fail(`${name}: our run ${ours.fault}.`)
    const row = [name, perSecond(ours), `${ours.frames} of ${file.frames}`]
    if (other?.fault) row.push('-', `none: the other ${other.fault}`)
    else if (other) row.push(perSecond(other), ours.fault ? '-' : (ours.cpuSeconds / other.cpuSeconds).toFixed(2))
    rows.push(row)
  }
  printTable(rows)
  const [clean, impaired] = timeInTurns(
    [CLEAN, IMPAIRED].map((name) => () => runHrd(files[name], THREADS)),
    files[CLEAN],
    { repeats: REPEATS },
  )
  if (clean.fault || impaired.fault) return
  const ratio = impaired.cpuSeconds / clean.cpuSeconds
  console.log(`All at once takes ${ratio.toFixed(2)} times the CPU time of the clean signal.\n`)
  if (ratio > MOST_IMPAIRED_RATIO) fail(`that is more than ${MOST_IMPAIRED_RATIO} times.`)
}

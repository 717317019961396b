// This code's CPU time, wall time and memory against another built checkout's and SatDump's, each beside its target.
import { fail } from './flags.js'
import { summary, timeInTurns } from './timing.js'
import { printTable, repeatSignal, ROOT, runHrd, runSatDump, writeSignal } from './tools.js'

const NOAA20 = { esN0Db: 6 }
const NOAA21 = { esN0Db: 6, link: 'jpss2', sampleRateHz: 40e6 }
const AVX2 = { env: { HRD_ISA: 'avx2' } }
const MOST_MEGABYTES = 184
const LEAST_TWO_CORE_GAIN = 1.8

const verdict = (met) => (met ? 'met' : 'MISSED')

/** `against` and `satdump` may each be absent. `hasAvx2` adds the rows for those kernels alone. */
export function printReleaseRatios({ seconds, seed, against, satdump, hasAvx2 }) {
  const rows = [
    ['samples to frames', 'CPU s/s', 'peak MB', 'frames', "other's CPU s/s", 'frames', 'times less', 'target'],
  ]
  const remarks = []
  let megabytes = 0

  function compare(label, file, { repeats = 3, target, options = {}, leastShare } = {}) {
    const decoders = [ROOT, ...(against ? [against] : [])].map((root) => () => runHrd(file, 2, { ...options, root }))
    const [ours, other] = timeInTurns(decoders, file, { repeats, leastShare })
    if (ours.fault) fail(`${label}: our run ${ours.fault}.`)
    megabytes = Math.max(megabytes, ours.megabytes)
    const perSecond = (run) => (run.cpuSeconds / file.seconds).toFixed(3)
    const row = [label, perSecond(ours), ours.megabytes.toFixed(0), ours.frames]
    if (other?.fault || (other && ours.fault)) row.push('-', other.frames, 'no ratio')
    else if (other) {
      const ratio = other.cpuSeconds / ours.cpuSeconds
      const met = ratio >= target && ours.frames >= other.frames
      row.push(perSecond(other), other.frames, ratio.toFixed(2), `${target}: ${verdict(met)}`)
    }
    rows.push(row)
    return ours
  }

  function comparePeer(label, file, ours) {
    if (!satdump) return
    const peer = summary([runSatDump(satdump, file)], file)
    const fault = peer.fault ?? ours.fault
    const times = (peer.cpuSeconds / ours.cpuSeconds).toFixed(1)
    const figures = `${(peer.cpuSeconds / file.seconds).toFixed(2)} CPU s/s, ${peer.megabytes.toFixed(0)} MB`
    if (fault) remarks.push(`${label}: no ratio to SatDump, as ${peer.fault ? 'its' : 'our'} run ${fault}.`)
    else remarks.push(`${label}: SatDump takes ${times} times our CPU time (${figures}).`)
  }

  function compareCores(label, file) {
    const decoders = [() => runHrd(file, 2), () => runHrd(file, 1, { oneCore: true })]
    const [two, one] = timeInTurns(decoders, file, { repeats: 3 })
    if (one.fault ?? two.fault) return fail(`${label}: our run ${one.fault ?? two.fault}.`)
    const gain = one.wallSeconds / two.wallSeconds
    const target = `${LEAST_TWO_CORE_GAIN}: ${verdict(gain >= LEAST_TWO_CORE_GAIN)}`
    remarks.push(`${label}: two cores take ${gain.toFixed(2)} times less wall time than one. Target ${target}.`)
  }

  for (const [name, signal] of [
    ['NOAA-20, 25 Msps', NOAA20],
    ['NOAA-21, 40 Msps', NOAA21],
  ]) {
    const short = writeSignal(seconds, { ...signal, seed })
    const target = signal === NOAA20 ? 1.8 : 1
    comparePeer(`${name}, ${seconds} s`, short, compare(`${name}, ${seconds} s`, short, { repeats: 5, target }))
    const [label, long] = [`${name}, ${10 * seconds} s`, repeatSignal(short, 10)]
    compare(label, long, { target: 1.4 })
    if (hasAvx2) compare('  AVX2 kernels only', long, { target: 1.4, options: AVX2 })
    if (signal === NOAA20) compareCores(label, long)
  }
  // Over a third of the frames are lost there.
  const weak = writeSignal(seconds, { esN0Db: 1.1, seed })
  compare(`NOAA-20 at 1.1 dB, ${seconds} s`, weak, { target: 2, leastShare: 0.3 })
  printTable(rows)
  remarks.push(
    `Peak memory: ${megabytes.toFixed(0)} MB. Target ${MOST_MEGABYTES}: ${verdict(megabytes < MOST_MEGABYTES)}.`,
  )
  console.log(`${remarks.join('\n')}\n`)
}

// The kernels' throughput, and the whole process from samples to frames.
//   npm run bench [-- [--short | --seconds N] [--seed N] [--stations] [--against DIR] [--satdump PATH]]
// The long run needs 5 GB in the temporary folder. --stations runs only the table of what a station's faults cost in CPU
// time; --against times another built checkout beside this one in that table.
import { spawnSync } from 'node:child_process'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { compileSignalPath, run } from '../tests/support/compile.js'
import { readFlags } from './signal/flags.js'
import { printStationSpeeds } from './signal/station-speed.js'
import { printTable, ROOT, runHrd, runSatDump, scratch, writeSignal } from './signal/tools.js'

const flags = readFlags({ short: false, seconds: Number, seed: 1, stations: false, against: String, satdump: String })
const SECONDS = flags.seconds ?? (flags.short ? 2 : 10)
const NOAA20 = { esN0Db: 6, seed: flags.seed }
const NOAA21 = { ...NOAA20, link: 'jpss2', sampleRateHz: 40e6, pulse: 'rrc' }

async function kernelRows() {
  const withLibfec = spawnSync('c++', ['-E', '-xc++', '-'], { input: '#include <fec.h>' }).status === 0
  if (!withLibfec) console.log('For the comparison with libfec, install libfec-dev.')
  const options = ['-O3', ...(withLibfec ? ['-DWITH_LIBFEC', '-lfec'] : [])]
  const { stdout } = await run(await compileSignalPath(join(ROOT, 'bench/signal/kernels.cpp'), scratch, options))
  return stdout
    .trim()
    .split('\n')
    .map((line) => line.split('\t'))
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`)
printStationSpeeds({ seconds: SECONDS, seed: flags.seed, against: flags.against })
if (flags.stations) process.exit()

console.log('Millions per CPU second:')
const kernels = await kernelRows()
printTable(kernels)
const fastest = (name) => Number(kernels.find((row) => row[0] === name)?.at(-1))
const libfec = fastest("libfec's Viterbi")
if (libfec)
  console.log(`Our Viterbi decoder is ${(fastest('Viterbi') / libfec).toFixed(0)} times as fast as libfec's.\n`)

const rows = [['samples to frames', 'signal s', 'CPU s/s', '× real time', 'peak MB', 'frames']]
const remarks = []

/** The run of median CPU time. */
function measure(label, file, seconds, decode, repeats = 3) {
  const runs = Array.from({ length: repeats }, decode).sort((a, b) => a.cpuSeconds - b.cpuSeconds)
  const result = runs[repeats >> 1]
  const frames = result.frameBytes / file.caduBytes
  const { cpuSeconds, wallSeconds, megabytes } = result
  rows.push([
    label,
    seconds,
    (cpuSeconds / seconds).toFixed(3),
    (seconds / wallSeconds).toFixed(2),
    megabytes.toFixed(0),
    `${frames} of ${file.frames}`,
  ])
  return result
}

function comparePeer(label, file, seconds, ours) {
  const peer = measure('  SatDump', file, seconds, () => runSatDump(flags.satdump, file), 1)
  if (peer.status !== 0 || peer.frameBytes === 0)
    remarks.push(`${label}: no ratio, as SatDump failed or gave no frames.`)
  else remarks.push(`${label}: SatDump takes ${(peer.cpuSeconds / ours.cpuSeconds).toFixed(1)} times our CPU time.`)
}

for (const [label, signal] of [
  ['NOAA-20, 25 Msps', NOAA20],
  ['NOAA-21, 40 Msps', NOAA21],
]) {
  const file = writeSignal(SECONDS, signal)
  const ours = measure(`${label}, 6 dB`, file, SECONDS, () => runHrd(file, 2))
  if (signal === NOAA20) {
    if (libfec)
      remarks.push(
        `The whole chain costs ${((ours.cpuSeconds / SECONDS) * (libfec / 15)).toFixed(2)} of libfec's Viterbi decoder alone.`,
      )
    measure('  on one thread', file, SECONDS, () => runHrd(file, 1))
    for (const name of kernels[0].slice(2, -1))
      measure(`  ${name} kernels`, file, SECONDS, () => runHrd(file, 2, { env: { HRD_ISA: name } }))
  }
  if (flags.satdump) comparePeer(label, file, SECONDS, ours)
  for (const [state, esN0Db] of [
    ['noise alone', -Infinity],
    ['1.65 dB', 1.65],
    ['1.1 dB, most frames rescued or lost', 1.1],
  ]) {
    const hard = writeSignal(SECONDS, { ...signal, esN0Db })
    measure(`  ${state}`, hard, SECONDS, () => runHrd(hard, 2), 1)
  }
}

const long = writeSignal(10 * SECONDS, NOAA20)
const two = measure('NOAA-20, 25 Msps, 6 dB', long, 10 * SECONDS, () => runHrd(long, 2))
for (const [label, oneCore] of [
  ['one thread', false],
  ['one thread and one core', true],
]) {
  const one = measure(`  on ${label}`, long, 10 * SECONDS, () => runHrd(long, 1, { oneCore }))
  remarks.push(
    `On the long signal two threads are ${(one.wallSeconds / two.wallSeconds).toFixed(2)} times as fast as ${label}.`,
  )
}
if (flags.satdump) comparePeer('The long signal', long, 10 * SECONDS, two)
printTable(rows)
console.log(remarks.join('\n'))

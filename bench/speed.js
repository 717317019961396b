// The kernels' throughput, and the whole process from samples to frames.
//   npm run bench [-- [--short | --seconds N] [--seed N] [--only TABLE] [--against DIR] [--satdump PATH]]
// --against times another built checkout beside this one. The targets that are printed refer to release 1.0.
// --only takes one table: ratios, stations (the CPU time of a station's faults) or kernels. The long signals need 8 GB in
// the temporary folder, and as much free memory to keep the disk out of the figures.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { cpus } from 'node:os'
import { join, resolve } from 'node:path'
import { compileSignalPath, run } from '../tests/support/compile.js'
import { readFlags, refuse } from './signal/flags.js'
import { printReleaseRatios } from './signal/release-ratios.js'
import { printStationSpeeds } from './signal/station-speed.js'
import { load, printTable, ROOT, scratch } from './signal/tools.js'

const flags = readFlags({
  short: false,
  seconds: Number,
  seed: 1,
  stations: false,
  only: String,
  against: String,
  satdump: String,
})
const only = flags.stations ? 'stations' : flags.only
const against = flags.against && resolve(flags.against)
const options = { seconds: flags.seconds ?? (flags.short ? 2 : 10), seed: flags.seed, against, satdump: flags.satdump }
if (against && !existsSync(join(against, 'bin/hrd.js'))) refuse(`${against} is no checkout: it has no bin/hrd.js.`)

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

async function printKernels() {
  console.log('Millions per CPU second:')
  const kernels = await kernelRows()
  printTable(kernels)
  const fastest = (name) => Number(kernels.find((row) => row[0] === name)?.at(-1))
  const libfec = fastest("libfec's Viterbi")
  if (libfec)
    console.log(`Our Viterbi decoder is ${(fastest('Viterbi') / libfec).toFixed(0)} times as fast as libfec's.\n`)
}

const { instructionSets } = await load('src/native/modem.ts')
const TABLES = {
  ratios: () => printReleaseRatios({ ...options, hasAvx2: instructionSets().slice(0, -1).includes('avx2') }),
  stations: () => printStationSpeeds(options),
  kernels: printKernels,
}
if (only && !Object.hasOwn(TABLES, only)) refuse(`--only takes one of ${Object.keys(TABLES).join(', ')}.`)

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`)
if (!against) console.log('For the ratios to release 1.0, build it in a folder and give that with --against.\n')
for (const print of only ? [TABLES[only]] : Object.values(TABLES)) await print()

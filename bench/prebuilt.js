// The CPU time of the addon that zig builds, against the one that node-gyp compiles on this machine.
//   npm run bench -- prebuilt [--seconds N] [--repeats N] [--seed N]
// It builds both first, so it needs a compiler, and zig or micromamba. It fails if the prebuilt addon takes over 5% more,
// or gives other frames.
import { createHash } from 'node:crypto'
import { cpSync, readFileSync, symlinkSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { compileWithGyp } from '../scripts/build-addon.js'
import { stamp } from '../scripts/files.js'
import { COMPILED_ADDON, HOST, sourceFingerprint } from '../scripts/prebuilt-addons.js'
import { compileWithZig, obtainZig } from '../scripts/zig-addon.js'
import { fail, readFlags } from './signal/flags.js'
import { median, summary } from './signal/timing.js'
import { load, printTable, repeatSignal, ROOT, runHrd, scratch, signals, writeSignal } from './signal/tools.js'

const { seconds, repeats, seed } = readFlags({ seconds: 2, repeats: 7, seed: 1 })
const MOST_RATIO = 1.05

/** `copies` of the signal are joined, so that the addon's work outweighs Node's start in every row. */
const CASES = [
  { label: 'NOAA-20, 25 Msps, 6 dB', copies: 10, signal: { esN0Db: 6 } },
  { label: '  AVX2 kernels only', copies: 10, signal: { esN0Db: 6 }, isa: 'avx2' },
  { label: 'NOAA-21, 40 Msps, 6 dB', copies: 5, signal: { esN0Db: 6, link: 'jpss2', sampleRateHz: 40e6 } },
  { label: 'NOAA-20, 25 Msps, 1.5 dB', copies: 3, signal: { esN0Db: 1.5 } },
  { label: '  AVX2 kernels only', copies: 3, signal: { esN0Db: 1.5 }, isa: 'avx2' },
  { label: 'NOAA-20, a random station', copies: 2, signal: signals.randomStation(seed, 'jpss1', { marginDb: 1 }) },
]

/** A copy of the built package that differs from the other in its addon alone. */
function packageWith(name, addon) {
  const root = join(scratch, name)
  for (const path of ['bin', 'out', 'resources', 'package.json', 'build/.fingerprint']) {
    cpSync(join(ROOT, path), join(root, path), { recursive: true })
  }
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'))
  cpSync(addon, join(root, 'build/Release/hrd.node'))
  return root
}

function buildBoth() {
  const sources = sourceFingerprint()
  compileWithGyp()
  stamp('build', sources)
  const roots = [packageWith('compiled', COMPILED_ADDON)]
  compileWithZig(obtainZig(), HOST, (addon) => roots.push(packageWith('prebuilt', addon)))
  return roots
}

function decode(root, file, isa) {
  const run = runHrd(file, 1, { root, env: isa ? { HRD_ISA: isa } : {} })
  return { ...run, digest: run.framesPath && createHash('sha256').update(readFileSync(run.framesPath)).digest('hex') }
}

function compare(roots, { label, copies, signal, isa }) {
  const file = repeatSignal(writeSignal(seconds, { ...signal, seed }), copies)
  const runs = [[], []]
  // Each goes first in every other pair, and the ratio is taken pair by pair, so that a drift in speed cancels.
  for (let pair = 0; pair < repeats; pair++) {
    for (const index of pair % 2 ? [1, 0] : [0, 1]) runs[index].push(decode(roots[index], file, isa))
  }
  const [compiled, prebuilt] = runs.map((own) => summary(own, file))
  const ratio = median(runs[1].map((run, pair) => run.cpuSeconds / runs[0][pair].cpuSeconds))
  const same = new Set(runs.flat().map(({ digest }) => digest)).size === 1
  const name = `${label.trim()} at ${signal.esN0Db.toFixed(1)} dB`
  if (compiled.fault ?? prebuilt.fault) fail(`${name}: a run ${compiled.fault ?? prebuilt.fault}.`)
  if (!same) fail(`${name}: the frames differ (${compiled.frames} compiled, ${prebuilt.frames} prebuilt).`)
  if (ratio > MOST_RATIO) fail(`${name}: the prebuilt addon takes ${ratio.toFixed(3)} times the CPU time.`)
  const perSecond = (run) => (run.cpuSeconds / file.seconds).toFixed(3)
  return [label, perSecond(compiled), perSecond(prebuilt), ratio.toFixed(3), prebuilt.frames, same ? 'yes' : 'NO']
}

const roots = buildBoth()
const { instructionSets } = await load('src/native/modem.ts')
const narrowerSets = instructionSets().slice(0, -1)
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${HOST}\n`)
printTable([
  ['samples to frames', 'compiled CPU s/s', 'prebuilt CPU s/s', 'ratio', 'frames', 'same bytes'],
  ...CASES.filter(({ isa }) => !isa || narrowerSets.includes(isa)).map((row) => compare(roots, row)),
])

// The CPU time of the addon that zig builds, against the one that node-gyp compiles on this machine.
//   npm run bench -- prebuilt [--seconds N] [--repeats N] [--seed N]
// It builds both first, so it needs a compiler, and zig or micromamba; also GNU time and taskset. It fails if the prebuilt
// addon takes over 5% more, or gives other frames.
import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { cpSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { compileWithGyp } from '../scripts/build-addon.js'
import { stamp } from '../scripts/files.js'
import { COMPILED_ADDON, HOST, sourceFingerprint } from '../scripts/prebuilt-addons.js'
import { compileWithZig, obtainZig } from '../scripts/zig-addon.js'
import { fail, readFlags } from './signal/flags.js'
import { median, summary } from './signal/timing.js'
import { load, printTable, repeatSignal, ROOT, scratch, signals, writeSignal } from './signal/tools.js'

const { seconds, repeats, seed } = readFlags({ seconds: 2, repeats: 3, seed: 1 })
const MOST_RATIO = 1.05

/** `copies` of the signal are joined, so that the addon's work outweighs Node's start in every row. */
const CASES = [
  { label: 'NOAA-20, 25 Msps, 6 dB', copies: 10, signal: { esN0Db: 6 } },
  { label: 'NOAA-20, 25 Msps, 6 dB, AVX2', copies: 10, signal: { esN0Db: 6 }, isa: 'avx2' },
  { label: 'NOAA-21, 40 Msps, 6 dB', copies: 5, signal: { esN0Db: 6, link: 'jpss2', sampleRateHz: 40e6 } },
  { label: 'NOAA-20, 25 Msps, 1.5 dB', copies: 3, signal: { esN0Db: 1.5 } },
  { label: 'NOAA-20, 25 Msps, 1.5 dB, AVX2', copies: 3, signal: { esN0Db: 1.5 }, isa: 'avx2' },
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

/** One whole `hrd decode` on the first core, timed by GNU time. */
async function decode(root, file, isa) {
  const [out, times] = [join(root, 'pass'), join(root, 'times')]
  rmSync(out, { recursive: true, force: true })
  const flags = ['--out', out, '--rate', file.sampleRateHz, '--until', 'frames', '--threads', 1]
  const hrd = [process.execPath, join(root, 'bin/hrd.js'), 'decode', file.path, ...flags]
  const env = { ...process.env, HRD_HOME: join(root, 'home'), ...(isa && { HRD_ISA: isa }) }
  const words = ['-q', '-o', times, '-f', '%U %S', 'taskset', '-c', '0', ...hrd]
  const [status] = await once(spawn('time', words, { env, stdio: 'ignore' }), 'close')
  const [user, system] = readFileSync(times, 'utf8').split(' ').map(Number)
  const frames = status === 0 ? readFileSync(join(out, 'frames.cadu')) : Buffer.alloc(0)
  const digest = createHash('sha256').update(frames).digest('hex')
  return { status, cpuSeconds: user + system, frameBytes: frames.length, digest }
}

async function compare(roots, { label, copies, signal, isa }) {
  const file = repeatSignal(writeSignal(seconds, { ...signal, seed }), copies)
  const runs = [[], []]
  // The two run at once on one core, so that the scheduler interleaves them every few milliseconds. A shared machine's
  // speed swings by far more than 5% between one whole run and the next.
  for (let pair = 0; pair < repeats; pair++) {
    const both = await Promise.all(roots.map((root) => decode(root, file, isa)))
    both.forEach((run, index) => runs[index].push(run))
  }
  const [compiled, prebuilt] = runs.map((own) => summary(own, file))
  const ratios = runs[1].map((run, pair) => run.cpuSeconds / runs[0][pair].cpuSeconds)
  const ratio = median(ratios)
  const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`
  const same = new Set(runs.flat().map(({ digest }) => digest)).size === 1
  console.error(`${label}: ${ratio.toFixed(3)} (${range})`)
  if (compiled.fault ?? prebuilt.fault) fail(`${label}: a run ${compiled.fault ?? prebuilt.fault}.`)
  if (!same) fail(`${label}: the frames differ (${compiled.frames} compiled, ${prebuilt.frames} prebuilt).`)
  if (ratio > MOST_RATIO) fail(`${label}: the prebuilt addon takes ${ratio.toFixed(3)} times the CPU time.`)
  const perSecond = (run) => (run.cpuSeconds / file.seconds).toFixed(3)
  return [
    label,
    perSecond(compiled),
    perSecond(prebuilt),
    ratio.toFixed(3),
    range,
    prebuilt.frames,
    same ? 'yes' : 'NO',
  ]
}

const roots = buildBoth()
const { instructionSets } = await load('src/native/modem.ts')
const narrowerSets = instructionSets().slice(0, -1)
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${HOST}\n`)
const rows = [['samples to frames', 'compiled CPU s/s', 'prebuilt CPU s/s', 'ratio', 'range', 'frames', 'same bytes']]
for (const row of CASES.filter(({ isa }) => !isa || narrowerSets.includes(isa))) rows.push(await compare(roots, row))
printTable(rows)

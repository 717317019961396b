// What the benchmarks of the signal path share: test signals, and running a decoder on one.
import { spawnSync } from 'node:child_process'
import {
  appendFileSync,
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { runnerImport } from 'vite'

export const ROOT = resolve(import.meta.dirname, '../..')
/** Imports a TypeScript file of the project. */
export const load = async (path) => (await runnerImport(join(ROOT, path), { configFile: false })).module
export const signals = await load('tests/support/signal.ts')
export const { LINKS } = await load('src/shared/links.ts')

export const scratch = mkdtempSync(join(tmpdir(), 'hrd-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

/** The frames hold no packets, so a decoder that cannot stop at frames has no products to spend time on. */
export function writeSignal(seconds, signal, name = 'signal') {
  const path = join(scratch, `${name}.cs8`)
  const frames = Math.round((seconds * signals.streamOf(signal).sampleRateHz) / signals.samplesPerFrame(signal))
  const file = openSync(path, 'w')
  for (const piece of signals.samplePieces(frames, signal)) writeSync(file, piece)
  closeSync(file)
  const link = signal.link ?? 'jpss1'
  return { path, seconds, frames, ...signals.streamOf(signal), link, caduBytes: LINKS[link].caduBytes }
}

/** Makes the file so many times as long. At each join the signal jumps, and the frames' counts begin again. */
export function repeatSignal(file, times) {
  const once = readFileSync(file.path)
  for (let copy = 1; copy < times; copy++) appendFileSync(file.path, once)
  return { ...file, seconds: times * file.seconds, frames: times * file.frames }
}

/** The whole process, by GNU time. */
function timed(words, env) {
  const [out, figures] = [join(scratch, 'out'), join(scratch, 'time')]
  rmSync(out, { recursive: true, force: true })
  mkdirSync(out)
  const options = {
    env: { ...process.env, HOME: scratch, HRD_HOME: join(scratch, 'home'), ...env },
    cwd: scratch,
    stdio: 'ignore',
  }
  const { error, status } = spawnSync('time', ['-q', '-o', figures, '-f', '%U %S %e %M', ...words(out)], options)
  if (error) throw new Error('This benchmark needs GNU time. On Debian or Ubuntu: apt install time')
  const [user, system, wallSeconds, kibibytes] = readFileSync(figures, 'utf8').trim().split(' ').map(Number)
  const cadus = readdirSync(out).find((name) => name.endsWith('.cadu'))
  return {
    status,
    cpuSeconds: user + system,
    wallSeconds,
    megabytes: kibibytes * 1.024e-3,
    framesPath: cadus && join(out, cadus),
    frameBytes: cadus ? statSync(join(out, cadus)).size : 0,
  }
}

/** `root` is the built checkout whose `hrd` runs. */
export function runHrd({ path, sampleRateHz }, threads, { env = {}, oneCore = false, root = ROOT } = {}) {
  const flags = ['--rate', sampleRateHz, '--until', 'frames', '--threads', threads]
  const hrd = [...(oneCore ? ['taskset', '-c', '0'] : []), process.execPath, join(root, 'bin/hrd.js')]
  return timed((out) => [...hrd, 'decode', path, '--out', out, ...flags], env)
}

/** Switch off its download of orbital elements first. */
export function runSatDump(program, { path, sampleRateHz, link }) {
  const flags = ['--samplerate', sampleRateHz, '--baseband_format', 'cs8']
  const env = { LD_LIBRARY_PATH: resolve(dirname(program), '../lib') }
  return timed(
    (out) => [resolve(program), link === 'jpss1' ? 'npp_hrd' : 'jpss_hrd', 'baseband', path, out, ...flags],
    env,
  )
}

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column] ?? '').length)))
  const cell = (row, width, column) => String(row[column] ?? '')[column ? 'padStart' : 'padEnd'](width)
  console.log(`${rows.map((row) => widths.map((width, column) => cell(row, width, column)).join('  ')).join('\n')}\n`)
}

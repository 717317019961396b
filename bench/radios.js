// `hrd receive` from the independent stand-ins for a B200, a bladeRF and a LimeSDR in ../shared/reference. Linux only.
//
//   npm run bench -- radios [--seconds N] [--driver uhd,bladerf,lime] [--link jpss1|jpss2] [--rate HZ] [--stall MS]
//                           [--lose SAMPLES] [--case stall,loss]
//
// In the case `stall` the reading thread is held up once, and nothing may be lost. In the case `loss`, which lasts 5 s,
// samples are lost on purpose, and report.json must have the number that the stand-in logged. Exits with 1 otherwise.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ROOT } from '../scripts/files.js'
import { fail, readFlags, refuse } from './signal/flags.js'

const SOURCE = join(ROOT, '../shared/reference/radios.cpp')
const LINKS = { jpss1: { spacecraft: 'NOAA-20', rateHz: 25e6 }, jpss2: { spacecraft: 'NOAA-21', rateHz: 40e6 } }
const LOSS_SECONDS = 5
/** The stand-ins play a file of this length over and over. */
const LOOP_SECONDS = 2

const flags = readFlags({
  ...{ seconds: 60, driver: 'uhd,bladerf,lime', link: 'jpss1', rate: Number },
  ...{ stall: 50, lose: 123_457, case: 'stall,loss' },
})
const CASES = {
  stall: { seconds: flags.seconds, fault: { RADIOS_STALL_MS: flags.stall } },
  loss: { seconds: LOSS_SECONDS, fault: { RADIOS_LOSE: flags.lose } },
}
const cases = flags.case.split(',')
if (!existsSync(SOURCE)) refuse(`This benchmark needs ${SOURCE}.`)
if (!LINKS[flags.link]) refuse(`--link is one of ${Object.keys(LINKS).join(', ')}.`)
if (!cases.every((name) => CASES[name])) refuse(`--case takes ${Object.keys(CASES).join(', ')}.`)
const rateHz = flags.rate ?? LINKS[flags.link].rateHz

const folder = mkdtempSync(join(tmpdir(), 'hrd-bench-'))
const [modules, samples] = [join(folder, 'modules'), join(folder, 'air.cs8')]

function hrd(words, env = {}) {
  const { status, stderr } = spawnSync(process.execPath, [join(ROOT, 'bin/hrd.js'), ...words.map(String)], {
    env: { ...process.env, HRD_HOME: join(folder, 'station'), ...env },
    encoding: 'utf8',
  })
  if (status !== 0) throw new Error(`hrd ${words[0]} ended with status ${status}: ${stderr}`)
}

function measure(driver, name) {
  const { seconds, fault } = CASES[name]
  const [out, log] = [join(folder, 'pass'), join(folder, `${driver}-${name}.log`)]
  const radio = ['--source', `soapy:driver=${driver}`, '--lo', '6600M', '--rate', rateHz]
  hrd(['receive', ...radio, '--seconds', seconds, '--until', 'frames', '--out', out, '--overwrite'], {
    ...{ SOAPY_SDR_ROOT: modules, SOAPY_SDR_PLUGIN_PATH: modules },
    ...{ RADIOS_SAMPLES: samples, RADIOS_LOG: log, RADIOS_AT: seconds / 2, ...fault },
  })
  const { signal, overrunSamples, frames, signalSeconds } = JSON.parse(readFileSync(join(out, 'report.json'), 'utf8'))
  const entries = readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  // The radio is read for a moment beyond the end of the pass.
  const gaps = entries.filter(({ atSample }) => atSample < seconds * rateHz)
  const lost = gaps.reduce(
    (sum, { atSample, lostSamples }) => sum + Math.min(lostSamples, seconds * rateHz - atSample),
    0,
  )
  const counted = signal.droppedSamples - overrunSamples
  if (counted !== lost) fail(`${driver}, ${name}: ${lost} samples were lost, and ${counted} counted.`)
  if (name === 'stall' && lost + overrunSamples > 0) fail(`${driver} lost samples in the case of the stall.`)
  if (name === 'loss' && lost < flags.lose) fail(`${driver} did not lose what was planted.`)
  return {
    ...{ driver, case: name, Msps: rateHz / 1e6, seconds: signalSeconds },
    'buffer, ms': Math.round(entries.findLast(({ bufferMs }) => bufferMs).bufferMs),
    ...{ lost, counted, overrun: overrunSamples, frames: frames.good + frames.fill },
  }
}

try {
  mkdirSync(modules)
  execFileSync('g++', ['-std=c++17', '-O3', '-shared', '-fPIC', SOURCE, '-lSoapySDR', '-o', join(modules, 'radios.so')])
  const signal = ['--spacecraft', LINKS[flags.link].spacecraft, '--rate', rateHz, '--seconds', LOOP_SECONDS]
  hrd(['simulate', samples, '--format', 'cs8', ...signal])
  console.table(flags.driver.split(',').flatMap((driver) => cases.map((name) => measure(driver, name))))
} finally {
  rmSync(folder, { recursive: true, force: true })
}

// Builds the stand-in radios and steers them. The tests and the live benchmark share it.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { filesUnder, fingerprint, ROOT } from '../../../scripts/files.js'

const HEADERS = { libusb: '/usr/include/libusb-1.0/libusb.h', 'soapy-module': '/usr/include/SoapySDR/Device.hpp' }

export const canBuild = (name) => process.platform === 'linux' && existsSync(HEADERS[name])

/** The folder that holds `NAME.so` and nothing else. It is compiled once for each state of its sources. */
function built(name) {
  const sources = filesUnder(['tests/sources/stand-ins']).filter((path) => !path.endsWith('.js'))
  const folder = join(ROOT, 'node_modules/.cache/stand-ins', `${name}-${fingerprint(sources).slice(0, 12)}`)
  if (!existsSync(join(folder, `${name}.so`))) {
    const draft = `${folder}.${process.pid}`
    const flags = ['-std=c++17', '-O3', '-ffast-math', '-march=native', '-fPIC', '-Wno-narrowing']
    mkdirSync(folder, { recursive: true })
    // Linked apart, or -ffast-math would change the floating-point mode of the process that loads it.
    execFileSync('g++', [...flags, '-c', join(import.meta.dirname, `${name}.cpp`), '-o', `${draft}.o`])
    execFileSync('g++', ['-shared', `${draft}.o`, '-o', draft, ...(name === 'libusb' ? [] : ['-lSoapySDR'])])
    renameSync(draft, join(folder, `${name}.so`))
  }
  return folder
}

export const libusbPath = () => join(built('libusb'), 'libusb.so')

/** With its root moved to an empty place, SoapySDR loads the test module and no driver of the system's. */
export const soapyEnvironment = () => ({
  SOAPY_SDR_ROOT: built('soapy-module'),
  SOAPY_SDR_PLUGIN_PATH: built('soapy-module'),
})

/** The knobs of the stand-ins, which their source files describe, and their log. `folder` must be new. */
export function benchTop(folder, first = {}) {
  const knobs = { run: folder }
  const top = {
    environment: { HRD_STAND_IN: folder },
    turn(changes) {
      const lines = Object.entries(Object.assign(knobs, changes)).map(
        ([name, value]) => `${name} ${typeof value === 'boolean' ? Number(value) : value}\n`,
      )
      writeFileSync(join(folder, 'draft'), lines.join(''))
      renameSync(join(folder, 'draft'), join(folder, 'knobs'))
    },
    log(op) {
      const lines = readFileSync(join(folder, 'log'), 'utf8').split('\n').slice(0, -1)
      return lines.map((line) => JSON.parse(line)).filter((entry) => op === undefined || entry.op === op)
    },
    /** What the radio really lost between its first and its latest delivery. */
    lostSamples: () => top.log('lost').reduce((sum, { samples }) => sum + samples, 0),
  }
  writeFileSync(join(folder, 'log'), '')
  top.turn(first)
  return top
}

/** Gives a child process both radios. */
export const standInEnvironment = (top) => ({ LD_PRELOAD: libusbPath(), ...soapyEnvironment(), ...top.environment })

// Sends frames through the independent transmitter in ../shared/reference and `hrd decode`, and scores what comes out.
import { execFile } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync, statSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { refuse } from './flags.js'
import { LINKS, load, ROOT, scratch } from './tools.js'

const REFERENCE = join(ROOT, '../shared/reference')
if (!existsSync(REFERENCE)) refuse(`This benchmark needs the independent transmitter, in ${REFERENCE}.`)

const { oversamplingFor } = await load('src/main/simulator/front-end.ts')

/** The receiver may take this long to lock, so fill goes first. A few frames of fill follow the data. */
const LOCK_SECONDS = 0.1
const CLOSING_FILL_FRAMES = 10
const EXIT_NO_FRAMES = 3
export const WANTED_SHARE = 0.99

const run = promisify(execFile)
const tool = (name, words) => run(join(REFERENCE, name), words.map(String))

/** The flags of the transmitter's `channel` for a station given as options of our own simulator. */
export function channelFlags(station) {
  const { link, sampleRateHz, esN0Db, filter, echo, pulses, comb, plateau, hum, frequencySteps, gainSteps } = station
  const [transmitter, ...more] = station.transmitters ?? []
  if (more.length > 0) throw new Error('The independent transmitter has only one noise-like interferer.')
  const aliased = oversamplingFor(filter, sampleRateHz) > 1
  // It mirrors the carrier's offset with the spectrum, and when it aliases its level counts twice the noise.
  const sense = station.mirrored ? -1 : 1
  const noise = sampleRateHz / LINKS[link].symbolRateHz / 10 ** (esN0Db / 10)
  const level = (station.level ?? 0.25) * Math.sqrt(aliased ? (1 + 2 * noise) / (1 + noise) : 1)
  const flags = {
    link,
    rate: sampleRateHz,
    format: station.format,
    pulse: station.pulse === 'rrc' && 'rrc',
    esn0: String(esN0Db),
    level: level.toPrecision(3),
    dc: station.dc,
    cfo: sense * station.carrierOffsetHz,
    'cfo-rate': sense * station.dopplerRateHzPerS,
    ppm: station.clockOffsetPpm,
    'swap-iq': Number(station.mirrored),
    alias: Number(aliased),
    'filter-edge': filter?.edgeHz,
    'filter-order': filter?.order,
    'filter-at': filter?.centreHz,
    tilt: station.slopeDb,
    'group-delay': station.groupDelayNs,
    ...(echo && {
      echo: echo.relativeDb,
      'echo-delay': echo.delayNs,
      'echo-phase': (((echo.phaseDeg ?? 0) * Math.PI) / 180).toFixed(3),
    }),
    ...(pulses && {
      pulses: pulses.relativeDb,
      'pulse-width': pulses.widthSeconds,
      'pulse-every': pulses.periodSeconds,
      'pulse-at': pulses.offsetHz.toFixed(0),
    }),
    ...(comb && { comb: comb.relativeDb, 'comb-spacing': comb.spacingHz }),
    // To it 0 dB means off.
    ...(transmitter && {
      band: transmitter.relativeDb || 0.01,
      'band-at': transmitter.offsetHz.toFixed(0),
      'band-width': transmitter.widthHz,
    }),
    ...(plateau && { plateau: plateau.dbcPerHz, 'plateau-corner': plateau.cornerHz }),
    ...(hum && { hum: hum.peakDeg, 'hum-at': hum.frequencyHz }),
    ...(frequencySteps && { jump: frequencySteps.stepHz, 'jump-every': frequencySteps.everySeconds }),
    ...(gainSteps && { 'gain-step': gainSteps.stepDb, 'gain-step-every': gainSteps.everySeconds }),
    'rx-gain-imbalance': station.radioIq?.gainDb,
    'rx-phase-imbalance': station.radioIq?.phaseDeg,
    'rx-skew': station.radioIq?.skewNs,
    seed: station.seed,
  }
  const text = (value) => String(typeof value === 'number' ? Number(value.toPrecision(10)) : value)
  return Object.entries(flags).flatMap(([name, value]) => (value ? [`--${name}`, text(value)] : []))
}

async function writeFrames(link, frames) {
  const path = join(scratch, `sent-${link}-${frames}.cadu`)
  const { symbolRateHz, caduBytes } = LINKS[link]
  const fill = Math.ceil((LOCK_SECONDS * symbolRateHz) / (8 * caduBytes))
  const spacecraft = link === 'jpss1' ? 'noaa20' : 'noaa21'
  await tool('frames.py', [path, '--spacecraft', spacecraft, '--random', frames, '--fill', fill])
  truncateSync(path, statSync(path).size - (fill - CLOSING_FILL_FRAMES) * caduBytes)
  return path
}

const sentPaths = {}

/**
 * Gives `sent`, `exact` and `wrong`, which includes frames repeated or out of order. `error` is what `hrd decode` said
 * if it ended with neither frames nor a plain lack of them. `keep` names a folder in which the files stay.
 */
export async function sendThrough(station, frames, { decodeFlags = [], keep } = {}) {
  const sent = await (sentPaths[`${station.link} ${frames}`] ??= writeFrames(station.link, frames))
  const folder = mkdtempSync(join(keep ?? scratch, `seed-${station.seed}-`))
  const [samples, out] = [join(folder, `samples.${station.format ?? 'cs8'}`), join(folder, 'out')]
  try {
    await tool('channel', ['--in', sent, '--out', samples, ...channelFlags(station)])
    const words = ['decode', samples, '--rate', station.sampleRateHz, '--out', out, '--until', 'frames', ...decodeFlags]
    const env = { ...process.env, HRD_HOME: join(scratch, 'home') }
    const ended = await run(process.execPath, [join(ROOT, 'bin/hrd.js'), ...words.map(String)], { env }).catch(
      (failure) => failure,
    )
    const nothing = { sent: frames, exact: 0, wrong: 0, folder }
    if (ended instanceof Error && ended.code !== EXIT_NO_FRAMES)
      return { ...nothing, error: `hrd decode ended with ${ended.signal ?? ended.code}: ${ended.stderr?.trim()}` }
    const received = join(out, 'frames.cadu')
    if (!existsSync(received)) return nothing
    const score = JSON.parse((await tool('score.py', [sent, received, '--size', LINKS[station.link].caduBytes])).stdout)
    return { sent: score.sent, exact: score.exact, wrong: score.wrong + score.repeatedOrOutOfOrder, folder }
  } finally {
    if (!keep) rmSync(folder, { recursive: true, force: true })
  }
}

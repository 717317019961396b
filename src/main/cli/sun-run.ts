// Carries out `hrd sun`: sets up radio and rotator from the flags, shows the progress, and prints and keeps the result.
import { mkdir } from 'node:fs/promises'
import type { SunMeasurement } from '../../shared/commissioning'
import { beamwidthOf } from '../../shared/dish'
import type { RotatorSettings } from '../../shared/rotator'
import type { Settings } from '../../shared/settings'
import { measurementFacts } from '../../shared/sun-text'
import { SCAN_STEP_LABELS, SUN_WARNING, type SolarFlux } from '../../shared/sun-session'
import { checkSunIsUp } from '../commissioning/checks'
import { REAL_CLOCK } from '../commissioning/clock'
import { withRadiometer } from '../commissioning/live-radiometer'
import { scanSun } from '../commissioning/sun-scan'
import { Rotator } from '../rotator/controller'
import { SunMeasurementStore } from '../station/commissioning-store'
import { stationFolder } from '../station/home'
import { keepAwakeByHelper } from '../station/keep-awake'
import { InputError, messageOf } from '../system/errors'
import { pause } from '../system/pause'
import { onInterrupt } from './interrupt'
import { printJson, printNote, warn } from './output'
import { siteOf } from './prediction'
import type { SiteFlags } from './prediction-flags'
import { settingsFor, type RadioFlags } from './radio-flags'
import { progressBar, StatusLine } from './status-line'
import type { RotatorAddress } from './steering-flags'

export interface SunFlags extends RadioFlags, SiteFlags {
  rotator?: RotatorAddress
  flux?: SolarFlux
  keep: boolean
}

/** The time that a person at the terminal gets to heed the warning. */
const WARNING_S = 5
/** Lower still, a reading would take over a second. */
const RATES_HZ = { least: 10e3, most: 200e6 }

/** A stream may be slower than the settings allow for a pass: noise can be measured in any bandwidth. */
async function setupOf({ rate, ...flags }: SunFlags): Promise<Settings> {
  if (rate !== undefined && (rate < RATES_HZ.least || rate > RATES_HZ.most))
    throw new InputError('--rate must lie between 10k and 200M.')
  const settings = await settingsFor(flags)
  return { ...settings, radio: { ...settings.radio, sampleRateHz: rate ?? settings.radio.sampleRateHz } }
}

function rotatorOf({ rotator: address }: SunFlags, { rotator }: Settings): RotatorSettings {
  if (!address && !rotator.enabled)
    throw new InputError('The station has no rotator. Give --rotator HOST:PORT, or measure by hand in the console.')
  return { ...rotator, ...address, enabled: true }
}

function jsonOf(measurement: SunMeasurement): object {
  const { yFactorDb, gOverTDbK, beamwidthDeg, offsets, fluxSfu, sun, time, fluxAssumed, refractionDeg } = measurement
  const estimates = Object.entries({
    ...{ yFactorDb, gOverTDbK, beamwidthDeg },
    ...{ azimuthOffsetDeg: offsets?.azimuthDeg, elevationOffsetDeg: offsets?.elevationDeg, fluxSfu },
  })
  const all = (part: 'value' | 'uncertainty'): object =>
    Object.fromEntries(estimates.map(([name, estimate]) => [name, estimate && Number(estimate[part].toFixed(3))]))
  const { warnings } = measurement
  return { ...all('value'), uncertainty: all('uncertainty'), fluxAssumed, time, sun, refractionDeg, warnings }
}

async function scan(flags: SunFlags, stopped: AbortSignal): Promise<SunMeasurement> {
  const settings = await setupOf(flags)
  const { location } = await siteOf(flags)
  const rotatorSettings = rotatorOf(flags, settings)
  checkSunIsUp(location, Date.now())
  warn(SUN_WARNING)
  if (process.stderr.isTTY) {
    console.error(`The dish turns to the Sun in ${WARNING_S} s. Ctrl-C stops it.`)
    await pause(1000 * WARNING_S, stopped)
  }
  const line = new StatusLine()
  const rotator = new Rotator(rotatorSettings, () => {})
  const onNote: typeof printNote = (note) => {
    line.clear()
    printNote(note)
  }
  return withRadiometer(settings, onNote, async (radiometer) => {
    if (flags.gain === 'auto') await radiometer.autoGain?.()
    return scanSun({
      ...{ rotator, radiometer, location, stopped, clock: REAL_CLOCK, simulated: false },
      azimuthOffsetDeg: rotatorSettings.azimuthOffsetDeg,
      beamwidthDeg: beamwidthOf(settings.dish),
      flux: flags.flux ?? { kind: 'quiet' },
      onProgress: ({ step, fraction }) => line.show(() => `${progressBar(fraction)}  ${SCAN_STEP_LABELS[step]}`),
    })
  }).finally(() => {
    line.clear()
    return rotator.close()
  })
}

async function keep(measurement: SunMeasurement): Promise<void> {
  await mkdir(stationFolder(), { recursive: true })
  await new SunMeasurementStore(stationFolder()).add(measurement)
  console.error("The result is kept. Adopt it in the console's Commissioning view, under Measurements.")
}

export async function measureOnSun(flags: SunFlags): Promise<void> {
  const stop = new AbortController()
  const endInterrupts = onInterrupt(() => stop.abort(new Error('Stopped before there was a result.')))
  const allowSleep = keepAwakeByHelper()
  try {
    const measurement = await scan(flags, stop.signal)
    measurement.warnings.forEach((warning) => warn(warning))
    if (flags.json) printJson(jsonOf(measurement))
    else for (const { label, value } of measurementFacts(measurement)) console.log(label.padEnd(18) + value)
    if (flags.keep) await keep(measurement).catch((error: unknown) => warn(`It was not kept. ${messageOf(error)}`))
  } catch (error) {
    throw stop.signal.reason ?? error
  } finally {
    allowSleep()
    endInterrupts()
  }
}

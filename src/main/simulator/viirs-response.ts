// How the simulated VIIRS responds to light. The spectra are invented. The gains differ by detector and mirror side, and
// drift, so that only the calibration views give the scene's temperatures back.
import type { ViirsBandName } from '../../shared/imagery'
import type { SpacecraftName } from '../../shared/spacecraft'
import type { Band } from '../instruments/viirs/bands'
import type { CalibrationState } from '../instruments/viirs/calibration-packets'
import { SCAN_PERIOD_US } from '../instruments/viirs/geometry'
import { NOMINAL_DARK_COUNTS, planckOf, solarResponseOf, whiteRadiance } from '../instruments/viirs/radiometry'
import { rayleighDepth } from '../instruments/viirs/rayleigh'

/** The reflectance of the first five of SCENE_LAYERS. The other thermal bands reflect nothing. */
// prettier-ignore
const SPECTRA: Partial<Record<ViirsBandName, number[]>> = {
  //    sea    forest desert snow  cloud
  M01: [0.040, 0.020, 0.110, 0.90, 0.90],
  M02: [0.038, 0.022, 0.130, 0.90, 0.90],
  M03: [0.034, 0.026, 0.160, 0.90, 0.90],
  M04: [0.012, 0.058, 0.250, 0.90, 0.90],
  M05: [0.002, 0.034, 0.360, 0.89, 0.90],
  M06: [0.001, 0.250, 0.390, 0.87, 0.90],
  M07: [0.001, 0.360, 0.420, 0.83, 0.90],
  M08: [0.001, 0.340, 0.480, 0.45, 0.80],
  M09: [0,     0.004, 0.010, 0.02, 0.25],
  M10: [0.001, 0.160, 0.520, 0.07, 0.62],
  M11: [0.001, 0.070, 0.460, 0.05, 0.40],
  M12: [0,     0.010, 0.120, 0,    0.10],
  M13: [0,     0.001, 0.010, 0,    0.01],
  I01: [0.003, 0.038, 0.330, 0.89, 0.90],
  I02: [0.001, 0.360, 0.420, 0.83, 0.90],
  I03: [0.001, 0.160, 0.520, 0.07, 0.62],
  I04: [0,     0.010, 0.120, 0,    0.10],
  DNB: [0.005, 0.160, 0.350, 0.80, 0.82],
}
/** The radiance of a white surface in sunlight near 4 µm. */
const MID_INFRARED_WHITE = 3.5
/** The day-night band's radiances are in counts of its high stage. */
const DAY_NIGHT = { white: 3.5e8, lamps: 380, gains: [1, 1 / 250, 1 / 92_925] }

/** The radiance that a unit of each of SCENE_LAYERS gives. */
export function layerRadiances(band: Band, spacecraft: SpacecraftName, timeUs: number): Float32Array {
  const solar = solarResponseOf(band, spacecraft)
  const dayNight = band.kind === 'day-night'
  const white = solar ? whiteRadiance(solar, timeUs / 1000) : dayNight ? DAY_NIGHT.white : MID_INFRARED_WHITE
  const sunlit = [...(SPECTRA[band.name] ?? [0, 0, 0, 0, 0]), rayleighDepth(band.wavelengthUm)]
  return Float32Array.of(...sunlit.map((reflectance) => reflectance * white), 0, dayNight ? DAY_NIGHT.lamps : 0)
}

export const scanNumberAt = (timeUs: number): number => Math.round(timeUs / SCAN_PERIOD_US) >>> 0

/** The mirror turns with each scan, and the views' gain changes with every second one. */
export function calibrationStateAt(timeUs: number): CalibrationState {
  const scanNumber = scanNumberAt(timeUs)
  return { mirrorSide: scanNumber & 1, gainFlag: (scanNumber >>> 1) & 1, blackbodyAtSetPoint: true }
}

/** A thermal band reads this many counts above its dark at this temperature, and so saturates a little higher. */
const THERMAL_SCALE = { counts: 3700, kelvin: 350 }
/** M13's low gain is for fires. */
const FIRE_GAIN_SHARE = 1 / 140
/** As on NOAA-21, the low gains and those of the I bands are not quite the table's. */
const UNTABLED_GAIN_SHARE = 0.88

const DETECTOR_SPREAD = { gain: 0.015, darkCounts: 12 }
/** In the infrared. The sides differ a tenth as much in sunlight. */
const MIRROR_SIDE_GAIN = 0.01
/** The amplitudes of a slow swing, as the instrument warms and cools. */
const DRIFT = { gain: 0.015, darkCounts: 8, periodUs: 20 * 60e6 }

function nominalGains(band: Band, spacecraft: SpacecraftName): number[] {
  const planck = planckOf(band, spacecraft)
  if (planck) {
    const gain = THERMAL_SCALE.counts / planck.radiance(THERMAL_SCALE.kelvin)
    return band.kind === 'dual' ? [gain, gain * FIRE_GAIN_SHARE] : [gain]
  }
  const gains = solarResponseOf(band, spacecraft)?.gains
  return (
    gains?.map((gain, i) => (i > 0 || band.kind === 'imaging' ? gain * UNTABLED_GAIN_SHARE : gain)) ?? DAY_NIGHT.gains
  )
}

export class BandResponse {
  /** At the highest gain. That of the reflective bands is set so that a scan compresses like a real one. */
  readonly noiseCounts: number
  private readonly gains: number[]
  private readonly thermal: boolean

  constructor(
    private readonly band: Band,
    spacecraft: SpacecraftName,
  ) {
    this.gains = nominalGains(band, spacecraft)
    this.thermal = planckOf(band, spacecraft) !== null
    this.noiseCounts = this.thermal ? 1 : { single: 6, dual: 22, imaging: 12, 'day-night': 2 }[band.kind]
  }

  /** Counts per unit of radiance and the dark count, for each detector and gain in turn. */
  at(timeUs: number): Float32Array {
    const { apid, detectors, kind } = this.band
    const drift = Math.sin((2 * Math.PI * timeUs) / DRIFT.periodUs + apid)
    const side = 1 + calibrationStateAt(timeUs).mirrorSide * MIRROR_SIDE_GAIN * (this.thermal ? 1 : 0.1)
    // The day-night band's darks are not calibrated, so they are kept steady.
    const darkSwing = kind === 'day-night' ? 0.1 : 1
    const pairs = Array.from({ length: detectors }, (_, detector) => {
      const scatter = (salt: number): number => Math.sin((apid + salt) * (detector + 1) ** 2)
      const share = side * (1 + DETECTOR_SPREAD.gain * scatter(0.5)) * (1 + DRIFT.gain * drift)
      const dark = (gain: number): number => DETECTOR_SPREAD.darkCounts * scatter(gain) + DRIFT.darkCounts * drift
      return this.gains.flatMap((nominal, gain) => [nominal * share, NOMINAL_DARK_COUNTS + darkSwing * dark(gain)])
    })
    return Float32Array.from(pairs.flat())
  }
}

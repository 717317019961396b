// The constants that turn VIIRS counts into kelvin and reflectance. docs/calibration.md gives their sources.
// Radiances are in W/(m² sr µm).
import type { ViirsBandName } from '../../../shared/imagery'
import type { SpacecraftName } from '../../../shared/spacecraft'
import { RADIANS_PER_DEGREE } from '../../orbit/vector'
import type { Band } from './bands'

/** About what the reflective bands of the real instruments read at night. */
export const NOMINAL_DARK_COUNTS = 200
/** The blackbody's nominal set point. The coefficients of its thermistors are not broadcast. */
export const BLACKBODY_KELVIN = 292.5
/** No reflectance is given where the sun is more than 85° from the zenith. */
export const LEAST_SOLAR_COSINE = Math.cos(85 * RADIANS_PER_DEGREE)

/** The radiation constants 2hc² and hc/k, for wavelengths in µm. */
const C1 = 1.191_042_972e8
const C2 = 14_387.7688

type ThermalRow = [suomiUm: number, noaa20Um: number, noaa21Um: number, offsetKelvin: number, slope: number]
// prettier-ignore
const THERMAL: Partial<Record<ViirsBandName, ThermalRow>> = {
  I04: [ 3.749,  3.750,  3.764,  1.52, 0.99639],
  I05: [11.499, 11.483, 11.465, -0.41, 1.00061],
  M12: [ 3.696,  3.699,  3.691,  0.50, 0.99887],
  M13: [ 4.067,  4.070,  4.019,  0.25, 0.99935],
  M14: [ 8.581,  8.584,  8.576,  0.03, 0.99980],
  M15: [10.738, 10.721, 10.662, -0.05, 0.99985],
  M16: [11.856, 11.877, 11.938, -0.12, 1.00027],
}

/** Planck's law over a band, as that of its central wavelength at a slightly different temperature. */
export interface BandPlanck {
  radiance(kelvin: number): number
  kelvin(radiance: number): number
}

/** Null unless the band is thermal. Spacecraft after NOAA-21 take its wavelengths. */
export function planckOf(band: Band, spacecraft: SpacecraftName | null): BandPlanck | null {
  const row = THERMAL[band.name]
  if (!row) return null
  const um = row[spacecraft === 'Suomi NPP' ? 0 : spacecraft === 'NOAA-20' ? 1 : 2]
  const [offset, slope] = row.slice(3)
  return {
    radiance: (kelvin) => C1 / (um ** 5 * Math.expm1(C2 / (um * (offset + slope * kelvin)))),
    kelvin: (radiance) => (C2 / (um * Math.log1p(C1 / (um ** 5 * radiance))) - offset) / slope,
  }
}

type SolarRow = [gains: number[], irradiance: number, suomiAgeing: number]
// prettier-ignore
const SOLAR: Partial<Record<ViirsBandName, SolarRow>> = {
  M01: [[27.26, 6.40], 1741, 1],
  M02: [[23.84, 4.90], 1939, 1],
  M03: [[27.35, 4.44], 2002, 1],
  M04: [[37.13, 4.76], 1879, 1],
  M05: [[50.97, 5.15], 1529, 0.8],
  M06: [[109.37],      1273, 0.7],
  M07: [[84.19, 9.97],  951, 0.6],
  M08: [[28.11],        453, 0.7],
  M09: [[41.99],        356, 0.75],
  M10: [[49.52],        240, 0.8],
  M11: [[91.49],       74.3, 0.95],
  I01: [[4.6],         1616, 0.85],
  I02: [[9.5],          951, 0.6],
  I03: [[46],           240, 0.8],
}

export interface SolarResponse {
  /** Counts per unit of radiance: the high gain, then the low one of a dual-gain band. */
  gains: number[]
  /** The sun's, at 1 AU, in W/(m² µm). */
  irradiance: number
}

/** Null unless the band measures reflected sunlight. */
export function solarResponseOf(band: Band, spacecraft: SpacecraftName | null): SolarResponse | null {
  const row = SOLAR[band.name]
  if (!row) return null
  const [gains, irradiance, ageing] = row
  return { gains: gains.map((gain) => gain * (spacecraft === 'Suomi NPP' ? ageing : 1)), irradiance }
}

/** The radiance of a white surface under a sun at the zenith. */
export function whiteRadiance({ irradiance }: SolarResponse, timeMs: number): number {
  const days = (timeMs - Date.UTC(2000, 0, 1, 12)) / 86_400_000
  const sunDistanceAu = 1.000_14 - 0.016_71 * Math.cos((357.529 + 0.985_600_28 * days) * RADIANS_PER_DEGREE)
  return irradiance / (Math.PI * sunDistanceAu ** 2)
}

/** The gains of the reflective I bands are not known, so each is matched to the M band of nearly its wavelength. */
export const MATCHING_M_BAND: Partial<Record<ViirsBandName, ViirsBandName>> = { I01: 'M05', I02: 'M07', I03: 'M10' }

/** An estimate from what the method leaves out. No value has been compared with an official product. */
export function expectedError(band: Band, spacecraft: SpacecraftName | null): string {
  if (!THERMAL[band.name]) {
    const rough = band.kind === 'imaging' || (spacecraft === 'Suomi NPP' && band.wavelengthUm > 0.6)
    return `about ${rough ? 30 : 20}% of the value`
  }
  if (band.wavelengthUm < 5) return 'about 1 K above 270 K; it means little below 230 K'
  return `about 1 K above 270 K, and ${band.name === 'M14' ? 10 : 5} K near 210 K`
}

// Types for the addon's kernels that work on one VIIRS scan: Rice coding, calibration, geolocation, resampling and
// the simulated scene. The headers in viirs/ describe them; each throws if a length is wrong.
import { addon } from './load'

/** A sample that was deleted on board, lost or corrupt. */
export const ABSENT = 0xffff
/** In a dual-gain word: taken at low gain. */
export const LOW_GAIN_BIT = 0x1000
/** A count of 12 bits that is this large is saturated. */
export const FULL_COUNTS = 0xfff
/** The day-night band's words hold their gain stage from this bit up. */
export const STAGE_SHIFT = 13
export const STRIP_ROWS = 16

/** The planes that `geolocate` fills, by the names of a Sensor Data Record. The solar zenith angle's cosine follows. */
// prettier-ignore
export const GEO_PLANES = [
  'Latitude', 'Longitude', 'SolarZenithAngle', 'SolarAzimuthAngle', 'SatelliteZenithAngle', 'SatelliteAzimuthAngle',
] as const
export const RAY_VALUES = 9

export const SCENE_LAYERS = ['sea', 'forest', 'desert', 'snow', 'cloud', 'haze', 'kelvin', 'lamps'] as const
export const SCENE_VALUES = SCENE_LAYERS.length * (32 * 6400 + 16 * 3200)
export const SCENE_KNOTS_PER_EDGE = 201
export const EMISSION_KELVINS = 400

/** A scan's samples, its zones' widths, and how many samples make a pixel in each zone. */
type Scan = [samples: Uint16Array, zoneSamples: Uint16Array, aggregation: Uint8Array]
type Shading = [black: Float32Array, white: Float32Array, opacity: Float32Array]
type Sensor = [
  weights: Float32Array,
  emission: Float32Array,
  responses: Float32Array,
  columns: Float32Array,
  spans: Float32Array,
  noiseCounts: number,
]

interface ViirsKernels {
  riceDecode(coded: Uint8Array, samples: Uint16Array): boolean
  /** Returns the bits written. `coded` has room for two bytes per sample and eight more. */
  riceEncode(samples: Uint16Array, coded: Uint8Array): number
  /** Returns two masks with a bit per zone: those decoded, and those that bow-tie deletion removed. */
  decodeLine(records: Uint8Array, zoneSamples: Uint16Array, line: Uint16Array): { decoded: number; deleted: number }
  /** Returns the bytes written. `records` has room for two bytes per sample and 120 more. */
  encodeLine(line: Uint16Array, zoneSamples: Uint16Array, records: Uint8Array): number
  applyPredictor(samples: Uint16Array, lineSamples: number, predictor: Uint16Array, sign: 1 | -1): void
  bandRows(...call: [...Scan, deleted: Uint8Array, scale: number, image: Uint16Array]): void
  levelRows(...call: [...Scan, coefficients: Float32Array, plane: Float32Array]): void
  viewLevels(records: Uint8Array, samplesPerView: number, levels: Float32Array): void
  lookUp(values: Float32Array, table: Float32Array, entriesPerUnit: number): void
  divideBySun(values: Float32Array, cosines: Float32Array, leastCosine: number): void
  quantize(values: Float32Array, scale: number, offset: number, stored: Uint16Array): void
  geolocate(columns: Float32Array, tangents: Float32Array, sun: Float32Array, planes: Float32Array): void
  rectify(
    plane: Float32Array,
    columns: Float32Array,
    growths: Float32Array,
    driftPixels: number,
    strip: Float32Array,
  ): void
  shade(...call: [strip: Float32Array, ...Shading, curve: Uint8Array, channel: number, pixels: Uint8Array]): void
  paintScene(knots: Float32Array, land: Uint32Array, landRows: number, seed: number, scene: Float32Array): void
  senseScene(...call: [scene: Float32Array, ...Sensor, seed: number, samples: Uint16Array]): void
}

export const { viirs } = addon as { viirs: ViirsKernels }

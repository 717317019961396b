// What the simulated VIIRS measures. The spectra, stripes and noise are invented to look and compress like real ones.
import { ABSENT, SCENE_KNOTS_PER_EDGE, SCENE_LAYERS, SCENE_VALUES, viirs } from '../../native/viirs'
import type { ViirsBandName } from '../../shared/imagery'
import type { SpacecraftName } from '../../shared/spacecraft'
import { BAND, type Band, type BandLayout } from '../instruments/viirs/bands'
import type { ScanView } from '../instruments/viirs/geolocation'
import { bowTieGrowth, imageLine, sampleLine, SCAN_WIDTH_RADIANS, viewZenith } from '../instruments/viirs/geometry'
import { dot, type Vector } from '../orbit/vector'
import { LAND_ROWS, landMask } from './land-mask'

/** The signal of each of SCENE_LAYERS, as a share of the band's full scale. */
// prettier-ignore
const SPECTRA: Record<ViirsBandName, number[]> = {
  //    sea    forest desert snow  cloud haze   warmth lamps
  M01: [0.040, 0.020, 0.110, 0.90, 0.90, 0.110, 0,     0],
  M02: [0.038, 0.022, 0.130, 0.90, 0.90, 0.080, 0,     0],
  M03: [0.034, 0.026, 0.160, 0.90, 0.90, 0.055, 0,     0],
  M04: [0.012, 0.058, 0.250, 0.90, 0.90, 0.033, 0,     0],
  M05: [0.002, 0.034, 0.360, 0.89, 0.90, 0.016, 0,     0],
  M06: [0.001, 0.250, 0.390, 0.87, 0.90, 0.010, 0,     0],
  M07: [0.001, 0.360, 0.420, 0.83, 0.90, 0.006, 0,     0],
  M08: [0.001, 0.340, 0.480, 0.45, 0.80, 0.002, 0,     0],
  M09: [0,     0.004, 0.010, 0.02, 0.25, 0.001, 0,     0],
  M10: [0.001, 0.160, 0.520, 0.07, 0.62, 0.001, 0,     0],
  M11: [0.001, 0.070, 0.460, 0.05, 0.40, 0,     0,     0],
  M12: [0,     0.010, 0.120, 0,    0.10, 0,     0.50,  0],
  M13: [0,     0.001, 0.010, 0,    0.01, 0,     0.15,  0],
  M14: [0,     0,     0,     0,    0,    0,     0.66,  0],
  M15: [0,     0,     0,     0,    0,    0,     0.75,  0],
  M16: [0,     0,     0,     0,    0,    0,     0.72,  0],
  I01: [0.003, 0.038, 0.330, 0.89, 0.90, 0.019, 0,     0],
  I02: [0.001, 0.360, 0.420, 0.83, 0.90, 0.006, 0,     0],
  I03: [0.001, 0.160, 0.520, 0.07, 0.62, 0.001, 0,     0],
  I04: [0,     0.010, 0.120, 0,    0.10, 0,     0.52,  0],
  I05: [0,     0,     0,     0,    0,    0,     0.74,  0],
  DNB: [0.005, 0.160, 0.350, 0.80, 0.82, 0.018, 0,     0.1],
}

const RESPONSES: Record<BandLayout['kind'], { fullCounts: number; noiseCounts: number; lowGainRatio: number }> = {
  single: { fullCounts: 3800, noiseCounts: 6, lowGainRatio: 0 },
  dual: { fullCounts: 15_000, noiseCounts: 22, lowGainRatio: 6 },
  imaging: { fullCounts: 3800, noiseCounts: 12, lowGainRatio: 0 },
  'day-night': { fullCounts: 3800, noiseCounts: 2, lowGainRatio: 0 },
}
const DARK_COUNTS = 200
const STRIPE_COUNTS = 12
/** Lines that bow-tie deletion removes from each side of a 16-detector scan, by zone. */
const DELETED_LINES = [2, 1, 0, 0, 1, 2]

/** One band, with all that stays the same from scan to scan. */
class BandSensor {
  readonly samples: Uint16Array
  private readonly weights: Float32Array
  private readonly darkCounts: Float32Array
  private readonly columns: Float32Array
  private readonly spans: Float32Array

  constructor(
    private readonly band: Band,
    spacecraft: SpacecraftName,
  ) {
    const line = sampleLine(band, spacecraft)
    const scene = imageLine(band.kind === 'imaging' ? BAND.I01 : BAND.M15, spacecraft)
    const angles = Float64Array.from({ length: band.lineSamples }, (_, sample) => line.angleAt(sample + 0.5))
    this.samples = new Uint16Array(band.detectors * band.lineSamples)
    this.weights = Float32Array.from(SCENE_LAYERS, (_, i) => SPECTRA[band.name][i] * RESPONSES[band.kind].fullCounts)
    this.darkCounts = Float32Array.from(
      { length: band.detectors },
      (_, detector) => DARK_COUNTS + STRIPE_COUNTS * Math.sin(band.apid * (detector + 1) ** 2),
    )
    this.columns = Float32Array.from(angles, (angle) => scene.positionOf(angle))
    this.spans = Float32Array.from(angles, (angle) => (band.kind === 'day-night' ? 1 / bowTieGrowth(angle) : 1))
  }

  measure(scene: Float32Array, seed: number): void {
    const { noiseCounts, lowGainRatio } = RESPONSES[this.band.kind]
    const { weights, darkCounts, columns, spans, samples } = this
    viirs.senseScene(scene, weights, darkCounts, columns, spans, noiseCounts, lowGainRatio, seed, samples)
    if (this.band.kind !== 'day-night') this.deleteBowTie()
  }

  private deleteBowTie(): void {
    const { detectors, zoneSamples } = this.band
    for (let detector = 0, at = 0; detector < detectors; detector++) {
      const fromEdge = (Math.min(detector, detectors - 1 - detector) * 16) / detectors
      zoneSamples.forEach((width, zone) => {
        if (fromEdge < DELETED_LINES[zone]) this.samples.fill(ABSENT, at, at + width)
        at += width
      })
    }
  }
}

export class ViirsSensor {
  private readonly scene = new Float32Array(SCENE_VALUES)
  private readonly channels = new Map<Band, BandSensor>()
  private readonly knotAngles: number[]
  private measurements = 0

  constructor(
    private readonly spacecraft: SpacecraftName,
    private readonly seed: number,
  ) {
    const line = imageLine(BAND.I01, spacecraft)
    const spacing = line.pixels / (SCENE_KNOTS_PER_EDGE - 1)
    this.knotAngles = Array.from({ length: SCENE_KNOTS_PER_EDGE }, (_, knot) => line.angleAt(knot * spacing))
  }

  /** Paints the scene under a new scan. */
  look(view: ScanView, sun: Vector): void {
    const knots = [SCAN_WIDTH_RADIANS / 2, -SCAN_WIDTH_RADIANS / 2].flatMap((forward) =>
      this.knotAngles.flatMap((angle) => {
        const ground = view.ground(angle, forward)
        return [...ground, sunlight(dot(ground, sun)), Math.cos(viewZenith(angle)) ** -0.7]
      }),
    )
    viirs.paintScene(Float32Array.from(knots), landMask(), LAND_ROWS, this.seed >>> 0, this.scene)
  }

  /** A line per detector, with the bow-tie deleted. Valid until the band is measured again. */
  measure(band: Band): Uint16Array {
    const channel = this.channels.get(band) ?? new BandSensor(band, this.spacecraft)
    this.channels.set(band, channel)
    channel.measure(this.scene, (Math.imul(this.seed, 0x9e37_79b1) + this.measurements++) >>> 0)
    return channel.samples
  }
}

/** The sine of the sun's height, rounded off into twilight. */
function sunlight(sine: number): number {
  const twilight = 0.02
  return twilight * Math.log1p(Math.exp(sine / twilight))
}

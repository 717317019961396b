// What the simulated VIIRS measures, of the Earth and in its calibration views.
import { ABSENT, EMISSION_KELVINS, SCENE_KNOTS_PER_EDGE, SCENE_LAYERS, SCENE_VALUES, viirs } from '../../native/viirs'
import type { SpacecraftName } from '../../shared/spacecraft'
import { BAND, type Band } from '../instruments/viirs/bands'
import { samplesPerView, VIEW, VIEWS_PER_DETECTOR } from '../instruments/viirs/calibration-packets'
import { type ScanView, towardSpacecraft } from '../instruments/viirs/geolocation'
import { bowTieGrowth, imageLine, sampleLine, SCAN_WIDTH_RADIANS, viewZenith } from '../instruments/viirs/geometry'
import { BLACKBODY_KELVIN, planckOf } from '../instruments/viirs/radiometry'
import { rayleighDepth, rayleighReflectance } from '../instruments/viirs/rayleigh'
import { dot, type Vector } from '../orbit/vector'
import { LAND_ROWS, landMask } from './land-mask'
import { BandResponse, calibrationStateAt, layerRadiances } from './viirs-response'

/** The calibration views have 14 bits where the Earth view has 12. */
const VIEW_SCALE = 4
const VIEW_FULL_COUNTS = 0x3fff
/** The haze of all bands has the shape that it has in the green. */
const HAZE_DEPTH = rayleighDepth(BAND.M04.wavelengthUm)
/** Lines that bow-tie deletion removes from each side of a 16-detector scan, by zone. */
const DELETED_LINES = [2, 1, 0, 0, 1, 2]

/** One band, with all that stays the same from scan to scan. */
class BandSensor {
  readonly samples: Uint16Array
  private readonly response: BandResponse
  private readonly emission: Float32Array
  private readonly blackbodyRadiance: number
  private readonly columns: Float32Array
  private readonly spans: Float32Array

  constructor(
    private readonly band: Band,
    private readonly spacecraft: SpacecraftName,
  ) {
    const line = sampleLine(band, spacecraft)
    const scene = imageLine(band.kind === 'imaging' ? BAND.I01 : BAND.M15, spacecraft)
    const angles = Float64Array.from({ length: band.lineSamples }, (_, sample) => line.angleAt(sample + 0.5))
    const planck = planckOf(band, spacecraft)
    this.samples = new Uint16Array(band.detectors * band.lineSamples)
    this.response = new BandResponse(band, spacecraft)
    this.emission = new Float32Array(planck ? EMISSION_KELVINS : 0).map(
      (_, kelvin) => planck?.radiance(kelvin || 1) ?? 0,
    )
    this.blackbodyRadiance = planck?.radiance(BLACKBODY_KELVIN) ?? 0
    this.columns = Float32Array.from(angles, (angle) => scene.positionOf(angle))
    this.spans = Float32Array.from(angles, (angle) => (band.kind === 'day-night' ? 1 / bowTieGrowth(angle) : 1))
  }

  measure(scene: Float32Array, timeUs: number, seed: number): void {
    const { band, emission, response, columns, spans, samples } = this
    const weights = layerRadiances(band, this.spacecraft, timeUs)
    viirs.senseScene(scene, weights, emission, response.at(timeUs), columns, spans, response.noiseCounts, seed, samples)
    if (band.kind !== 'day-night') this.deleteBowTie()
  }

  /** The solar diffuser is unlit, as it is for all but minutes of an orbit. */
  measureViews(timeUs: number, seed: number): Uint16Array {
    const { band, response } = this
    const responses = response.at(timeUs)
    const gain = band.kind === 'dual' ? calibrationStateAt(timeUs).gainFlag : 0
    const samples = samplesPerView(band)
    const words = new Uint16Array(band.detectors * VIEWS_PER_DETECTOR * samples)
    let random = seed
    for (let record = 0; record < words.length / samples; record++) {
      const pair = (Math.floor(record / VIEWS_PER_DETECTOR) * responses.length) / band.detectors + 2 * gain
      const radiance = record % VIEWS_PER_DETECTOR === VIEW.blackbody ? this.blackbodyRadiance : 0
      const count = responses[pair] * radiance + responses[pair + 1]
      for (let at = record * samples; at < (record + 1) * samples; at++) {
        random = (Math.imul(random, 1_664_525) + 1_013_904_223) >>> 0
        const noise = (random / 2 ** 32 - 0.5) * Math.sqrt(12) * response.noiseCounts
        words[at] = Math.min(Math.round(VIEW_SCALE * (count + noise)), VIEW_FULL_COUNTS)
      }
    }
    return words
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
  private timeUs = 0

  constructor(
    private readonly spacecraft: SpacecraftName,
    private readonly seed: number,
  ) {
    const line = imageLine(BAND.I01, spacecraft)
    const spacing = line.pixels / (SCENE_KNOTS_PER_EDGE - 1)
    this.knotAngles = Array.from({ length: SCENE_KNOTS_PER_EDGE }, (_, knot) => line.angleAt(knot * spacing))
  }

  /** Paints the scene under a new scan. */
  look(view: ScanView, sun: Vector, timeUs: number): void {
    this.timeUs = timeUs
    const { positionKm } = view.bodyAt(0)
    const knots = [SCAN_WIDTH_RADIANS / 2, -SCAN_WIDTH_RADIANS / 2].flatMap((forward) =>
      this.knotAngles.flatMap((angle) => {
        const ground = view.ground(angle, forward)
        const light = sunlight(dot(ground, sun))
        const scattering = dot(sun, towardSpacecraft(ground, positionKm))
        const haze = rayleighReflectance(HAZE_DEPTH, light, Math.cos(viewZenith(angle)), scattering) / HAZE_DEPTH
        return [...ground, light, light * haze]
      }),
    )
    viirs.paintScene(Float32Array.from(knots), landMask(), LAND_ROWS, this.seed >>> 0, this.scene)
  }

  /** A line per detector, with the bow-tie deleted. Valid until the band is measured again. */
  measure(band: Band): Uint16Array {
    const channel = this.channelOf(band)
    channel.measure(this.scene, this.timeUs, this.nextSeed())
    return channel.samples
  }

  /** For each detector, the words of its three calibration views. */
  measureViews(band: Band): Uint16Array {
    return this.channelOf(band).measureViews(this.timeUs, this.nextSeed())
  }

  /** The temperatures of the scene on an M or I band's pixels, a line per detector. Valid until the next scan. */
  kelvins({ detectors, width, kind }: Band): Float32Array {
    const pixels = detectors * width
    const grid = kind === 'imaging' ? 0 : SCENE_VALUES - SCENE_LAYERS.length * pixels
    return this.scene.subarray(grid + SCENE_LAYERS.indexOf('kelvin') * pixels).subarray(0, pixels)
  }

  private channelOf(band: Band): BandSensor {
    const channel = this.channels.get(band) ?? new BandSensor(band, this.spacecraft)
    this.channels.set(band, channel)
    return channel
  }

  private nextSeed(): number {
    return (Math.imul(this.seed, 0x9e37_79b1) + this.measurements++) >>> 0
  }
}

/** The sine of the sun's height, rounded off into twilight. */
function sunlight(sine: number): number {
  const twilight = 0.02
  return twilight * Math.log1p(Math.exp(sine / twilight))
}

// Measures the power of the noise in blocks of samples, and nothing else that is in them. The median of the bins in a
// sub-band ignores spurs and DC. The median of the sub-bands, each against its own first power, ignores the passband's
// shape and a transmitter that fills part of it. The addon leaves pulses out.
import { mean, median, range } from 'd3-array'
import { measureNoiseSpectrum } from '../../native/noise'
import { SAMPLE_FORMATS, type SampleFormat } from '../../shared/formats'

export interface NoiseLevel {
  /** The mean square of one component if this noise filled the whole band, with full scale as 1. */
  power: number
  clippedFraction: number
}

const BLOCK_SECONDS = 0.05
/** Fewer transforms than these make a poor median; more add cost, and no accuracy that the gain's wander leaves. */
const SEGMENTS = { least: 16, most: 256 }
const SUB_BANDS = 20
/** The sub-bands cover the middle five eighths. Further out, the radio's filter lets its own noise take over. */
const SUB_BAND_SHARE = 1 / 32
const SHAPE_BLOCKS = 8

export class NoiseMeter {
  readonly blockSamples: number
  private readonly powers: Float32Array
  /** The sub-bands of the first blocks, each block scaled to a median of 1. */
  private readonly shapes: number[][] = []

  constructor(
    private readonly format: SampleFormat,
    sampleRateHz: number,
  ) {
    this.powers = new Float32Array(sampleRateHz >= 1e6 ? 1024 : 256)
    this.blockSamples = Math.max(Math.round(BLOCK_SECONDS * sampleRateHz), SEGMENTS.least * this.powers.length)
  }

  /** Null for a block that is cut short, and for the first few, from which the passband's shape is taken. */
  measure(bytes: Uint8Array): NoiseLevel | null {
    const { powers, shapes } = this
    const format = SAMPLE_FORMATS.indexOf(this.format)
    const { segments, clippedFraction } = measureNoiseSpectrum(bytes, format, SEGMENTS.most, powers)
    if (segments < SEGMENTS.least / 2) return null
    const width = SUB_BAND_SHARE * powers.length
    const starts = range(SUB_BANDS).map((band) => powers.length / 2 + (band - SUB_BANDS / 2) * width)
    const bands = starts.map((start) => median(powers.subarray(start, start + width)) ?? 0)
    if (bands.includes(0)) return { power: 0, clippedFraction }
    if (shapes.length < SHAPE_BLOCKS) {
      const middle = median(bands) ?? 1
      shapes.push(bands.map((power) => power / middle))
      return null
    }
    const perBin = median(bands, (power, band) => power / (mean(shapes, (shape) => shape[band]) ?? 1)) ?? 0
    // The median of a mean of N exponential variables lies 1/3N below their mean.
    return { power: (perBin * powers.length) / 2 / (1 - 1 / (3 * segments)), clippedFraction }
  }
}

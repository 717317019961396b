// Averages over one time window what is measured on each block before demodulation: spectrum, tones, pulses, clipping
// and I/Q image.
import type { BlockSurvey } from '../../../native/modem'
import type { Emission } from './emissions'

const MOST_TONES = 256

export class SurveyAverage {
  blocks = 0
  pulses = 0
  private samples = 0
  private spectra = 0
  private sums = new Float64Array()
  private blanked = 0
  private clipped = 0
  private readonly pulseSums = { power: 0, frequency: 0 }
  private readonly image = { sum: 0, blocks: 0 }
  /** The cancelled tones, keyed by the bin in which each was first seen. */
  private readonly tones = new Map<number, { frequencies: number; powers: number; blocks: number }>()

  constructor(readonly sampleRateHz: number) {}

  /** Summing the spectrum is the costly part, so blocks may skip it. A window needs at least one. */
  addSpectrum(spectrum: Float32Array): void {
    if (this.spectra++ === 0) this.sums = new Float64Array(spectrum.length)
    const { sums } = this
    for (let bin = 0; bin < sums.length; bin++) sums[bin] += spectrum[bin]
  }

  addCounts(survey: BlockSurvey, samples: number): void {
    this.blocks++
    this.samples += samples
    this.pulses += survey.pulses
    this.pulseSums.power += survey.pulsePower * survey.pulses
    this.pulseSums.frequency += survey.pulseFrequency * survey.pulses
    this.blanked += survey.blankedFraction * samples
    this.clipped += survey.clippedFraction * samples
    this.image.sum += survey.imageRatio
    if (survey.imageRatio > 0) this.image.blocks++
    survey.tones.forEach((frequency, index) => this.addTone(frequency, survey.tonePowers[index] ?? 0))
  }

  get seconds(): number {
    return this.samples / this.sampleRateHz
  }

  get blankedFraction(): number {
    return this.blanked / this.samples
  }

  /** Mean power and frequency of the pulses. Defined only if there was a pulse. */
  get pulse(): { power: number; offsetHz: number } {
    const { power, frequency } = this.pulseSums
    return { power: power / this.pulses, offsetHz: (frequency / this.pulses) * this.sampleRateHz }
  }

  get clippedFraction(): number {
    return this.clipped / this.samples
  }

  /** The I/Q image ratio, averaged over the blocks that could measure it; 0 unless most could. */
  get imageRatio(): number {
    return this.image.blocks > this.blocks / 2 ? this.image.sum / this.image.blocks : 0
  }

  spectrum(): Float64Array {
    const mean = this.sums.slice()
    for (let bin = 0; bin < mean.length; bin++) mean[bin] /= this.spectra
    return mean
  }

  /** The tones that recur. One that a single block saw among several was a chance peak. */
  cancelledTones(): Emission[] {
    return [...this.tones.values()]
      .filter(({ blocks, powers }) => powers > 0 && blocks >= Math.min(this.blocks, Math.max(2, this.blocks / 4)))
      .map(({ frequencies, powers, blocks }) => ({
        offsetHz: (frequencies / blocks) * this.sampleRateHz,
        widthHz: 0,
        power: powers / blocks,
        presentFraction: Math.min(1, blocks / this.blocks),
        cancelled: true,
      }))
  }

  private addTone(frequency: number, power: number): void {
    const bin = Math.round(frequency * this.sums.length)
    const tone = this.tones.get(bin) ?? this.tones.get(bin - 1) ?? this.tones.get(bin + 1)
    if (tone) {
      tone.frequencies += frequency
      tone.powers += power
      tone.blocks++
    } else if (this.tones.size < MOST_TONES) this.tones.set(bin, { frequencies: frequency, powers: power, blocks: 1 })
  }
}

// Averages the blocks' channel estimates (signal and noise spectra, group delay) over one time window, on a frequency
// grid centred on the carrier.
import type { ChannelMeasurement } from '../../../native/modem'
import { fromDb, sum } from './spectrum-math'

/** The grid reaches one symbol rate to each side, which is the main lobe of a square pulse. */
export const BINS = 256
export const BINS_PER_SYMBOL_RATE = BINS / 2
/** A bin's distance from the carrier, in symbol rates. */
export const binOffsetInSymbolRates = (bin: number): number => (bin + 0.5) / BINS_PER_SYMBOL_RATE - 1

export interface ChannelResponse {
  blocks: number
  carrierHz: number
  symbolRateHz: number
  sampleRateHz: number
  staggered: boolean
  /** Es/N0 as a ratio, as a station with a perfect passband would have it. */
  esN0: number
  /** Relative to a full-scale tone. */
  signalPower: number
  equalizerGainDb: number
  /** Each bin's share of the signal's power; 0 where nothing was measured. */
  signal: Float64Array
  /** Noise per bin in the unit of `signal`, times `esN0`: as it would be at an Es/N0 of 0 dB. */
  noise: Float64Array
  ideal: Float64Array
  /** In seconds, with an arbitrary constant. */
  groupDelay: Float64Array
}

/** The mean step of phase from bin to bin near the carrier, in turns: the block's arbitrary delay. */
function meanPhaseStep({ phase, ideal }: ChannelMeasurement): number {
  const STRIDE = 4
  let [re, im] = [0, 0]
  for (let bin = 0; bin + 1 < phase.length; bin += STRIDE) {
    if (ideal[bin] < 0.7) continue
    const step = 2 * Math.PI * (phase[bin + 1] - phase[bin])
    re += Math.cos(step)
    im += Math.sin(step)
  }
  return Math.atan2(im, re) / (2 * Math.PI)
}

export class ChannelAverage {
  private blocks = 0
  private latest: ChannelMeasurement | null = null
  private totals = { carrier: 0, esN0: 0, signalPower: 0, equalizerGainDb: 0 }
  private readonly weight = new Float64Array(BINS)
  private readonly signal = new Float64Array(BINS)
  private readonly noise = new Float64Array(BINS)
  private readonly ideal = new Float64Array(BINS)
  private readonly delay = new Float64Array(BINS)

  constructor(private readonly sampleRateHz: number) {}

  add(measured: ChannelMeasurement): void {
    const { firstFrequency, binWidth, carrier, samplesPerSymbol, signal, noise, phase, ideal } = measured
    const signalPower = sum(signal)
    const esN0 = fromDb(measured.esN0Db)
    const equalizerGainDb = measured.equalizedDb - measured.unequalizedDb
    if (!(signalPower > 0) || !Number.isFinite(signalPower + esN0 + equalizerGainDb + sum(noise) + sum(phase))) return
    if (this.latest && !this.continues(this.latest, measured)) this.clear()
    this.latest = measured
    this.blocks++
    this.totals.carrier += carrier
    this.totals.esN0 += esN0
    this.totals.signalPower += signalPower
    this.totals.equalizerGainDb += equalizerGainDb

    // Each measured bin is shared among the bins of the grid that it covers.
    const width = binWidth * samplesPerSymbol * BINS_PER_SYMBOL_RATE
    const start = ((firstFrequency - carrier) * samplesPerSymbol + 1) * BINS_PER_SYMBOL_RATE - width / 2
    const density = 1 / (signalPower * width)
    const meanStep = meanPhaseStep(measured)
    const secondsPerTurn = -1 / (2 * binWidth * this.sampleRateHz)
    for (let bin = 1; bin + 1 < signal.length; bin++) {
      const low = start + bin * width
      const turns = phase[bin + 1] - phase[bin - 1] - 2 * meanStep
      const delay = (turns - Math.round(turns)) * secondsPerTurn
      for (let k = Math.max(0, Math.floor(low)); k < low + width && k < BINS; k++) {
        const share = Math.min(low + width, k + 1) - Math.max(low, k)
        this.weight[k] += share
        this.signal[k] += share * density * signal[bin]
        this.noise[k] += share * density * esN0 * noise[bin]
        this.ideal[k] += share * ideal[bin]
        this.delay[k] += share * delay
      }
    }
  }

  /** Null if no block was measured. */
  result(): ChannelResponse | null {
    const { blocks, latest, totals, sampleRateHz, weight } = this
    if (!latest) return null
    const mean = (sums: Float64Array): Float64Array => sums.map((total, k) => (weight[k] > 0 ? total / weight[k] : 0))
    return {
      blocks,
      sampleRateHz,
      staggered: latest.staggered,
      symbolRateHz: sampleRateHz / latest.samplesPerSymbol,
      carrierHz: (totals.carrier / blocks) * sampleRateHz,
      esN0: totals.esN0 / blocks,
      signalPower: totals.signalPower / blocks,
      equalizerGainDb: totals.equalizerGainDb / blocks,
      signal: mean(this.signal),
      noise: mean(this.noise),
      ideal: mean(this.ideal),
      groupDelay: mean(this.delay),
    }
  }

  /** Another link, or a carrier that has moved by several bins, lays the passband elsewhere on the grid. */
  private continues(before: ChannelMeasurement, after: ChannelMeasurement): boolean {
    const moved = Math.abs(after.carrier - before.carrier) * after.samplesPerSymbol * BINS_PER_SYMBOL_RATE
    return before.staggered === after.staggered && moved < 2
  }

  private clear(): void {
    this.blocks = 0
    this.totals = { carrier: 0, esN0: 0, signalPower: 0, equalizerGainDb: 0 }
    for (const sums of [this.weight, this.signal, this.noise, this.ideal, this.delay]) sums.fill(0)
  }
}

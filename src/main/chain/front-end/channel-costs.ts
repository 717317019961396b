// The loss in dB that a measured channel causes at the decoding threshold behind an MMSE equalizer, and how that loss
// divides between the passband and the interferers.
import { THRESHOLD_ES_N0_DB } from '../../../shared/links'
import { BINS, BINS_PER_SYMBOL_RATE, binOffsetInSymbolRates, type ChannelResponse } from './channel-average'
import { excessIn, fromDb, quantile, stretchesAbove, sum, type Bins } from './spectrum-math'
import type { Emission } from './emissions'

/** Upper bound of the search. A channel that loses more is unusable. */
const MOST_COST_DB = 20
/** A cost comes out negative when Es/N0 reads low. Differences between costs still hold then. */
const LEAST_COST_DB = -6
/** Interferers are sought where the transmitter's spectrum is above this: to about three quarters of the symbol rate. */
const LEAST_IDEAL = 0.08
/** Phase noise and the transmitter's own I/Q error make noise with the signal's shape, up to this far below it. */
const SELF_NOISE = fromDb(-15)
/** An emission narrower than this many bins is a spectral line. */
const LINE_BINS = 3

const offsetOf = ({ carrierHz, symbolRateHz }: ChannelResponse, bin: number): number =>
  carrierHz + binOffsetInSymbolRates(bin) * symbolRateHz
const binAt = ({ carrierHz, symbolRateHz }: ChannelResponse, offsetHz: number): number =>
  ((offsetHz - carrierHz) / symbolRateHz + 1) * BINS_PER_SYMBOL_RATE - 0.5

/** The signal that sampling folds onto each bin from one sample rate away. */
function aliasesOf({ signal, sampleRateHz, symbolRateHz }: ChannelResponse): Float64Array {
  const away = Math.round((sampleRateHz / symbolRateHz) * BINS_PER_SYMBOL_RATE)
  return signal.map((_, bin) => (bin >= away ? signal[bin - away] : 0) + (bin + away < BINS ? signal[bin + away] : 0))
}

/** The passband's power gain with an arbitrary factor, smoothed over five bins. */
function gainOf({ signal, ideal }: ChannelResponse): Float64Array {
  return signal.map((_, bin) => {
    const [from, to] = [Math.max(0, bin - 2), Math.min(BINS, bin + 3)]
    return ideal[bin] > 0 ? sum(signal, from, to) / sum(ideal, from, to) : 0
  })
}

export class ChannelCosts {
  private readonly aliases: Float64Array
  /** The channel's noise without its aliases, which fall with the signal where noise does not. */
  private readonly noise: Float64Array
  /** The noise that the passband's shape explains. */
  private readonly shaped: Float64Array
  private readonly usualNoise: number

  constructor(private readonly channel: ChannelResponse) {
    const aliases = (this.aliases = aliasesOf(channel))
    const noise = (this.noise = channel.noise.map((all, bin) => Math.max(all - aliases[bin] * channel.esN0, 0.1 * all)))
    const gain = gainOf(channel)
    const core = [...noise.keys()].filter((bin) => Math.abs(binOffsetInSymbolRates(bin)) < 0.4 && gain[bin] > 0)
    // Take a low quantile, since interferers and the edges of a filter only ever add noise.
    const density = quantile(
      core.map((bin) => noise[bin] / gain[bin]),
      0.35,
    )
    const middleGain = quantile(
      core.map((bin) => gain[bin]),
      0.5,
    )
    this.shaped = gain.map((value) => value * density)
    this.usualNoise = density * middleGain
  }

  /** Noise that stands above what the passband explains. In a stopband, the radio's own noise is no interferer. */
  findEmissions(): Emission[] {
    const { channel, noise, shaped, usualNoise } = this
    const { signal, ideal, esN0, blocks, sampleRateHz, symbolRateHz, signalPower } = channel
    const peak = quantile(signal, 0.9)
    // An alias that was measured is taken out only roughly. One that was not may be all that a square pulse sends there.
    const aliasAllowance = (bin: number): number => {
      const offsetHz = offsetOf(channel, bin)
      const place = Math.PI * (binOffsetInSymbolRates(bin) - (Math.sign(offsetHz) * sampleRateHz) / symbolRateHz)
      return this.aliases[bin] > 0 ? this.aliases[bin] / 2 : peak * Math.min(1, (Math.sin(place) / place) ** 2)
    }
    const allowed = shaped.map((value, bin) =>
      ideal[bin] > LEAST_IDEAL && Math.abs(offsetOf(channel, bin)) < sampleRateHz / 2
        ? Math.max(value, usualNoise) + esN0 * (SELF_NOISE * signal[bin] + aliasAllowance(bin))
        : Infinity,
    )
    const scatter = 1 / Math.sqrt(blocks)
    return stretchesAbove(noise, allowed, 1.25 + scatter / 4, 1.6 + scatter).map((bins) => {
      const { power, centre, width } = excessIn(noise, shaped, bins)
      const widthHz = width < LINE_BINS ? 0 : (width / BINS_PER_SYMBOL_RATE) * symbolRateHz
      const offsetHz = offsetOf(channel, centre)
      return { offsetHz, widthHz, power: (power / esN0) * signalPower, presentFraction: 1, cancelled: false }
    })
  }

  /** The cost with these emissions taken away. */
  costWithout(emissions: Emission[]): number {
    const noise = this.noise.slice()
    for (const { from, to } of emissions.map((emission) => this.binsOf(emission))) {
      for (let bin = from; bin < to; bin++) noise[bin] = Math.min(noise[bin], this.shaped[bin])
    }
    return this.costOf(noise)
  }

  private binsOf({ offsetHz, widthHz }: Emission): Bins {
    const reach = LINE_BINS + 0.6 * (widthHz / this.channel.symbolRateHz) * BINS_PER_SYMBOL_RATE
    const centre = binAt(this.channel, offsetHz)
    return { from: Math.max(0, Math.ceil(centre - reach)), to: Math.min(BINS, Math.ceil(centre + reach)) }
  }

  /** The Es/N0 at which the equalizer gives the decoder what it needs, less that of a perfect station. */
  private costOf(noise: Float64Array): number {
    const wanted = 1 / (1 + fromDb(THRESHOLD_ES_N0_DB))
    let [low, high] = [LEAST_COST_DB, MOST_COST_DB]
    while (high - low > 0.01) {
      const middle = (low + high) / 2
      if (this.meanSquareError(noise, fromDb(THRESHOLD_ES_N0_DB + middle)) > wanted) low = middle
      else high = middle
    }
    return low
  }

  /** Mean square error of the linear MMSE equalizer, from the folded spectrum. */
  private meanSquareError(noise: Float64Array, esN0: number): number {
    const { signal, staggered } = this.channel
    const ratio = (bin: number): number => (signal[bin] > 0 ? signal[bin] / (noise[bin] / esN0 + this.aliases[bin]) : 0)
    let total = 0
    for (let bin = BINS / 4; bin < (3 * BINS) / 4; bin++) {
      const side = bin < BINS / 2 ? -1 : 1
      // QPSK folds a frequency onto the one a symbol rate away; offset QPSK mirrors it about half the symbol rate.
      const partner = staggered ? BINS - 1 - bin + side * BINS_PER_SYMBOL_RATE : bin - side * BINS_PER_SYMBOL_RATE
      total += 1 / (1 + ratio(bin) + ratio(partner))
    }
    return total / BINS_PER_SYMBOL_RATE
  }
}

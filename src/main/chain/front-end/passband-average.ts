// Averages the passband's gain and group delay over many windows, on a grid that is fixed at the IF while the carrier
// moves.
import { CENTRED_HZ } from '../../../shared/carrier'
import type { Passband } from '../../../shared/front-end'
import { BINS, BINS_PER_SYMBOL_RATE, binOffsetInSymbolRates, type ChannelResponse } from './channel-average'
import { quantile, rounded, toDb } from './spectrum-math'

/** Grid spacing: eight points per period of the ripple from an echo 500 ns late. */
const STEP_HZ = 250e3
/** How far the curve reaches from the carrier, in symbol rates. Further out the signal is too weak to measure with. */
const REACH = 0.66
/**
 * Least signal-to-noise ratio of a bin. Below the first, one block's gain is biased; below the second, its phase wraps.
 */
const LEAST_FOR_GAIN = 0.08
const LEAST_FOR_DELAY = 0.25
/** The share of the sample rate, to each side of the centre, that a radio's anti-alias filter leaves whole. */
const USABLE_RATE = 0.45

interface Point {
  gain: number
  gainWeight: number
  delay: number
  delayWeight: number
}

function limitOf({ carrierHz, symbolRateHz, sampleRateHz }: ChannelResponse): Passband['limit'] {
  const spareHz = USABLE_RATE * sampleRateHz - symbolRateHz / 2
  if (Math.abs(carrierHz) > Math.max(spareHz, CENTRED_HZ)) return 'tuning'
  return spareHz < 0 ? 'rate' : 'filter'
}

export class PassbandAverage {
  /** Keyed by frequency in units of `STEP_HZ`. The sample rate bounds their number. */
  private readonly points = new Map<number, Point>()
  private totals = { weight: 0, costDb: 0, equalizerGainDb: 0 }
  private latest: ChannelResponse | null = null

  /** `memory` is the weight that all earlier windows keep when another comes; 1 forgets nothing. */
  constructor(private readonly memory: number) {}

  add(channel: ChannelResponse, costDb: number): void {
    const { blocks, signal, noise, ideal, groupDelay, esN0, carrierHz, symbolRateHz } = channel
    this.latest = channel
    this.forget()
    this.totals.weight += blocks
    this.totals.costDb += blocks * costDb
    this.totals.equalizerGainDb += blocks * channel.equalizerGainDb
    // A bin of the faster link is nearly as wide as a step, and one of the slower half as wide.
    const stepsPerBin = symbolRateHz / BINS_PER_SYMBOL_RATE / STEP_HZ
    for (let bin = 0; bin < BINS; bin++) {
      const ratio = (esN0 * signal[bin]) / noise[bin]
      if (Math.abs(binOffsetInSymbolRates(bin)) > REACH || !(ratio > LEAST_FOR_GAIN)) continue
      const place = (carrierHz + binOffsetInSymbolRates(bin) * symbolRateHz) / STEP_HZ
      for (let step = Math.floor(place); step <= Math.floor(place) + 1; step++) {
        const weight = blocks * stepsPerBin * (1 - Math.abs(place - step))
        const point = this.pointAt(step)
        point.gain += (weight * signal[bin]) / ideal[bin]
        point.gainWeight += weight
        if (ratio < LEAST_FOR_DELAY) continue
        point.delay += weight * groupDelay[bin]
        point.delayWeight += weight
      }
    }
  }

  result(): Passband | null {
    const { latest, totals } = this
    if (!latest) return null
    const { carrierHz, symbolRateHz } = latest
    const first = Math.ceil((carrierHz - REACH * symbolRateHz) / STEP_HZ)
    const count = Math.floor((carrierHz + REACH * symbolRateHz) / STEP_HZ) - first + 1
    const curve = (valueOf: (point: Point) => number): (number | null)[] => {
      const values = Array.from({ length: count }, (_, index) => valueOf(this.pointAt(first + index)))
      // The middle third of the curve is a little under half of the signal's band.
      const middle = values.slice(Math.floor(count / 3), Math.ceil((2 * count) / 3)).filter(Number.isFinite)
      const reference = middle.length > 0 ? quantile(middle, 0.5) : NaN
      return values.map((value) => (Number.isFinite(value - reference) ? rounded(value - reference, 1) : null))
    }
    // A point that only the skirt of a bin has touched is not measured.
    const enough = (weight: number): number => (weight > 0.1 * totals.weight ? weight : NaN)
    return {
      firstOffsetHz: first * STEP_HZ,
      stepHz: STEP_HZ,
      gainDb: curve(({ gain, gainWeight }) => toDb(gain / enough(gainWeight))),
      groupDelayNs: curve(({ delay, delayWeight }) => (1e9 * delay) / enough(delayWeight)),
      carrierOffsetHz: Math.round(carrierHz),
      symbolRateHz: rounded(symbolRateHz / 1e6, 0) * 1e6,
      limit: limitOf(latest),
      costDb: rounded(totals.costDb / totals.weight, 2),
      equalizerGainDb: rounded(Math.max(0, totals.equalizerGainDb / totals.weight), 2),
    }
  }

  private pointAt(step: number): Point {
    const point = this.points.get(step) ?? { gain: 0, gainWeight: 0, delay: 0, delayWeight: 0 }
    this.points.set(step, point)
    return point
  }

  private forget(): void {
    const { memory, totals } = this
    if (memory === 1) return
    this.totals = {
      weight: memory * totals.weight,
      costDb: memory * totals.costDb,
      equalizerGainDb: memory * totals.equalizerGainDb,
    }
    for (const point of this.points.values()) {
      point.gain *= memory
      point.gainWeight *= memory
      point.delay *= memory
      point.delayWeight *= memory
    }
  }
}

// Finds lines, bands and humps in an averaged power spectrum. It needs no demodulation, so it also works without lock.
import { excessIn, fromDb, quantile, stretchesAbove, sum, withoutPeaks, type Bins } from './spectrum-math'
import type { Emission, SpectrumFeatures } from './emissions'

/** A Hann window's equivalent noise bandwidth in bins: the bins add up to this many times the power. */
const HANN_BINS = 1.5
/** A line spreads over fewer bins than this. */
const LINE_BINS = 7
/** A line is measured against the higher of its neighbours, since constant fill makes a dense comb of the signal's own. */
const LINE_NEIGHBOURS = 12
const LINE_RATIO = 3
/**
 * The widths below which bands are sought, and how far they must stand out. An echo of −10 dB ripples by 5.7 dB, and
 * the slower link's own spectrum and a cable's slope add 1.5 dB to that over 6 MHz, and 4 dB over 11 MHz.
 */
const NARROW = { widthHz: 6e6, ratio: fromDb(7.5) }
const WIDE = { widthHz: 11e6, ratio: fromDb(11) }
const BAND_EDGE_RATIO = 2
/** A narrower emission is never taken for the signal or the passband. */
const LEAST_HUMP_HZ = 4e6

/** The largest change within a megahertz, away from the anti-alias filter. */
function steepestStep(smooth: Float64Array, binHz: number): number {
  const span = Math.ceil(0.5e6 / binHz)
  let steepest = 0
  for (let bin = Math.round(0.15 * smooth.length); bin + 3 * span < 0.85 * smooth.length; bin += span) {
    const step = sum(smooth, bin + 2 * span, bin + 3 * span) - sum(smooth, bin, bin + span)
    steepest = Math.max(steepest, Math.abs(step) / span)
  }
  return steepest
}

function raisedEdgeOf(smooth: Float64Array, binHz: number): SpectrumFeatures['raisedEdge'] {
  // The outer tenths belong to the radio's anti-alias filter.
  const PARTS = 12
  const edgeOf = (part: number): number => Math.round(smooth.length * (0.1 + (0.8 * part) / PARTS))
  const levels = Array.from(
    { length: PARTS },
    (_, part) => sum(smooth, edgeOf(part), edgeOf(part + 1)) / (edgeOf(part + 1) - edgeOf(part)),
  )
  const risesAtEnd = (parts: number[]): boolean => {
    const floor = parts.slice(0, PARTS / 3)
    const [low, end] = [Math.min(...floor), parts[PARTS - 1]]
    const rise = Math.max(...parts) - low
    // A cable's slope would tilt the floor too. A signal that fits has fallen again before the edge. Other services
    // have steep flanks, where the signal's take several megahertz.
    const isLevel = Math.max(...floor) < fromDb(1) * low
    return isLevel && end > 2 * low && end - low > 0.6 * rise && steepestStep(smooth, binHz) < 0.5 * rise
  }
  if (risesAtEnd(levels)) return 'upper'
  return risesAtEnd(levels.toReversed()) ? 'lower' : null
}

export function spectrumFeatures(spectrum: Float64Array, sampleRateHz: number): SpectrumFeatures {
  const binHz = sampleRateHz / spectrum.length
  const emission = (floor: Float64Array, bins: Bins, isLine = false): Emission => {
    const { power, centre, width } = excessIn(spectrum, floor, bins)
    const offsetHz = (centre - spectrum.length / 2) * binHz
    return {
      offsetHz,
      widthHz: isLine ? 0 : width * binHz,
      power: power / HANN_BINS,
      presentFraction: 1,
      cancelled: false,
    }
  }
  const withoutLines = withoutPeaks(spectrum, LINE_BINS)
  const withoutBands = withoutPeaks(withoutLines, NARROW.widthHz / binHz)
  const withoutHumps = withoutPeaks(withoutBands, WIDE.widthHz / binHz)

  const standsAlone = ({ from, to }: Bins): boolean => {
    const around = spectrum.subarray(Math.max(0, from - LINE_NEIGHBOURS), to + LINE_NEIGHBOURS)
    return Math.max(...spectrum.subarray(from, to)) > LINE_RATIO * quantile(around, 0.7)
  }
  const lines = stretchesAbove(spectrum, withoutLines, BAND_EDGE_RATIO, LINE_RATIO).filter(standsAlone)
  const bands = stretchesAbove(withoutLines, withoutBands, BAND_EDGE_RATIO, NARROW.ratio)
  // The skirts of a strong band are no hump of their own.
  const skirted = ({ from, to }: Bins): boolean => sum(withoutBands, from, to) < 0.25 * sum(withoutLines, from, to)
  const humps = stretchesAbove(withoutBands, withoutHumps, 2 * BAND_EDGE_RATIO, WIDE.ratio).filter((at) => !skirted(at))
  const found = bands.map((bins) => emission(withoutBands, bins))
  return {
    totalPower: sum(spectrum) / HANN_BINS,
    lines: lines.map((bins) => emission(withoutLines, bins, true)),
    bands: found.filter(({ widthHz }) => widthHz <= LEAST_HUMP_HZ),
    humps: [
      ...humps.map((bins) => emission(withoutHumps, bins)),
      ...found.filter(({ widthHz }) => widthHz > LEAST_HUMP_HZ),
    ],
    raisedEdge: raisedEdgeOf(withoutBands, binHz),
  }
}

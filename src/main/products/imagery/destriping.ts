// Measures a VIIRS band's dual-gain step and its detector stripes from the image itself, where no calibration gives them.
import { ABSENT, LOW_GAIN_BIT } from '../../../native/viirs'
import type { Band } from '../../instruments/viirs/bands'
import { addWords, emptyHistogram, gainSwitchOf, type WordHistogram } from '../../instruments/viirs/gain-switch'
import { gainsOf } from '../../instruments/viirs/levels'
import { NOMINAL_DARK_COUNTS, solarResponseOf } from '../../instruments/viirs/radiometry'
import { clamp } from '../../orbit/vector'
import { type LevelledSubsample, quantile, SAMPLE_COLUMNS, type ScanSubsample, sorted } from './band-subsamples'

/** Gain and offset for each detector in turn. */
type Trim = Float32Array

export interface Destriping {
  /** High-gain counts per low-gain count, both above the dark; 0 for a band with one gain. */
  lowGainRatio: number
  detectorTrim: Trim
}

const ENOUGH_SAMPLES = 30
const MOST_RATIO = 100
/** Detectors differ in gain by a few hundredths at most. */
const MOST_EXCESS_GAIN = 0.05

export function countOf(word: number, lowGainRatio: number): number {
  if (lowGainRatio === 0 || !(word & LOW_GAIN_BIT)) return word
  return NOMINAL_DARK_COUNTS + (word - LOW_GAIN_BIT - NOMINAL_DARK_COUNTS) * lowGainRatio
}

function fitLowGainRatio(band: Band, histogram: WordHistogram): number {
  if (band.kind !== 'dual') return 0
  const crossing = gainSwitchOf(histogram)
  if (crossing)
    return clamp((crossing.high - NOMINAL_DARK_COUNTS) / Math.max(crossing.low - NOMINAL_DARK_COUNTS, 1), 1, MOST_RATIO)
  const [high, low] = solarResponseOf(band, null)?.gains ?? [MOST_RATIO, 1]
  return high / low
}

const noTrim = ({ detectors }: Band): Trim => Float32Array.from({ length: 2 * detectors }, (_, i) => 1 - (i % 2))

export function joinGains(band: Band, histogram: WordHistogram): Destriping {
  return { lowGainRatio: fitLowGainRatio(band, histogram), detectorTrim: noTrim(band) }
}

/** The coefficients of a `BandLevels`, followed by the trim of each gain. */
export function trimmed(coefficients: Float32Array, band: Band, trimOf: (gain: number) => Trim): Float32Array {
  const gains = gainsOf(band)
  return coefficients.map((value, at) => {
    const trim = trimOf((at >> 1) % gains)
    const pair = 2 * (Math.floor(at / (2 * gains)) % band.detectors)
    return value * trim[pair] + (at % 2) * trim[pair + 1]
  })
}

/** What each detector read, and what the next one did just behind it on the ground. */
type Pairs = { own: number[]; next: number[] }

function neighbourPairs(band: Band, scans: LevelledSubsample[], scaled: (value: number) => number): Pairs[] {
  const pairs = Array.from({ length: band.detectors }, (): Pairs => ({ own: [], next: [] }))
  scans.forEach(({ slot, values }, index) => {
    const earlier = scans[index - 1]?.slot === slot - 1 ? scans[index - 1].values : null
    for (let at = 0; at < values.length; at++) {
      // The last detector's neighbour is the first of the scan before, near nadir, where scans do not overlap.
      const column = at % SAMPLE_COLUMNS
      const central = Math.abs(column + 0.5 - SAMPLE_COLUMNS / 2) < SAMPLE_COLUMNS / 10
      const behind =
        at + SAMPLE_COLUMNS < values.length ? values[at + SAMPLE_COLUMNS] : central && earlier ? earlier[column] : NaN
      const own = scaled(values[at])
      const next = scaled(behind)
      if (!Number.isFinite(own + next)) continue
      const pair = pairs[Math.floor(at / SAMPLE_COLUMNS)]
      pair.own.push(own)
      pair.next.push(next)
    }
  })
  return pairs
}

/** The mean of the middle half of some differences, and its variance. Cloud edges do not sway it. */
function interquartileMean(differences: number[]): { value: number; variance: number } {
  if (differences.length < ENOUGH_SAMPLES) return { value: 0, variance: Infinity }
  const quarter = differences.length >> 2
  const middle = sorted(differences).subarray(quarter, differences.length - quarter)
  const spread = middle[middle.length - 1] - middle[0] + 1
  return {
    value: middle.reduce((sum, value) => sum + value) / middle.length,
    variance: spread ** 2 / differences.length,
  }
}

/** How much too high each detector reads in one range of brightness. Null if that is lost in the scene's texture. */
function stripesBetween(pairs: Pairs[], least: number, most: number): number[] | null {
  const steps = pairs.map(({ own, next }) => {
    const differences: number[] = []
    for (let i = 0; i < own.length; i++)
      if (own[i] + next[i] >= 2 * least && own[i] + next[i] <= 2 * most) differences.push(next[i] - own[i])
    return interquartileMean(differences)
  })
  // The steps from each detector to the next, and from the last to the first, must add up to zero. The remainder is the
  // scene's slope, which every step has alike, and errors, which the least certain steps have most of.
  const known = steps.filter(({ variance }) => variance < Infinity)
  const excess = known.reduce((sum, { value }) => sum + value, 0)
  const variance = known.reduce((sum, step) => sum + step.variance, 0)
  let level = 0
  const levels = steps.map((step) => {
    const own = level
    if (known.includes(step)) level += step.value - (excess * (1 / known.length + step.variance / variance)) / 2
    return own
  })
  const mean = levels.reduce((sum, value) => sum + value) / levels.length
  const power = levels.reduce((sum, value) => sum + (value - mean) ** 2, 0) / levels.length
  // Errors alone, summed round that ring, give a power of a twelfth of their variance. Under twice that, correct
  // nothing.
  const confidence = 1 - variance / 6 / power
  return confidence > 0 ? levels.map((value) => (value - mean) * confidence) : null
}

/**
 * Stripes are measured in the darker and the brighter half of the scene, which gives an offset and a gain. `perCount` is
 * the size of a count in the scans' unit.
 */
export function fitTrim(band: Band, scans: LevelledSubsample[], perCount = 1): Trim {
  const trim = noTrim(band)
  const pairs = neighbourPairs(band, scans, (value) => value / perCount)
  const counts = sorted(pairs[band.detectors / 2].own)
  const [dark, middle, bright] = [0.25, 0.5, 0.75].map((share) => quantile(counts, share))
  const darker = stripesBetween(pairs, -Infinity, middle)
  const brighter = stripesBetween(pairs, middle, Infinity)
  // Two levels close together say nothing of the gain.
  const apart = bright - dark > 0.25 * bright
  for (let detector = 0; detector < band.detectors; detector++) {
    const atDark = (darker ?? brighter)?.[detector] ?? 0
    const slope = apart && darker && brighter ? (brighter[detector] - atDark) / (bright - dark) : 0
    const excessGain = clamp(slope, -MOST_EXCESS_GAIN, MOST_EXCESS_GAIN)
    trim.set([1 - excessGain, ((slope === 0 ? 0 : excessGain * dark) - atDark) * perCount], 2 * detector)
  }
  return trim
}

/** Gains alone, for values whose dark is already off. They show as offsets in the logarithm of those above `least`. */
export function fitGainTrim(band: Band, scans: LevelledSubsample[], least: number): Trim {
  const stepsPerUnit = 4000
  const pairs = neighbourPairs(band, scans, (value) => (value > least ? stepsPerUnit * Math.log(value) : NaN))
  const trim = noTrim(band)
  stripesBetween(pairs, -Infinity, Infinity)?.forEach((excess, detector) => {
    trim[2 * detector] = Math.exp(-clamp(excess / stepsPerUnit, -MOST_EXCESS_GAIN, MOST_EXCESS_GAIN))
  })
  return trim
}

function histogramOf(scans: ScanSubsample[]): WordHistogram {
  const histogram = emptyHistogram()
  for (const { words } of scans) addWords(histogram, words)
  return histogram
}

/** For a band in counts. */
export function fitDestriping(band: Band, scans: ScanSubsample[], histogram = histogramOf(scans)): Destriping {
  const lowGainRatio = fitLowGainRatio(band, histogram)
  const joined = scans.map(({ slot, words }) => ({
    slot,
    values: new Float32Array(words).map((word) => (word === ABSENT ? NaN : countOf(word, lowGainRatio))),
  }))
  return { lowGainRatio, detectorTrim: fitTrim(band, joined) }
}

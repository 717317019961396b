// Removes the dual-gain step and the detector stripes from a VIIRS band. The broadcast has no calibration, so both are
// measured from the image itself.
import { ABSENT, LOW_GAIN_BIT } from '../../../native/viirs'
import type { Band } from '../../instruments/viirs/bands'
import { clamp } from '../../orbit/vector'
import { quantile, SAMPLE_COLUMNS, type ScanSubsample, sorted } from './band-subsamples'

export interface Destriping {
  /** High-gain counts per low-gain count; 0 for a band with one gain. */
  lowGainRatio: number
  /** Gain and offset for each detector in turn. */
  detectorTrim: Float32Array
}

/** NOAA-21's M04 and M05 change gain near this high-gain count, to counts 5.8 and 7.4 times smaller. */
const USUAL_SWITCH_COUNTS = 3560
const USUAL_RATIO = 6.5
const ENOUGH_SAMPLES = 30

export function countOf(word: number, lowGainRatio: number): number {
  return lowGainRatio > 0 && word & LOW_GAIN_BIT ? (word - LOW_GAIN_BIT) * lowGainRatio : word
}

/** The brightest high-gain samples and the darkest low-gain ones saw the same light. */
function fitLowGainRatio(band: Band, scans: ScanSubsample[]): number {
  if (band.kind !== 'dual') return 0
  const [high, low]: number[][] = [[], []]
  for (const { words } of scans) {
    for (const word of words) {
      if (word < LOW_GAIN_BIT && word > 0.85 * USUAL_SWITCH_COUNTS) high.push(word)
      if (word >= LOW_GAIN_BIT && word < 2 * LOW_GAIN_BIT) low.push(word - LOW_GAIN_BIT)
    }
  }
  if (low.length < ENOUGH_SAMPLES) return USUAL_RATIO
  const switchCounts = high.length < ENOUGH_SAMPLES ? USUAL_SWITCH_COUNTS : quantile(sorted(high), 0.97)
  return clamp(switchCounts / quantile(sorted(low), 0.005), 1, 100)
}

export function joinGains(band: Band, scans: ScanSubsample[]): Destriping {
  const detectorTrim = Float32Array.from({ length: 2 * band.detectors }, (_, i) => (i % 2 === 0 ? 1 : 0))
  return { lowGainRatio: fitLowGainRatio(band, scans), detectorTrim }
}

/** What each detector read, and what the next one did just behind it on the ground. */
type Pairs = { own: number[]; next: number[] }

function neighbourPairs(band: Band, scans: ScanSubsample[], lowGainRatio: number): Pairs[] {
  const pairs = Array.from({ length: band.detectors }, (): Pairs => ({ own: [], next: [] }))
  scans.forEach(({ slot, words }, index) => {
    const earlier = scans[index - 1]?.slot === slot - 1 ? scans[index - 1].words : null
    for (let at = 0; at < words.length; at++) {
      // The last detector's neighbour is the first of the scan before, near nadir, where scans do not overlap.
      const column = at % SAMPLE_COLUMNS
      const central = Math.abs(column + 0.5 - SAMPLE_COLUMNS / 2) < SAMPLE_COLUMNS / 10
      const next =
        at + SAMPLE_COLUMNS < words.length ? words[at + SAMPLE_COLUMNS] : central ? earlier?.[column] : ABSENT
      if (words[at] === ABSENT || next === undefined || next === ABSENT) continue
      const pair = pairs[Math.floor(at / SAMPLE_COLUMNS)]
      pair.own.push(countOf(words[at], lowGainRatio))
      pair.next.push(countOf(next, lowGainRatio))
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

/** Stripes are measured in the darker and the brighter half of the scene, which gives an offset and a gain. */
export function fitDestriping(band: Band, scans: ScanSubsample[]): Destriping {
  const { lowGainRatio, detectorTrim } = joinGains(band, scans)
  const pairs = neighbourPairs(band, scans, lowGainRatio)
  const counts = sorted(pairs[band.detectors / 2].own)
  const [dark, middle, bright] = [0.25, 0.5, 0.75].map((share) => quantile(counts, share))
  const darker = stripesBetween(pairs, 0, middle)
  const brighter = stripesBetween(pairs, middle, Infinity)
  // Two levels close together say nothing of the gain.
  const apart = bright - dark > 0.25 * bright
  for (let detector = 0; detector < band.detectors; detector++) {
    const atDark = (darker ?? brighter)?.[detector] ?? 0
    const slope = apart && darker && brighter ? (brighter[detector] - atDark) / (bright - dark) : 0
    const excessGain = clamp(slope, -0.05, 0.05)
    detectorTrim.set([1 - excessGain, (slope === 0 ? 0 : excessGain * dark) - atDark], 2 * detector)
  }
  return { lowGainRatio, detectorTrim }
}

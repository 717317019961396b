// Finds the counts at which a VIIRS band goes from one gain to the next. The brightest samples of the higher gain and
// the darkest of the lower one saw the same light, so the two counts join the gains.
import { LOW_GAIN_BIT, STAGE_SHIFT } from '../../../native/viirs'
import { clamp } from '../../orbit/vector'
import { NOMINAL_DARK_COUNTS } from './radiometry'

/** How often each word of 15 bits came. */
export type WordHistogram = Uint32Array

export const emptyHistogram = (): WordHistogram => new Uint32Array(0x8000)

export function addWords(histogram: WordHistogram, words: Uint16Array): void {
  for (let i = 0; i < words.length; i++) if (words[i] < histogram.length) histogram[words[i]]++
}

const ENOUGH_SAMPLES = 30
/** An edge is measured in two windows of this share of its count above the dark. Real edges are blurred by about 2%. */
const WINDOW_SHARE = 0.05
/** NOAA-21's M04 and M05 change gain near this count. */
const USUAL_SWITCH_COUNTS = 3600

const total = (bins: WordHistogram): number => bins.reduce((sum, count) => sum + count, 0)

/** The first bin by which this many samples have come. */
function binOfRank(bins: WordHistogram, rank: number): number {
  let seen = 0
  return bins.findIndex((count) => (seen += count) >= rank)
}

/**
 * Where the counts of one gain begin or end; null if it has too few. Noise and the detectors' differences blur that
 * edge, so it is put where a sharp one would leave as many samples, at the density just inside.
 */
function edgeOf(bins: WordHistogram, end: 'lowest' | 'highest', strays: number): number | null {
  if (total(bins) < ENOUGH_SAMPLES) return null
  const inward = end === 'lowest' ? bins : bins.toReversed()
  const countAt = (bin: number): number => (end === 'lowest' ? bin : bins.length - 1 - bin)
  const rough = binOfRank(inward, strays)
  const width = Math.max(Math.round(WINDOW_SHARE * (countAt(rough) - NOMINAL_DARK_COUNTS)), 1)
  const outer = total(inward.subarray(0, rough + width))
  const inner = total(inward.subarray(rough + width, rough + 2 * width))
  return countAt(inner < ENOUGH_SAMPLES ? rough : rough + width - 0.5 - width * clamp(outer / inner, 0, 2))
}

/** The counts, dark included, on either side of a dual-gain band's switch. Null if the scene does not cross it. */
export function gainSwitchOf(histogram: WordHistogram): { high: number; low: number } | null {
  // A saturated count, the last of each gain, says nothing.
  const [high, low] = [0, LOW_GAIN_BIT].map((from) => histogram.subarray(from, from + LOW_GAIN_BIT - 1))
  const strays = Math.max(3, 0.002 * Math.min(total(high), total(low)))
  const [top, bottom] = [edgeOf(high, 'highest', strays), edgeOf(low, 'lowest', strays)]
  if (top === null || bottom === null || top < 0.75 * USUAL_SWITCH_COUNTS) return null
  return { high: top, low: bottom }
}

/** High-gain counts that one count is worth, for each of the day-night band's stage codes (Mills, 2015). */
const STAGE_WEIGHTS = [1, 1, 250, 92_925]
const STAGE_WORDS = 1 << STAGE_SHIFT
/** The words of the high stage, whose 14-bit counts take two codes, lie below this. */
export const HIGH_STAGE_END = 2 * STAGE_WORDS

/**
 * A slope and an offset for each stage code, which bring the day-night band's words onto the high stage's scale. The
 * lower stages' dark levels are not known, so each is set where that stage takes up from the one before.
 */
export function joinStages(histogram: WordHistogram): number[] {
  const pairs = [1, 0, 1, 0]
  let top: number | null = null
  for (const code of [1, 2, 3]) {
    const from = code === 1 ? 0 : code * STAGE_WORDS
    const bins = histogram.subarray(from, (code + 1) * STAGE_WORDS)
    const [samples, weight] = [total(bins), STAGE_WEIGHTS[code]]
    const strays = Math.max(3, 1e-4 * samples)
    const seen = samples >= ENOUGH_SAMPLES
    const dark: number = seen && top !== null ? binOfRank(bins, strays) - top / weight : 0
    if (code > 1) pairs.push(weight, -(from + dark) * weight)
    top = seen ? (binOfRank(bins, samples - strays) - dark) * weight : null
  }
  return pairs
}

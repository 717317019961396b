// Prepares demodulated soft symbols for storing: undoes the phase ambiguity and the I/Q pairing, so that they are G1
// and G2 as the convolutional encoder sent them.
import type { Orientation } from '../../native/coding'
import type { SoftSegment } from './block-result'
import type { SampleInterval } from './segment-decoder'
import type { SymbolSegment } from './symbol-sources'

/** Symbols kept beyond the frames at each end, for a Viterbi decoder to settle in. */
const MARGIN_SYMBOLS = 192

/** The part that holds the frames of `covered`. The rest may lie beyond a gap, and have another phase. */
export function softSegmentOf(
  segment: SymbolSegment,
  { swapped, negated, lag }: Orientation,
  covered: SampleInterval,
): SoftSegment {
  const symbolAt = (time: number): number => Math.round((time - segment.firstTime) / segment.samplesPerSymbol)
  const first = Math.max(1, symbolAt(covered.from) - MARGIN_SYMBOLS)
  const end = Math.min(segment.soft.length / 2 - 1, symbolAt(covered.to) + MARGIN_SYMBOLS)
  const second = 2 * lag + 1
  const [placeOfG1, placeOfG2] = swapped ? [second, 0] : [0, second]
  const signOfG2 = negated ? -1 : 1
  const soft = new Int8Array(2 * Math.max(0, end - first))
  for (let k = 0; k < soft.length; k += 2) {
    soft[k] = segment.soft[2 * first + k + placeOfG1]
    soft[k + 1] = signOfG2 * segment.soft[2 * first + k + placeOfG2]
  }
  return {
    firstTime: segment.firstTime + first * segment.samplesPerSymbol,
    samplesPerSymbol: segment.samplesPerSymbol,
    soft,
  }
}

// A run's soft symbols as the transmitter's coder sent them, for keeping.
import type { Orientation } from '../../native/coding'
import type { SoftSegment } from './block-result'
import type { SampleInterval } from './segment-decoder'
import type { SymbolSegment } from './symbol-sources'

/** Kept beyond the frames at each end, for a Viterbi decoder to settle in. */
const MARGIN_SYMBOLS = 192

/** The part that holds the frames of `covered`. The rest of a run may lie beyond a gap, and be turned another way. */
export function softSegmentOf(
  run: SymbolSegment,
  { swapped, negated, lag }: Orientation,
  covered: SampleInterval,
): SoftSegment {
  const symbolAt = (time: number): number => Math.round((time - run.firstTime) / run.samplesPerSymbol)
  const first = Math.max(1, symbolAt(covered.from) - MARGIN_SYMBOLS)
  const end = Math.min(run.soft.length / 2 - 1, symbolAt(covered.to) + MARGIN_SYMBOLS)
  const second = 2 * lag + 1
  const [placeOfG1, placeOfG2] = swapped ? [second, 0] : [0, second]
  const signOfG2 = negated ? -1 : 1
  const soft = new Int8Array(2 * Math.max(0, end - first))
  for (let k = 0; k < soft.length; k += 2) {
    soft[k] = run.soft[2 * first + k + placeOfG1]
    soft[k + 1] = signOfG2 * run.soft[2 * first + k + placeOfG2]
  }
  return { firstTime: run.firstTime + first * run.samplesPerSymbol, samplesPerSymbol: run.samplesPerSymbol, soft }
}

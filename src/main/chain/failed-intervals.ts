// Finds the stretches of a segment in which frames fail while others in it decode. An interferer has come on there, and
// the equalizer, which was trained without it, must be trained again.
import type { FrameSlot } from './block-result'
import type { SampleInterval } from './segment-decoder'

/** A signal that is merely weak seldom gives both so many good frames in a row and so many bad ones. */
const GOOD_IN_A_ROW = 8
const FAILED_IN_A_ROW = 4

/** The intervals are in samples of the block. */
export function failedIntervalsIn(slots: FrameSlot[]): SampleInterval[] {
  const outages: SampleInterval[] = []
  let healthy = false
  for (let first = 0, end = 1; end <= slots.length; end++) {
    const failed = slots[first].cadu === null
    if (end < slots.length && (slots[end].cadu === null) === failed) continue
    if (!failed) healthy ||= end - first >= GOOD_IN_A_ROW
    else if (end - first >= FAILED_IN_A_ROW) outages.push({ from: slots[first].start, to: slots[end - 1].end })
    first = end
  }
  return healthy ? outages : []
}

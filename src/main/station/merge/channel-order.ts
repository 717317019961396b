// Puts the frames of one virtual channel, from all receptions, in the order in which they were sent. Frames that two
// receptions share are anchors. Between anchors the VCDU counter decides, which wraps and may be reset; where there is no
// anchor, the packets' times tell a reset from a gap.
import type { FrameIndex } from './frame-index'

const COUNTER_BITS = 24
/** Packet times in one channel may be out of order by this much. Beyond it they overrule the counter. */
const TIME_TOLERANCE_MS = 30_000
/** A counter that seems to step back by less than this has not been reset. */
const SMALL_STEP = 256
/** How many frames on the search for a packet's time goes. A VIIRS band has one in some hundred frames. */
const TIME_SEARCH_FRAMES = 256

/** How far the counter moves from one value to another, the shorter way round: negative if it steps back. */
export function counterStep(from: number, to: number): number {
  return ((to - from) << (32 - COUNTER_BITS)) >> (32 - COUNTER_BITS)
}

/** 1 goes through the frames as they were sent, and -1 backward. */
type Direction = 1 | -1

export class ChannelOrder {
  /** For each frame of the index, whether it was left out for another with the same counter. */
  readonly overruled: Uint8Array
  /** For each frame of the index, its place plus one in the list being worked on. Zero between calls. */
  private readonly places: Uint32Array

  constructor(private readonly index: FrameIndex) {
    this.overruled = new Uint8Array(index.size)
    this.places = new Uint32Array(index.size)
  }

  /** `lists` has each reception's frames of the channel. Where two conflict, that of the earlier list is kept. */
  merge(lists: Uint32Array[]): Uint32Array {
    return lists.reduce(
      (known, list) =>
        this.mergeTwo(
          known,
          this.withoutRepeats(list).filter((frame) => !this.overruled[frame]),
        ),
      new Uint32Array(),
    )
  }

  /**
   * A replay that was wound back, or files joined end to end, repeat frames. A stretch that repeats a frame of an earlier
   * stretch belongs to the same run of the counter, and is sorted into it. Any other step back is a reset.
   */
  private withoutRepeats(list: Uint32Array): Uint32Array {
    const { count } = this.index
    const stretches: { run: number; first: number }[] = []
    // While this method runs, `places` holds the number of each frame's stretch, plus one.
    const distinct = list.filter((frame, at) => {
      if (at === 0 || counterStep(count[list[at - 1]], count[frame]) <= 0) {
        stretches.push({ run: stretches.length, first: frame })
      }
      const earlier = this.places[frame]
      if (earlier) stretches[stretches.length - 1].run = stretches[earlier - 1].run
      else this.places[frame] = stretches.length
      return !earlier
    })
    const runOf = (frame: number): number => stretches[this.places[frame] - 1].run
    const along = (frame: number): number => counterStep(count[stretches[runOf(frame)].first], count[frame])
    if (distinct.length < list.length) distinct.sort((a, b) => runOf(a) - runOf(b) || along(a) - along(b))
    for (const frame of distinct) this.places[frame] = 0
    return distinct
  }

  private mergeTwo(known: Uint32Array, added: Uint32Array): Uint32Array {
    if (known.length === 0 || added.length === 0) return known.length > 0 ? known : added
    known.forEach((frame, at) => (this.places[frame] = at + 1))
    const merged = new Uint32Array(known.length + added.length)
    let filled = 0
    const append = (frames: ArrayLike<number>): void => {
      merged.set(frames, filled)
      filled += frames.length
    }
    let anchor: number | null = null
    let knownFrom = 0
    let addedFrom = 0
    // A shared frame that the two have in different places stays where `known` has it.
    const newSinceAnchor = (to: number): Uint32Array =>
      added.subarray(addedFrom, to).filter((frame) => !this.places[frame])
    for (let at = 0; at < added.length; at++) {
      const frame = added[at]
      const place = this.places[frame] - 1
      if (place < knownFrom) continue
      if (place > knownFrom || at > addedFrom) {
        const [a, b] = [known.subarray(knownFrom, place), newSinceAnchor(at)]
        if (anchor !== null) append(this.interleave(a, b, anchor, 1))
        else append(this.interleave(a.toReversed(), b.toReversed(), frame, -1).reverse())
      }
      merged[filled++] = anchor = frame
      knownFrom = place + 1
      addedFrom = at + 1
    }
    const [a, b] = [known.subarray(knownFrom), newSinceAnchor(added.length)]
    append(anchor === null ? this.withoutAnchor(a, b) : this.interleave(a, b, anchor, 1))
    for (const frame of known) this.places[frame] = 0
    return merged.subarray(0, filled)
  }

  private withoutAnchor(a: Uint32Array, b: Uint32Array): Uint32Array {
    const { count } = this.index
    const [spanA, spanB] = [this.index.timeSpanOf(a), this.index.timeSpanOf(b)]
    const inTime = spanA && spanB && (spanA.toMs < spanB.fromMs ? [a, b] : spanB.toMs < spanA.fromMs ? [b, a] : null)
    if (!inTime) return this.interleave(a, b, null, 1)
    const [earlier, later] = inTime
    // Instruments differ in their delay, so times that part by little count for less than counters that fit together.
    const apartMs = Math.max(spanB.fromMs - spanA.toMs, spanA.fromMs - spanB.toMs)
    const countersFit = counterStep(count[earlier[0]], count[later[later.length - 1]]) > -SMALL_STEP
    if (countersFit && apartMs < TIME_TOLERANCE_MS && !this.shareCounters(a, b)) return this.interleave(a, b, null, 1)
    const joined = new Uint32Array(a.length + b.length)
    joined.set(earlier)
    joined.set(later, earlier.length)
    return joined
  }

  private shareCounters(a: Uint32Array, b: Uint32Array): boolean {
    const [countsA, countsB] = [a, b].map((frames) => frames.map((frame) => this.index.count[frame]).sort())
    for (let i = 0, j = 0; i < countsA.length && j < countsB.length;) {
      if (countsA[i] === countsB[j]) return true
      if (countsA[i] < countsB[j]) i++
      else j++
    }
    return false
  }

  /** Merges two lists that share no frame, each in its own order, going on from the frame `from`. */
  private interleave(a: Uint32Array, b: Uint32Array, from: number | null, direction: Direction): Uint32Array {
    const { count } = this.index
    const merged = new Uint32Array(a.length + b.length)
    let [filled, i, j] = [0, 0, 0]
    let last = from
    // A frame that takes the counter on comes before one that begins anew after a reset.
    const isAfterReset = (frame: number): number =>
      Number(last !== null && direction * counterStep(count[last], count[frame]) <= 0)
    while (i < a.length && j < b.length) {
      let lead = isAfterReset(b[j]) - isAfterReset(a[i]) || direction * counterStep(count[a[i]], count[b[j]])
      if (lead === 0) {
        const apartMs = direction * (this.timeNear(b, j) - this.timeNear(a, i))
        if (Math.abs(apartMs) > TIME_TOLERANCE_MS) lead = apartMs
        else this.overruled[b[j++]] = 1
      }
      merged[filled++] = last = lead >= 0 ? a[i++] : b[j++]
    }
    const rest = i < a.length ? a.subarray(i) : b.subarray(j)
    merged.set(rest, filled)
    return merged.subarray(0, filled + rest.length)
  }

  /** NaN if no frame near has a time. */
  private timeNear(list: Uint32Array, at: number): number {
    const timed = list.subarray(at, at + TIME_SEARCH_FRAMES).find((frame) => !Number.isNaN(this.index.timeMs[frame]))
    return timed === undefined ? NaN : this.index.timeMs[timed]
  }
}

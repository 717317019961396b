// Takes frames out of a receiver's wrapping, and gives them as CADUs with marker and parity.
import { completeCadu, findMarker, randomize } from '../../../native/coding'
import type { Link } from '../../../shared/links'
import { ASM, FILL_VCID, framesMissed } from '../../ccsds/vcdu'
import type { Layer } from '../container'
import type { Tally } from '../read-log'
import {
  bodyBytes,
  headerAt,
  isKnownHeader,
  isRandomized,
  linkOf,
  MAX_GAP_BYTES,
  type FrameWrapping,
} from './frame-wrapping'
import { batched, ByteCursor } from './layers'

/** Bit errors allowed in an ASM where the frame before predicts one. */
const EXPECTED_ERRORS = 3
/** Room for three frames and their gaps. */
const LOOK_AHEAD_BYTES = 3 * (MAX_GAP_BYTES + 4096)
const SEARCH_BYTES = MAX_GAP_BYTES + 4096
/** Padding to whole words makes the gaps of the two frame sizes differ by up to this. */
const PADDING_BYTES = 7
const MOST_MISSED = 256
const MARKER = Buffer.from(ASM)

/** Positions are those of a frame's first byte: its marker, or its VCDU if it has none. */
class FrameUnwrapper {
  private readonly markerBytes: number
  private readonly counts = new Map<number, number>()
  private link: Link

  constructor(
    private readonly wrapping: FrameWrapping,
    private readonly tally: Tally,
  ) {
    this.markerBytes = wrapping.marked ? ASM.length : 0
    ;[this.link] = wrapping.links.values()
  }

  *frames(cursor: ByteCursor): Generator<Uint8Array, void> {
    const { gaps, parity } = this.wrapping
    let atFrame = false
    let isFirst = true
    for (let bytes; (bytes = cursor.peek(LOOK_AHEAD_BYTES)).length > 0; isFirst = false) {
      if (!atFrame) {
        const start = this.search(bytes, 0)
        const skipped = cursor.skip(start ?? SEARCH_BYTES)
        this.tally[isFirst && skipped <= Math.max(...gaps) ? 'readBytes' : 'skippedBytes'] += skipped
        atFrame = start !== null
        continue
      }
      const size = this.sizeAt(bytes, 0)
      this.link = this.linkAt(bytes, 0)
      this.noteCount(bytes)
      const regular = this.regularNext(bytes, 0)
      const next = regular ?? this.search(bytes, 1)
      // Only its place tells that a frame without parity is whole.
      const isWhole =
        regular !== null ||
        (next === null
          ? size <= bytes.length && (parity || bytes.length - size < size + Math.max(...gaps))
          : next >= size &&
            (parity || (next - size >= Math.min(...gaps) - PADDING_BYTES && this.missedAt(bytes, next) === 0)))
      if (isWhole) yield this.caduOf(bytes.subarray(this.markerBytes, size))
      const taken = cursor.skip(next ?? size + Math.max(...gaps))
      const read = isWhole ? Math.min(taken, size + Math.max(...gaps)) : 0
      this.tally.readBytes += read
      this.tally.skippedBytes += taken - read
      atFrame = next !== null
    }
  }

  private linkAt(bytes: Buffer, at: number): Link {
    return linkOf(this.wrapping, headerAt(bytes, at + this.markerBytes).scid) ?? this.link
  }

  private sizeAt(bytes: Buffer, at: number): number {
    return this.markerBytes + bodyBytes(this.linkAt(bytes, at), this.wrapping.parity)
  }

  private isStart(bytes: Buffer, at: number): boolean {
    if (at + ASM.length > bytes.length) return false
    return this.wrapping.marked
      ? findMarker(bytes, 8 * at, 8 * at + 1, EXPECTED_ERRORS, false) >= 0
      : isKnownHeader(bytes, at)
  }

  /** The next frame, if it is where the wrapping puts it. With parity it may have a ruined start, if the one after has not. */
  private regularNext(bytes: Buffer, at: number): number | null {
    const { gaps, parity, marked } = this.wrapping
    const size = this.sizeAt(bytes, at)
    const starts = gaps.filter((gap) => this.isStart(bytes, at + size + gap))
    // Without a marker, one place in 200 passes for a header.
    const gap =
      starts.find((other) => marked || starts.length === 1 || this.missedAt(bytes, at + size + other) === 0) ??
      starts.at(0)
    if (gap !== undefined) return at + size + gap
    return parity && this.isStart(bytes, at + 2 * (size + gaps[0])) ? at + size + gaps[0] : null
  }

  private search(bytes: Buffer, from: number): number | null {
    if (this.wrapping.marked) {
      const at = bytes.subarray(0, SEARCH_BYTES + ASM.length).indexOf(MARKER, from)
      return at < 0 ? null : at
    }
    for (let at = from; at < Math.min(bytes.length, SEARCH_BYTES); at++) {
      if (!isKnownHeader(bytes, at)) continue
      const { scid, vcid } = headerAt(bytes, at)
      if (this.counts.has(scid * 64 + vcid) && vcid !== FILL_VCID && this.missedAt(bytes, at) < MOST_MISSED) return at
      if (this.beginsTrain(bytes, at)) return at
    }
    return null
  }

  /** Whether two more frames of the same spacecraft follow in their places, or as many as the bytes have room for. */
  private beginsTrain(bytes: Buffer, at: number): boolean {
    const { scid } = headerAt(bytes, at)
    for (let step = 0; step < 2; step++) {
      const size = this.sizeAt(bytes, at)
      if (step > 0 && bytes.length - at < 2 * size) return true
      const next = this.wrapping.gaps.map((gap) => at + size + gap).find((start) => this.isStart(bytes, start))
      if (next === undefined || headerAt(bytes, next).scid !== scid) return false
      at = next
    }
    return true
  }

  private noteCount(bytes: Buffer): void {
    const { scid, vcid, count } = headerAt(bytes, this.markerBytes)
    this.counts.set(scid * 64 + vcid, count)
  }

  /** Frames lost on its channel before this one. Fill and a new channel show none. */
  private missedAt(bytes: Buffer, at: number): number {
    const { scid, vcid, count } = headerAt(bytes, at + this.markerBytes)
    const previous = this.counts.get(scid * 64 + vcid)
    return previous === undefined || vcid === FILL_VCID ? 0 : framesMissed(previous, count)
  }

  private caduOf(body: Buffer): Uint8Array {
    const cadu = new Uint8Array(this.link.caduBytes)
    cadu.set(ASM)
    cadu.set(body, ASM.length)
    if (this.wrapping.parity) return cadu
    const randomized = isRandomized(body[0])
    if (randomized) randomize(cadu)
    completeCadu(cadu)
    if (randomized) randomize(cadu)
    return cadu
  }
}

export const unwrapFrames = (wrapping: FrameWrapping): Layer =>
  batched((pieces, log) =>
    ByteCursor.over(pieces, (cursor) => new FrameUnwrapper(wrapping, log.tally('frames')).frames(cursor)),
  )

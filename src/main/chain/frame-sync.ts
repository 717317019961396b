// Frame synchronizer for the Viterbi decoder's output. It finds a train, a sequence of CADUs whose attached sync
// markers (ASMs) are exactly one CADU apart, and corrects each frame of it.
import { findMarker, outermostMarker, readBytes, readCadus, rescueCadu, type Orientation } from '../../native/coding'
import {
  isPlainCadu,
  looksPlain,
  looksRandomized,
  ASM_BITS,
  correctAndDerandomize,
  type CaduPool,
} from './cadu-correction'
import { hasIntactEdges, type FrameSlot } from './block-result'

/**
 * Bit errors allowed in an ASM while searching, and where the train predicts one. Random bits pass the first limit once
 * in 800,000 places, and the second once in 100,000.
 */
const SEARCH_ERRORS = 3
const EXPECTED_ERRORS = 4
/** Below threshold one ASM in ten is ruined, so this many misses in a row mean that the train has ended. */
const MAX_MISSED_ASMS = 6
/** Frames tried beyond the outermost ASMs, in case their own ASMs were ruined. */
const OVERHANG = 2
/** One and a half of the longest frames. */
const MARKER_REACH_BITS = 16384
/** The first ten bits of the randomizer's sequence. */
const RANDOMIZER_START = 0x3fd

export interface DecodedBits {
  bits: Uint8Array
  soft: Int8Array
  orientation: Orientation
  /** For turbo equalization; null unless the symbols come from the equalizer. */
  foldedSnr: Float32Array | null
  staggered: boolean
  /** The bit at which the phase ambiguity was resolved, and so where the bits are surest to be right. */
  origin: number
  /** Frames must lie between these bits. */
  from: number
  to: number
}

/** Whether an ASM stands within a few frames of a bit, whatever their length. The PRBS holds none. */
export function hasMarkerNear(bits: Uint8Array, bit: number): boolean {
  return findMarker(bits, Math.max(0, bit - MARKER_REACH_BITS), bit + MARKER_REACH_BITS, 1, false) >= 0
}

/** The train with more frames that have intact edges wins; in a tie, the longer one. */
function isBetter(train: FrameSlot[], than: FrameSlot[]): boolean {
  const lead = train.filter(hasIntactEdges).length - than.filter(hasIntactEdges).length
  return lead === 0 ? train.length > than.length : lead > 0
}

/** The `start` and `end` of the slots that it returns are bit positions. */
export class FrameSync {
  private readonly frameBits: number
  private readonly raw: Uint8Array
  private randomized = true
  private headerBits = -1

  constructor(
    private readonly input: DecodedBits,
    caduBytes: number,
    private readonly pool: CaduPool,
    private readonly rescue: boolean,
  ) {
    this.frameBits = 8 * caduBytes
    this.raw = new Uint8Array(caduBytes)
  }

  /** Data can mimic an ASM, and fill can do so frame after frame. So a train is accepted at once only if it decodes. */
  findTrain(): FrameSlot[] {
    const tried = new Set<number>()
    let best: FrameSlot[] = []
    for (const marker of this.markersNearOrigin()) {
      if (tried.has(marker % this.frameBits)) continue
      tried.add(marker % this.frameBits)
      const slots = this.trainThrough(marker)
      if (slots.some((slot) => slot.bracketed && hasIntactEdges(slot))) return slots
      if (isBetter(slots, best)) best = slots
    }
    return best
  }

  /** Bit positions of candidate ASMs, the likeliest first. */
  private *markersNearOrigin(): Generator<number> {
    const { bits, origin } = this.input
    const near = (frames: number): number => Math.max(0, origin + frames * this.frameBits)
    for (const [from, to, errors] of [
      [near(-1), near(2), 0],
      [near(-1), near(5), SEARCH_ERRORS],
      [near(-4), near(-1), SEARCH_ERRORS],
    ]) {
      for (let at = from; (at = findMarker(bits, at, to, errors, false)) >= 0; at++) yield at
    }
  }

  private trainThrough(marker: number): FrameSlot[] {
    const first = outermostMarker(this.input.bits, marker, -this.frameBits, EXPECTED_ERRORS, MAX_MISSED_ASMS)
    const last = outermostMarker(this.input.bits, marker, this.frameBits, EXPECTED_ERRORS, MAX_MISSED_ASMS)
    this.learnHeader(first, last)
    const slots = this.slotsFrom(first, last)
    // A lone ASM may be chance.
    if (first === last && !slots[0]?.cadu) return []
    return this.overhang(first, -this.frameBits).reverse().concat(slots, this.overhang(last, this.frameBits))
  }

  /** Most frames need Reed-Solomon alone, and are read in one call. */
  private slotsFrom(first: number, last: number): FrameSlot[] {
    const { frameBits, randomized } = this
    while (first <= last && !this.fits(first)) first += frameBits
    let count = Math.max(0, (last - first) / frameBits + 1)
    while (count > 0 && !this.fits(first + (count - 1) * frameBits)) count--
    const size = this.raw.length
    const [cadus, readings] = [this.pool.take(count * size), new Int16Array(2 * count)]
    readCadus(this.input.bits, first, randomized, cadus, readings)
    const slots: FrameSlot[] = []
    for (let k = 0, start = first; k < count; k++, start += frameBits) {
      const cadu = cadus.subarray(k * size, (k + 1) * size)
      const correctedBits = readings[2 * k]
      const edgeCorrected = readings[2 * k + 1] === 1
      const bracketed = start < last
      const end = start + frameBits
      if (correctedBits < 0 || !isPlainCadu(cadu)) slots.push(this.slotAt(start, bracketed, cadu, correctedBits < 0))
      else slots.push({ start, end, bracketed, cadu, correctedBits, rescued: false, randomized, edgeCorrected })
    }
    return slots
  }

  /** Version and SCID are the same in every VCDU, so a majority vote gives them even when no frame decodes. */
  private learnHeader(first: number, last: number): void {
    const header = this.raw.subarray(0, 2)
    const votes = new Map<number, number>()
    let frames = 0
    for (let at = first; at <= last && frames < 15; at += this.frameBits, frames++) {
      readBytes(this.input.bits, at + ASM_BITS, header)
      const value = (header[0] << 2) | (header[1] >> 6)
      if (looksPlain(header[0]) || looksRandomized(header[0])) votes.set(value, (votes.get(value) ?? 0) + 1)
    }
    const [value, count] = [...votes].reduce((best, vote) => (vote[1] > best[1] ? vote : best), [0, 0])
    this.randomized = !looksPlain(value >> 2)
    this.headerBits = count < 3 ? -1 : this.randomized ? value ^ RANDOMIZER_START : value
  }

  private overhang(marker: number, step: number): FrameSlot[] {
    const slots: FrameSlot[] = []
    for (let at = marker + step; slots.length < OVERHANG && this.fits(at); at += step) {
      const slot = this.slotAt(at, false, this.pool.take(this.raw.length))
      if (!slot.cadu) break
      slots.push(slot)
    }
    return slots
  }

  private fits(start: number): boolean {
    return start + ASM_BITS >= this.input.from && start + this.frameBits <= this.input.to
  }

  private slotAt(start: number, bracketed: boolean, room: Uint8Array, hasFailed = false): FrameSlot {
    const { bits, soft, orientation, foldedSnr, staggered } = this.input
    readBytes(bits, start, this.raw)
    const rescue = (cadu: Uint8Array): number =>
      rescueCadu(soft, orientation, start, this.randomized, this.headerBits, cadu, foldedSnr, staggered)
    const { cadu, correctedBits, rescued, randomized, edgeCorrected } = correctAndDerandomize(
      this.raw,
      this.randomized,
      room,
      { rescue: this.rescue ? rescue : undefined, hasFailed },
    )
    return { start, end: start + this.frameBits, bracketed, cadu, correctedBits, rescued, randomized, edgeCorrected }
  }
}

// Frame synchronizer and Reed-Solomon check for CADUs that come from another receiver. They may be randomized or not,
// inverted, at any bit offset, and with or without parity.
import { completeCadu, findMarker, randomize, readBytes } from '../../native/coding'
import { LINKS, type Link } from '../../shared/links'
import { vcduBytes, ASM } from '../ccsds/vcdu'
import {
  CaduPool,
  uncorrectableCadu,
  looksPlain,
  looksRandomized,
  ASM_BITS,
  correctAndDerandomize,
  type CorrectedCadu,
} from './cadu-correction'
import { emptyResult, type BlockResult, type Decoder, type DecoderSettings, type FrameSlot } from './block-result'

/** Bit errors allowed in an ASM: while searching, and where the frame before predicts one. */
const SEARCH_ERRORS = 1
const EXPECTED_ERRORS = 3
const VCDU_START = ASM.length

interface Layout {
  link: Link
  /** Distance from one ASM to the next. */
  bytes: number
}

/** Carries the end of one block into the next, so one thread must see all blocks. An empty block ends the stream. */
export class CaduDecoder implements Decoder {
  private readonly pool = new CaduPool()
  /** The candidate layouts, with the one last seen first. */
  private layouts: Layout[]
  private readonly lookAheadBits: number
  private readonly raw: Uint8Array
  private bits = new Uint8Array()
  private position = 0
  /** Whether a frame ended at `position`. */
  private inSync = false
  private inverted = false
  private randomized = false

  constructor({ links }: DecoderSettings) {
    const known = links.map((id) => LINKS[id])
    this.layouts = [
      ...known.map((link) => ({ link, bytes: link.caduBytes })),
      ...known.map((link) => ({ link, bytes: VCDU_START + vcduBytes(link) })),
    ]
    this.raw = new Uint8Array(Math.max(...known.map((link) => link.caduBytes)))
    this.lookAheadBits = 8 * this.raw.length + ASM_BITS
  }

  decode(bytes: Uint8Array): BlockResult {
    const carried = this.bits.subarray(this.position >> 3)
    this.bits = new Uint8Array(carried.length + bytes.length)
    this.bits.set(carried)
    this.bits.set(bytes, carried.length)
    this.position &= 7
    this.pool.renew(this.bits.length)

    const result = emptyResult()
    const limit = 8 * this.bits.length - (bytes.length > 0 ? this.lookAheadBits : 0)
    while (this.position < limit) {
      const start = this.inSync ? this.position : findMarker(this.bits, this.position, limit, SEARCH_ERRORS, true)
      if (start < 0) {
        this.position = limit
        break
      }
      const slot = this.slotAt(start)
      this.inSync = slot !== null && (slot.bracketed || (slot.cadu !== null && !slot.edgeCorrected))
      this.position = slot && this.inSync ? slot.end : start + 1
      if (slot)
        result.slots.push({ ...slot, start: slot.start / 8 - carried.length, end: slot.end / 8 - carried.length })
    }
    const frameSync = result.slots.length > 0
    result.locks = {
      signal: frameSync,
      carrier: frameSync,
      viterbi: frameSync,
      frameSync,
      reedSolomon: result.slots.some((slot) => slot.cadu),
    }
    if (frameSync) result.link = this.layouts[0].link.id
    return result
  }

  private markerAt(bit: number, inverseToo = true): boolean {
    return findMarker(this.bits, bit, bit + 1, EXPECTED_ERRORS, inverseToo) >= 0
  }

  private slotAt(start: number): FrameSlot | null {
    const marked = this.markerAt(start)
    if (marked) this.inverted = !this.markerAt(start, false)
    const endOf = (layout: Layout): number => start + 8 * layout.bytes
    const whole = this.layouts.filter((layout) => endOf(layout) <= 8 * this.bits.length)
    const confirmed = marked ? whole.find((layout) => this.markerAt(endOf(layout))) : undefined
    for (const layout of confirmed ? [confirmed] : whole) {
      // A frame without parity is accepted only if the next ASM or the end of the stream confirms its length.
      const boundaryConfirmed =
        layout === confirmed ||
        (marked && this.inSync && layout === this.layouts[0] && 8 * this.bits.length - endOf(layout) < ASM_BITS)
      const reading = this.read(start, layout, boundaryConfirmed)
      if (!reading.cadu && !confirmed) continue
      if (layout !== this.layouts[0]) this.layouts = [layout, ...this.layouts.filter((other) => other !== layout)]
      this.randomized = reading.randomized
      return { start, end: endOf(layout), bracketed: boundaryConfirmed, ...reading }
    }
    return null
  }

  private read(start: number, { link, bytes }: Layout, boundaryConfirmed: boolean): CorrectedCadu {
    const raw = this.raw.subarray(0, bytes)
    readBytes(this.bits, start, raw)
    if (this.inverted) for (let k = 0; k < bytes; k++) raw[k] ^= 0xff
    const cadu = this.pool.take(link.caduBytes)
    // Some receivers leave room for the parity and fill it with zeros.
    const hasParity = raw.subarray(VCDU_START + vcduBytes(link)).some((byte) => byte !== 0)
    if (hasParity) return correctAndDerandomize(raw, this.randomized, cadu)

    const randomized = looksRandomized(raw[VCDU_START])
    if (!boundaryConfirmed || !(randomized || looksPlain(raw[VCDU_START]))) return uncorrectableCadu(this.randomized)
    cadu.set(raw)
    if (randomized) randomize(cadu)
    completeCadu(cadu)
    return { ...uncorrectableCadu(randomized), cadu }
  }
}

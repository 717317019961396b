// Chooses the CADUs to store: drops fill, duplicates from overlapping blocks and misaligned frames. Counts frames and
// losses by VCID, and bit errors.
import { MISSION_BER_LIMIT, PRBS_BER_LIMIT } from '../../shared/links'
import type { BitErrors, ChainTotals } from '../../shared/signal'
import { spacecraftByScid } from '../../shared/spacecraft'
import { FILL_VCID, framesLost, framesMissed, readVcduHeader, ASM, type VcduHeader } from '../ccsds/vcdu'
import type { BlockMessage, FrameSlot } from './block-result'

/** The largest accepted jump of the VCDU counter. A random counter passes once in 65,536. */
const PLAUSIBLE_COUNTER_STEP = 256

function bitErrors(bits: number, errors: number, limit: number): BitErrors {
  return { bits, errors, ber: bits > 0 ? errors / bits : null, withinLimit: bits > 0 && errors / bits < limit }
}

type FrameTotals = Pick<
  ChainTotals,
  'spacecraftId' | 'randomized' | 'frames' | 'virtualChannels' | 'viterbiErrors' | 'prbs'
>

export class FrameSelector {
  private readonly frames = { good: 0, corrected: 0, rescued: 0, uncorrectable: 0, fill: 0, missing: 0 }
  private readonly virtualChannels: ChainTotals['virtualChannels'] = {}
  private readonly counters = new Map<number, number>()
  private readonly framesBySpacecraft = new Map<number, number>()
  private readonly decoded = { bits: 0, errors: 0 }
  private readonly prbs = { bits: 0, errors: 0 }
  private scid: number | null = null
  private randomized: boolean | null = null
  private blockStart = 0
  /** Where the last frame kept, and the last that failed, began on the stream's time axis. */
  private keptAt = -Infinity
  private failedAt = -Infinity

  constructor(private readonly prbsAsked: boolean) {}

  /** Takes the blocks in order. Returns the CADUs to store. */
  select(block: BlockMessage): Uint8Array[] {
    // A replay was wound back.
    if (block.firstSample < this.blockStart) this.keptAt = this.failedAt = -Infinity
    this.blockStart = block.firstSample
    this.prbs.bits += block.prbs.bits
    this.prbs.errors += block.prbs.errors

    const kept: Uint8Array[] = []
    for (const slot of block.slots) {
      // Blocks overlap, so a frame may come twice, and may fail in one and not in the other.
      const start = block.firstSample + slot.start
      const length = slot.end - slot.start
      if (start < this.keptAt + length / 2) continue
      const failedBefore = Math.abs(start - this.failedAt) < length / 16
      const header = slot.cadu && readVcduHeader(slot.cadu, ASM.length)
      if (slot.cadu && header && this.isAligned(slot, header)) {
        if (failedBefore) this.frames.uncorrectable--
        this.keptAt = start
        this.count(slot, header, 8 * (slot.cadu.length - ASM.length))
        if (header.vcid !== FILL_VCID) kept.push(slot.cadu)
      } else if (!failedBefore) {
        this.frames.uncorrectable++
        this.failedAt = start
      }
    }
    return kept
  }

  totals(): FrameTotals {
    const mostHeard = [...this.framesBySpacecraft].sort((a, b) => b[1] - a[1])
    return {
      spacecraftId: mostHeard[0]?.[0] ?? null,
      randomized: this.randomized,
      frames: this.frames,
      virtualChannels: this.virtualChannels,
      viterbiErrors: bitErrors(this.decoded.bits, this.decoded.errors, MISSION_BER_LIMIT),
      prbs:
        this.prbsAsked || this.prbs.bits > this.decoded.bits
          ? bitErrors(this.prbs.bits, this.prbs.errors, PRBS_BER_LIMIT)
          : null,
    }
  }

  /**
   * Reed-Solomon codes are cyclic, so they pass a frame that is misaligned by some bytes, as one next to a gap may be.
   * Such a frame has a random header, and corrections at one end. So a frame that is not between two ASMs must have the
   * running SCID, and also a plausible VCDU counter if its first or last byte was corrected.
   */
  private isAligned(slot: FrameSlot, { scid, vcid, count }: VcduHeader): boolean {
    if (slot.bracketed || slot.correctedBits === 0) return true
    const scidMatches = this.scid === null ? spacecraftByScid(scid) !== null : scid === this.scid
    if (!slot.edgeCorrected) return scidMatches || this.scid === null
    const previous = this.counters.get(vcid)
    return scidMatches && previous !== undefined && framesMissed(previous, count) < PLAUSIBLE_COUNTER_STEP
  }

  private count(slot: FrameSlot, { scid, vcid, count }: VcduHeader, bits: number): void {
    if (scid !== this.scid) this.counters.clear()
    this.scid = scid
    this.framesBySpacecraft.set(scid, (this.framesBySpacecraft.get(scid) ?? 0) + 1)
    this.randomized = slot.randomized
    this.decoded.bits += bits
    this.decoded.errors += slot.correctedBits
    const previous = this.counters.get(vcid)
    this.counters.set(vcid, count)
    if (vcid === FILL_VCID) {
      this.frames.fill++
      return
    }
    const missing = previous === undefined ? 0 : framesLost(previous, count)
    const channel = (this.virtualChannels[vcid] ??= { frames: 0, missing: 0 })
    channel.frames++
    channel.missing += missing
    this.frames.good++
    this.frames.missing += missing
    if (slot.correctedBits > 0) this.frames.corrected++
    if (slot.rescued) this.frames.rescued++
  }
}

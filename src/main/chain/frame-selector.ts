// Chooses the CADUs to store: drops fill, duplicates from overlapping blocks and misaligned frames. Has the frames
// counted, and counts bit errors.
import { LINKS, MISSION_BER_LIMIT, PRBS_BER_LIMIT } from '../../shared/links'
import type { BitErrors, ChainTotals } from '../../shared/signal'
import { FILL_VCID, framesMissed, readVcduHeader, ASM, type VcduHeader } from '../ccsds/vcdu'
import type { BlockMessage, FrameSlot } from './block-result'
import { type FrameTally, SpacecraftCounter } from './spacecraft-counter'

/** The largest accepted jump of the VCDU counter. A random counter passes once in 65,536. */
const PLAUSIBLE_COUNTER_STEP = 256

function bitErrors(bits: number, errors: number, limit: number): BitErrors {
  return { bits, errors, ber: bits > 0 ? errors / bits : null, withinLimit: bits > 0 && errors / bits < limit }
}

type FrameTotals = FrameTally & Pick<ChainTotals, 'randomized' | 'viterbiErrors' | 'prbs'>

export class FrameSelector {
  private readonly counter = new SpacecraftCounter()
  private readonly decoded = { bits: 0, errors: 0 }
  private readonly prbs = { bits: 0, errors: 0 }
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
        if (failedBefore) this.counter.addUncorrectable(-1)
        this.keptAt = start
        this.count(slot, header, 8 * (slot.cadu.length - ASM.length))
        if (header.vcid !== FILL_VCID) kept.push(slot.cadu)
      } else if (!failedBefore) {
        this.counter.addUncorrectable(1)
        this.failedAt = start
      }
    }
    return kept
  }

  totals(): FrameTotals {
    const tally = this.counter.totals()
    // Randomized zeros are the same sequence as the PRBS, so a weak pass has some. Its failed frames outweigh them.
    const frameBits = this.decoded.bits + tally.frames.uncorrectable * 8 * LINKS.jpss1.caduBytes
    return {
      ...tally,
      randomized: this.randomized,
      viterbiErrors: bitErrors(this.decoded.bits, this.decoded.errors, MISSION_BER_LIMIT),
      prbs:
        this.prbsAsked || this.prbs.bits > frameBits
          ? bitErrors(this.prbs.bits, this.prbs.errors, PRBS_BER_LIMIT)
          : null,
    }
  }

  /**
   * Reed-Solomon codes are cyclic, so they pass a frame that is misaligned by some bytes, as one next to a gap may be.
   * Such a frame has a random header, and corrections at one end. So a frame that is not between two ASMs must have an
   * SCID already heard, and also a plausible VCDU counter if its first or last byte was corrected.
   */
  private isAligned(slot: FrameSlot, header: VcduHeader): boolean {
    if (slot.bracketed || slot.correctedBits === 0) return true
    if (!slot.edgeCorrected) return this.counter.isEmpty || this.counter.hasHeard(header.scid)
    const previous = this.counter.lastCount(header)
    return previous !== undefined && framesMissed(previous, header.count) < PLAUSIBLE_COUNTER_STEP
  }

  private count(slot: FrameSlot, header: VcduHeader, bits: number): void {
    this.counter.add(slot, header)
    this.randomized = slot.randomized
    this.decoded.bits += bits
    this.decoded.errors += slot.correctedBits
  }
}

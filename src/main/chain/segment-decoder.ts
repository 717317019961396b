// Decodes one unbroken segment of soft symbols: resolves the phase ambiguity, runs the Viterbi decoder, then finds the
// frames or counts PRBS errors.
import { countPrbs, findOrientation, viterbi, type Orientation } from '../../native/coding'
import type { Link } from '../../shared/links'
import { ASM_BITS, type CaduPool } from './cadu-correction'
import { FrameSync, hasMarkerNear } from './frame-sync'
import { hasIntactEdges, type FrameSlot } from './block-result'
import type { SymbolSegment } from './symbol-sources'

/**
 * Symbols used to resolve the phase ambiguity, to each side of the origin. At threshold the right orientation then
 * stands out by 15 standard deviations.
 */
const ORIENTATION_SYMBOLS = 16384
/** From the SINR at which byte metrics are used, these are enough for 18 deviations. */
const STRONG_ORIENTATION_SYMBOLS = 4096
/**
 * Strength of an orientation, in standard deviations. The lower is worth a Viterbi run; chance reaches the higher once
 * in ten million segments.
 */
const PROMISING = 2.5
const LOCKED = 5.7
/** Below this SINR the rescue recovers hardly a frame, and would be tried on every one. */
const LEAST_RESCUE_SINR_DB = 0.65
/** From this SINR on, Viterbi metrics of one byte lose no frame, and leave Reed-Solomon few more errors to correct. */
const LEAST_BYTE_METRICS_SINR_DB = 3.2
/** The share of its greatest gain that turbo equalization can reach from near that SINR. */
const TURBO_YIELD = 0.6

/** In samples of the block. */
export interface SampleInterval {
  from: number
  to: number
}

export interface SegmentOptions {
  link: Link
  /** Where frames may lie. */
  frames: SampleInterval
  /** Where PRBS bits count. Blocks overlap, and no bit may count twice. */
  testBits: SampleInterval
  prbsOnly: boolean
  rescue: boolean
}

export interface SegmentResult {
  viterbiLocked: boolean
  orientation: Orientation
  mirrored: boolean
  slots: FrameSlot[]
  prbs: { bits: number; errors: number }
  /** The interval that this segment has decoded, which need not be searched again. */
  covered: SampleInterval | null
}

const isSure = (slot: FrameSlot): boolean => slot.bracketed || hasIntactEdges(slot)

export const isFlawless = (slots: FrameSlot[]): boolean => slots.length > 0 && slots.every((slot) => slot.cadu)

/** Soft symbols do not tell their link, so what looks like the PRBS may be a run of zeros in another link's frame. */
function holdsPrbs(bits: Uint8Array, bit: number): boolean {
  return countPrbs(bits.subarray(bit >> 3, (bit >> 3) + 512)).bits > 0 && !hasMarkerNear(bits, bit)
}

export class SegmentDecoder {
  private bits = new Uint8Array()

  constructor(private readonly pool: CaduPool) {}

  decode(segment: SymbolSegment, options: SegmentOptions): SegmentResult {
    const { soft, origin } = segment
    const isStrong = segment.sinrDb > LEAST_BYTE_METRICS_SINR_DB
    const reach = isStrong ? STRONG_ORIENTATION_SYMBOLS : ORIENTATION_SYMBOLS
    const around = soft.subarray(2 * Math.max(0, origin - reach), 2 * (origin + reach))
    const orientation = findOrientation(around, options.link.staggered)
    const result: SegmentResult = {
      viterbiLocked: orientation.strength > LOCKED && !segment.trainingFailed,
      orientation,
      // Unmirrored, Q lags I: of swapping the rails and negating one, exactly one is needed.
      mirrored: orientation.swapped === orientation.negated,
      slots: [],
      prbs: { bits: 0, errors: 0 },
      covered: null,
    }
    if (orientation.strength < PROMISING) return result

    const bytes = Math.ceil(soft.length / 16)
    if (this.bits.length < bytes) this.bits = new Uint8Array(2 * bytes)
    const bits = this.bits.subarray(0, bytes)

    const timeOf = (bit: number): number => segment.firstTime + bit * segment.samplesPerSymbol
    const bitAt = (time: number): number =>
      Math.min(8 * bytes, Math.max(0, (time - segment.firstTime) / segment.samplesPerSymbol))
    // Frames are sought in a PRBS test too: their runs of zeros, once randomized, are the same sequence as the PRBS.
    const input = {
      bits,
      soft,
      orientation,
      foldedSnr: segment.foldedSnr,
      staggered: options.link.staggered,
      origin,
      from: bitAt(options.frames.from),
      to: bitAt(options.frames.to),
    }
    const rescue =
      options.rescue && !options.prbsOnly && segment.sinrDb + TURBO_YIELD * segment.turboGainDb > LEAST_RESCUE_SINR_DB
    const findTrain = (byteMetrics: boolean): FrameSlot[] => {
      viterbi(soft, orientation, true, bits, byteMetrics)
      return new FrameSync(input, options.link.caduBytes, this.pool, rescue && !byteMetrics).findTrain()
    }
    // The faster decoder's frames are taken only if the slower could not have given more.
    const quick = isStrong && !options.prbsOnly ? findTrain(true) : []
    const slots = isFlawless(quick) ? quick : findTrain(false)
    if (slots.length > 0) {
      // A gap may lie anywhere in a frame that is not sure, and a whole frame may begin right after it.
      const sure = slots.filter(isSure)
      const [first] = sure.length > 0 ? sure : slots
      result.covered = { from: timeOf(first.start), to: timeOf(sure.at(-1)?.end ?? first.start + ASM_BITS) }
      for (const slot of slots) {
        slot.start = timeOf(slot.start)
        slot.end = timeOf(slot.end)
      }
      if (!options.prbsOnly) result.slots = slots
    } else if (holdsPrbs(bits, origin)) {
      const firstByte = Math.ceil(bitAt(options.testBits.from) / 8)
      const count = countPrbs(bits.subarray(firstByte, Math.floor(bitAt(options.testBits.to) / 8)))
      result.prbs = count
      if (count.bits > 0)
        result.covered = { from: timeOf(8 * firstByte + count.firstBit), to: timeOf(8 * firstByte + count.endBit) }
    }
    result.viterbiLocked ||= result.covered !== null
    return result
  }
}

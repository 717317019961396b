// The settings of a decoding worker, and its result for one block: CADUs, lock states and signal measurements.
import type { BlockSurvey, ChannelMeasurement, TrainedEqualizer } from '../../native/modem'
import type { StreamFormat } from '../../shared/formats'
import type { LinkId } from '../../shared/links'
import type { Locks } from '../../shared/signal'

export interface DecoderSettings {
  stream: StreamFormat
  /** The links that the signal may be, the likeliest first. */
  links: LinkId[]
  /** Count the bit errors of the PRBS test sequence, and keep no frames. */
  prbs: boolean
  /** Leave the station's faults uncorrected, for comparison: no blanking, no I/Q correction and no equalizer. */
  uncorrected?: boolean
  /** Return the soft symbols too. */
  keepSoft?: boolean
}

/** The position of one CADU in a block, and the outcome of decoding it. */
export interface FrameSlot {
  /** `start` is the first bit of the ASM and `end` the end of the CADU, in samples of the block. */
  start: number
  end: number
  /** Corrected and derandomized; null if it could not be decoded. */
  cadu: Uint8Array | null
  correctedBits: number
  rescued: boolean
  randomized: boolean
  /** There is an ASM both at its start and right after it, which confirms its position. */
  bracketed: boolean
  /** Reed-Solomon corrected its first or last byte, as it does in a frame that is misaligned by some bytes. */
  edgeCorrected: boolean
}

/**
 * A frame that is misaligned by some bytes can pass Reed-Solomon too, but only with its first or last byte corrected.
 */
export const hasIntactEdges = (slot: FrameSlot): boolean => slot.cadu !== null && !slot.edgeCorrected

/** A stretch of a block in which the carrier was locked. */
export interface CarrierLock {
  samples: number
  /** Null if the channel went unmeasured. */
  esN0Db: number | null
  /** Null for soft-symbol input, as is `clockOffsetPpm`. */
  carrierOffsetHz: number | null
  clockOffsetPpm: number | null
  /** Whether the spectrum is inverted. Null without Viterbi lock. */
  mirrored: boolean | null
}

/** An unbroken stretch of soft symbols: pairs of G1 and G2, with the phase ambiguity and the I/Q pairing resolved. */
export interface SoftSegment {
  /** Time of the first symbol, in samples of the block. */
  firstTime: number
  samplesPerSymbol: number
  soft: Int8Array
}

export interface BlockResult {
  locks: Locks
  link: LinkId | null
  /** The block's frames in order of time. */
  slots: FrameSlot[]
  carrierLocks: CarrierLock[]
  prbs: { bits: number; errors: number }
  /** Null unless the input is samples, and for a block that went unmeasured. */
  survey: BlockSurvey | null
  /** For such a block, if asked for: its level and spectrum, for display only. */
  displaySurvey: BlockSurvey | null
  /** Null unless the convolutional code was locked on samples. */
  channel: ChannelMeasurement | null
  constellation: Int8Array
  /** In order of time. Empty unless `keepSoft` is set. */
  softSegments: SoftSegment[]
}

/** A block's place in the stream, and what came of it. */
export interface BlockMessage extends BlockResult {
  sequence: number
  firstSample: number
  samples: number
  lostSamples: number
  overrunSamples: number
}

/** A trained equalizer, or no values at all for the fixed matched filter. */
export type ProvenFilter = TrainedEqualizer
export const MATCHED_FILTER: ProvenFilter = new Float32Array()

export interface BlockOptions {
  /** The next block overlaps this one's end, so a frame that ends too near to it is left to that block. */
  continued: boolean
  /** Spend extra effort on frames that fail. */
  rescue: boolean
  /**
   * The filter that served an earlier block. With one, this block may be decoded by a short cut, which measures neither
   * the station's faults nor Es/N0.
   */
  provenFilter?: ProvenFilter | null
  wantsDisplaySurvey?: boolean
}

export interface Decoder {
  /** The CADUs of the result hold only until the next call. */
  decode(bytes: Uint8Array, options: BlockOptions): BlockResult
  /** The filter of the last block, if that was measured and gave every frame with some margin. */
  readonly provenFilter?: ProvenFilter | null
}

export const noLocks = (): Locks => ({
  signal: false,
  carrier: false,
  viterbi: false,
  frameSync: false,
  reedSolomon: false,
})

export function emptyResult(): BlockResult {
  return {
    locks: noLocks(),
    link: null,
    slots: [],
    carrierLocks: [],
    prbs: { bits: 0, errors: 0 },
    survey: null,
    displaySurvey: null,
    channel: null,
    constellation: new Int8Array(),
    softSegments: [],
  }
}

// What the decoding workers hand to the sequencer.
import type { BlockSurvey, ChannelMeasurement } from '../../native/modem'
import type { StreamFormat } from '../../shared/formats'
import type { LinkId } from '../../shared/links'
import type { Locks } from '../../shared/signal'

export interface DecoderSettings {
  stream: StreamFormat
  /** Those that the signal may be, the likeliest first. */
  links: LinkId[]
  /** Count the test sequence, and keep no frames. */
  prbs: boolean
  /** Leave the station's faults uncorrected, for comparison: no blanking, no I/Q correction and no equalizer. */
  uncorrected?: boolean
  /** Hand over the soft symbols too. */
  keepSoft?: boolean
}

/** A place where a frame stood. */
export interface FrameSlot {
  /** Where its marker begins and the frame ends, in samples of the block. */
  start: number
  end: number
  /** Corrected and derandomized; null if it could not be decoded. */
  cadu: Uint8Array | null
  correctedBits: number
  rescued: boolean
  randomized: boolean
  /** Markers before and after it vouch for its place. */
  bracketed: boolean
  /** Its first or last byte was corrected, as they are in a frame read some bytes off its place. */
  edgeCorrected: boolean
}

/** A frame read some bytes off its place can pass Reed-Solomon too, but only with its edge corrected. */
export const hasIntactEdges = (slot: FrameSlot): boolean => slot.cadu !== null && !slot.edgeCorrected

/** A stretch of a block in which the carrier was locked. */
export interface CarrierLock {
  samples: number
  esN0Db: number
  /** Null for soft symbols, as is the clock. */
  carrierOffsetHz: number | null
  clockOffsetPpm: number | null
  /** Null without Viterbi lock. */
  mirrored: boolean | null
}

/** An unbroken stretch of soft symbols: pairs of G1 and G2, turned and paired as the transmitter's coder sent them. */
export interface SoftSegment {
  /** Of the first symbol, in samples of the block. */
  firstTime: number
  samplesPerSymbol: number
  soft: Int8Array
}

export interface BlockResult {
  locks: Locks
  link: LinkId | null
  /** In order. */
  slots: FrameSlot[]
  carrierLocks: CarrierLock[]
  prbs: { bits: number; errors: number }
  survey: BlockSurvey | null
  /** Null unless the convolutional code was locked on samples. */
  channel: ChannelMeasurement | null
  constellation: Int8Array
  /** In order. Empty unless they were asked for. */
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

export interface BlockOptions {
  /** The next block repeats this one's end, so a frame that is tight there is left to it. */
  continued: boolean
  /** Spend extra effort on frames that fail. */
  rescue: boolean
}

export interface Decoder {
  decode(bytes: Uint8Array, options: BlockOptions): BlockResult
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
    channel: null,
    constellation: new Int8Array(),
    softSegments: [],
  }
}

// The types of the receiving chain's telemetry: locks, signal measurements, frame counts and bit errors.
import type { LinkId } from './links'

/** The stages in signal order. */
export const STAGES = ['signal', 'carrier', 'viterbi', 'frameSync', 'reedSolomon'] as const
export type Stage = (typeof STAGES)[number]
export type Locks = Record<Stage, boolean>

export interface FrameCounts {
  /** Frames kept; fill is left out. */
  good: number
  /** Of the good ones, those in which Reed-Solomon corrected something. */
  corrected: number
  /** Of the good ones, those that failed at first and yielded to extra decoding effort. */
  rescued: number
  uncorrectable: number
  fill: number
  /** Gaps in the virtual channels' counters. */
  missing: number
}

export interface BitErrors {
  bits: number
  errors: number
  /** Null until there are bits. */
  ber: number | null
  withinLimit: boolean
}

/** The state of the signal since the last update. */
export interface SignalNow {
  locks: Locks
  /** Null while the carrier is not locked. */
  esN0Db: number | null
  /** The carrier's offset in the samples, positive above the centre, and not corrected for a mirrored spectrum. */
  carrierOffsetHz: number | null
  clockOffsetPpm: number | null
  /** RMS of one component against full scale; null when the input is not samples. */
  levelDbfs: number | null
  clippedFraction: number
  /** Narrow interferers being cancelled, against the centre. */
  tonesHz: number[]
}

/** The frames of one spacecraft. */
export interface SpacecraftFrames {
  spacecraftId: number
  link: LinkId | null
  /** An uncorrectable frame has no SCID, and counts for the spacecraft that was heard last. */
  frames: FrameCounts
  virtualChannels: ChainTotals['virtualChannels']
}

/** Everything since the start, of all spacecraft together. */
export interface ChainTotals {
  /** The time that the input covers, gaps included. */
  signalSeconds: number
  link: LinkId | null
  /** The SCID with the most frames. */
  spacecraftId: number | null
  /** Absent unless frames came from several spacecraft. `each` has the one with the most frames first. */
  severalSpacecraft?: { latestId: number; each: SpacecraftFrames[] }
  /** Each stage that has been locked at any time. */
  everLocked: Locks
  /** Means over the time in lock; null when the input is frames. */
  signal: { esN0Db: number | null; carrierOffsetHz: number | null; mirrored: boolean; droppedSamples: number } | null
  /** Of `signal.droppedSamples`, those lost because the decoder fell behind, not by the source. */
  overrunSamples: number
  /** Whether the frames are randomized; null until one is decoded. */
  randomized: boolean | null
  frames: FrameCounts
  virtualChannels: Record<string, { frames: number; missing: number }>
  /** Errors at the input of the Reed-Solomon decoder, over the frames that it decoded. */
  viterbiErrors: BitErrors
  /** Set when the signal carries the test sequence, or the test was asked for. */
  prbs: BitErrors | null
}

/** The frames of each spacecraft that was heard, most first. */
export function framesBySpacecraft(totals: ChainTotals | null): SpacecraftFrames[] {
  if (!totals || totals.spacecraftId === null) return []
  const { spacecraftId, link, frames, virtualChannels } = totals
  return totals.severalSpacecraft?.each ?? [{ spacecraftId, link, frames, virtualChannels }]
}

export interface ChainTelemetry {
  now: SignalNow
  totals: ChainTotals
  /** dB against full scale per bin, from minus to plus half the sample rate; null when the input is not samples. */
  spectrumDb: Float32Array | null
  /** Pairs of I and Q; the ideal points lie at ±CONSTELLATION_UNIT. Empty without carrier lock. */
  constellation: Int8Array
}

export const CONSTELLATION_UNIT = 32

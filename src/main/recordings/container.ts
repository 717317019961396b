// The common description of a recording, whatever its file format: segments of samples, their encoding, and metadata.
import type { Encoding } from './encodings'
import type { ExtentList } from '../system/extents'

export { DamagedStream } from '../system/compression-stream'

/** Samples with no gap among them. */
export interface SampleSegment {
  run: ExtentList
  /** Samples that the recorder lost just before these. */
  lostSamples: number
  /** For a compressed segment: decompresses its bytes, given piece by piece. */
  expand?: (pieces: Iterable<Uint8Array>) => Iterable<Uint8Array>
}

/** What a header or a file name says. Null where it says nothing. */
export interface Metadata {
  sampleRateHz: number | null
  centreHz: number | null
  startMs: number | null
}

/** What only our own recorder tells. */
export interface RecorderMetadata {
  simulated?: boolean
  /** Whether the converter mirrored the spectrum. */
  inverted?: boolean
  /** What the radio was tuned to, where `centreHz` is the sky's frequency. */
  intermediateHz?: number | null
}

export interface Container extends Metadata, RecorderMetadata {
  kind: 'raw' | 'wav' | 'sigmf' | 'ziq'
  /** Null where there is no header. */
  encoding: Encoding | null
  segments: SampleSegment[]
  /** What was amiss and how it was taken, in sentences for the operator. */
  notes: string[]
}

export const NO_METADATA: Metadata = { sampleRateHz: null, centreHz: null, startMs: null }

/** A positive number, or null: recorders write 0 for what they do not know. */
export function positiveOrNull(value: unknown): number | null {
  const number = typeof value === 'string' ? Number(value) : value
  return typeof number === 'number' && Number.isFinite(number) && number > 0 ? number : null
}

/** From year, month, day, hour, minute, second and millisecond. Null unless that moment exists and is of our era. */
export function utcMs([year, month, day, hour, minute, second, millisecond = 0]: number[]): number | null {
  const time = new Date(Date.UTC(year, month - 1, day, hour, minute, second, millisecond))
  const exists = time.getUTCMonth() === month - 1 && time.getUTCDate() === day && time.getUTCMinutes() === minute
  return exists && year >= 2000 && year < 2100 ? time.getTime() : null
}

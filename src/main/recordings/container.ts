// The common description of a recording, whatever its file format: segments of samples, their encoding, and metadata.
import type { Encoding } from './encodings'
import type { ExtentList } from '../system/extents'
import type { ReadLog } from './read-log'

export { DamagedStream } from '../system/compression-stream'

/** Samples that the recorder lost at this place in a stream. */
export interface Gap {
  lostSamples: number
}

/** Takes compression or a wrapping off bytes. A piece, in or out, is valid until the next is taken. */
export type Layer = (pieces: Iterable<Uint8Array>, log: ReadLog) => Iterable<Uint8Array | Gap>

/** A stretch of a recording. Only one that has to be expanded can have gaps within it. */
export interface SampleSegment {
  extents: ExtentList
  /** Samples that the recorder lost just before these. */
  lostSamples: number
  /** For a compressed or wrapped segment, which can only be read from its start. */
  expand?: Layer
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
  /** What the file was found to be, likewise. */
  findings?: string[]
  /** The name of the innermost file. It is set once the file has been examined for layers. */
  innerName?: string
  /** The start of what `segments` expand to, in memory, for finding format and rate. */
  probe?: SampleSegment[]
  /** Set where a file without a header was seen to hold plain frames or packets. */
  framed?: 'cadu' | 'packets'
  /** Set where `encoding` rests on statistics alone, or where the bytes fit no kind of samples. */
  guess?: 'layout' | 'unlike-samples'
  withoutParity?: boolean
  /** The share of a zip that the chosen file makes up, if others are left out. */
  readShare?: number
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

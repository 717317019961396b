// Reads a recording's samples from any point on, in the format that a ring carries.
import type { SampleSegment } from './container'
import { convert, needsConverting, storedSampleBytes, type Encoding } from './encodings'
import { ReadLog } from './read-log'
import { lengthOf, readInto, slice, type Extent } from '../system/extents'

export interface Chunk<Content = Buffer> {
  /** Whole samples, valid until the next chunk is taken. Empty while a compressed stream is being skipped. */
  bytes: Content
  /** On the recording's time axis, which counts lost samples too. */
  firstSample: number
  /** Lost by the recorder just before this chunk. */
  lostSamples: number
  /** The share of the recording read so far. */
  progress: number
}

/** Small enough to stay in the processor's cache on its way to the ring, and a multiple of every sample size. */
const CHUNK_BYTES = 48 * 5120
const NOTHING = Buffer.alloc(0)

export const storedBytesOf = (segments: SampleSegment[]): number =>
  segments.reduce((sum, { extents }) => sum + lengthOf(extents), 0)

/** The length of the time axis; null if it cannot be known without expanding everything. */
export function samplesOf(segments: SampleSegment[], encoding: Encoding): number | null {
  if (segments.some(({ expand }) => expand)) return null
  const sampleBytes = storedSampleBytes(encoding)
  return segments.reduce(
    (sum, { extents, lostSamples }) => sum + lostSamples + Math.floor(lengthOf(extents) / sampleBytes),
    0,
  )
}

interface Piece {
  bytes: Buffer
  /** Where it begins among the segment's expanded bytes. */
  start: number
  /** How many of the segment's stored bytes have been read. */
  consumed: number
  /** Lost by the recorder just before it. `start` counts them too. */
  lostSamples?: number
}

function* plainPieces({ extents }: SampleSegment, start: number, buffer: Buffer): Generator<Piece, void> {
  for (const bytes of readInto(slice(extents, start), buffer)) {
    yield { bytes, start, consumed: (start += bytes.length) }
  }
}

function* expandedPieces(
  { extents, expand }: SampleSegment,
  sampleBytes: number,
  buffer: Buffer,
  log: ReadLog,
): Generator<Piece, void> {
  log.consumedBytes = 0
  function* stored(): Generator<Buffer, void> {
    for (const bytes of readInto(extents, buffer)) {
      log.consumedBytes += bytes.length
      yield bytes
    }
  }
  let start = 0
  let rest = NOTHING
  for (const expanded of expand?.(stored(), log) ?? []) {
    const consumed = log.consumedBytes
    if (!(expanded instanceof Uint8Array)) {
      rest = NOTHING
      start += expanded.lostSamples * sampleBytes
      yield { bytes: NOTHING, start, consumed, lostSamples: expanded.lostSamples }
      continue
    }
    const bytes = Buffer.concat([rest, expanded])
    const whole = bytes.length - (bytes.length % sampleBytes)
    rest = bytes.subarray(whole)
    yield { bytes: bytes.subarray(0, whole), start, consumed }
    start += whole
  }
}

/** `from` is a share of the recording, from 0 to 1. Half a sample at the end of a segment is left out. */
export function* readChunks(
  segments: SampleSegment[],
  encoding: Encoding,
  from = 0,
  chunkBytes = CHUNK_BYTES,
  log = new ReadLog(),
): Generator<Chunk, void> {
  const sampleBytes = storedSampleBytes(encoding)
  const buffer = Buffer.allocUnsafeSlow(chunkBytes)
  const totalBytes = storedBytesOf(segments)
  let bytesBefore = 0
  let segmentSample = 0
  for (const segment of segments) {
    const wantedByte = from * totalBytes - bytesBefore
    const skipped = Math.floor(Math.max(Math.min(wantedByte, lengthOf(segment.extents)), 0) / sampleBytes)
    const pieces = segment.expand
      ? expandedPieces(segment, sampleBytes, buffer, log)
      : plainPieces(segment, skipped * sampleBytes, buffer)
    segmentSample += segment.lostSamples
    let endSample = segmentSample + (segment.expand ? 0 : skipped)
    if (segment.lostSamples > 0 && wantedByte < 0) {
      const { lostSamples } = segment
      yield { bytes: NOTHING, firstSample: segmentSample, lostSamples, progress: bytesBefore / totalBytes }
    }
    for (const { bytes, start, consumed, lostSamples = 0 } of pieces) {
      const samples = Math.floor(bytes.length / sampleBytes)
      const firstSample = segmentSample + start / sampleBytes
      endSample = firstSample + samples
      yield {
        bytes: consumed > wantedByte ? convert(bytes.subarray(0, samples * sampleBytes), encoding) : NOTHING,
        firstSample,
        lostSamples: consumed > wantedByte ? lostSamples : 0,
        progress: Math.max((bytesBefore + consumed) / totalBytes, from),
      }
    }
    segmentSample = endSample
    bytesBefore += lengthOf(segment.extents)
  }
}

/**
 * Like `readChunks`, but a single file that needs no conversion is left unread, and its byte ranges are given instead.
 */
export function* locateChunks(
  segments: SampleSegment[],
  encoding: Encoding,
  from = 0,
  log = new ReadLog(),
): Generator<Chunk<Buffer | Extent>, void> {
  const [segment] = segments
  const asItStands =
    segments.length === 1 && segment.extents.length === 1 && !segment.expand && segment.lostSamples === 0
  if (!asItStands || segment.extents[0].content || segment.extents[0].temporary || needsConverting(encoding)) {
    return yield* readChunks(segments, encoding, from, CHUNK_BYTES, log)
  }
  const sampleBytes = storedSampleBytes(encoding)
  const [{ path, offset, bytes: total }] = segment.extents
  const end = total - (total % sampleBytes)
  for (let at = Math.floor((from * total) / sampleBytes) * sampleBytes; at < end; at += CHUNK_BYTES) {
    const bytes = Math.min(CHUNK_BYTES, end - at)
    yield {
      bytes: { path, offset: offset + at, bytes },
      firstSample: at / sampleBytes,
      lostSamples: 0,
      progress: (at + bytes) / total,
    }
  }
}

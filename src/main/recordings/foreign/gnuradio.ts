// Reads the files of GNU Radio's File Meta Sink: segments of samples, each after a header of two serialized PMT
// dictionaries. Detached headers lie in a file of their own.
import { InputError } from '../../system/errors'
import { positiveOrNull, type Gap, type Layer, type Metadata } from '../container'
import { plain, storedSampleBytes, type Encoding, type StoredType } from '../encodings'
import { LIMITS, refuseOver } from '../limits'
import { ByteCursor } from './layers'

type Value = boolean | number | string | Value[]

export interface MetaHeader extends Metadata {
  /** Null for plain bytes, which may be frames or soft symbols as well as samples. */
  encoding: Encoding | null
  /** Of both dictionaries, and of the samples after them. */
  headerBytes: number
  dataBytes: number
  /** The time of the first sample, on whatever clock the source has. */
  time: { seconds: number; fraction: number } | null
}

/** A pair that holds a pair that begins with a symbol, and the high byte of that symbol's length. */
const ENTRY = Buffer.from([0x09, 0x07, 0x02, 0x00])
const TAG = { true: 0x00, false: 0x01, symbol: 0x02, int32: 0x03, double: 0x04, uint64: 0x0b, tuple: 0x0c, int64: 0x0d }
/** By the `type` field. */
const TYPES: Record<number, StoredType | undefined> = {
  0: 'cs8',
  1: 'cs16',
  2: 'cs32',
  3: 'cs32',
  5: 'cf32',
  6: 'cf64',
}
/** Enough for the first dictionary, which has 149 bytes, and for the usual tags in the second. */
const READ_BYTES = 4096
const STEP_BYTES = 1 << 16
/** A longer jump of `rx_time` is a clock that was set. */
const LONGEST_GAP_SECONDS = 60

/** The entries up to the dictionary's end, or up to one that cannot be read. */
function readDictionary(bytes: Buffer, start: number): { entries: Map<string, Value>; end: number } {
  let at = start
  const advance = (count: number): number => (at += count) - count
  const readValue = (depth: number): Value => {
    const tag = bytes.readUInt8(advance(1))
    if (tag === TAG.true || tag === TAG.false) return tag === TAG.true
    if (tag === TAG.int32) return bytes.readInt32BE(advance(4))
    if (tag === TAG.double) return bytes.readDoubleBE(advance(8))
    if (tag === TAG.uint64 || tag === TAG.int64) return Number(bytes.readBigUInt64BE(advance(8)))
    if (tag === TAG.symbol) {
      const length = bytes.readUInt16BE(advance(2))
      return bytes.toString('latin1', advance(length), at)
    }
    const count = tag === TAG.tuple && depth < 2 ? bytes.readUInt32BE(advance(4)) : Infinity
    if (count > READ_BYTES) throw new RangeError('No value that is read.')
    return Array.from({ length: count }, () => readValue(depth + 1))
  }
  const entries = new Map<string, Value>()
  try {
    while (bytes[at] === ENTRY[0] && bytes[at + 1] === ENTRY[1]) {
      advance(2)
      entries.set(String(readValue(0)), readValue(0))
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
  }
  return { entries, end: at + 1 }
}

/** Null if the bytes do not begin with a header. */
function headerOf(start: Buffer): MetaHeader | null {
  if (!start.subarray(0, ENTRY.length).equals(ENTRY)) return null
  const bytes = start.subarray(0, READ_BYTES)
  const { entries, end } = readDictionary(bytes, 0)
  const [headerBytes, dataBytes, type] = ['strt', 'bytes', 'type'].map((key) => entries.get(key))
  if (typeof headerBytes !== 'number' || typeof dataBytes !== 'number' || typeof type !== 'number') return null
  const stored = TYPES[type]
  if (!stored || !Number.isInteger(headerBytes) || !Number.isInteger(dataBytes) || headerBytes < end || dataBytes < 0)
    return null
  const [seconds, fraction] = [entries.get('rx_time')].flat()
  const time = typeof seconds === 'number' && typeof fraction === 'number' ? { seconds, fraction } : null
  const startMs = time ? Math.floor(1000 * (time.seconds + time.fraction)) : 0
  const rateHz = positiveOrNull(entries.get('rx_rate'))
  return {
    encoding: stored === 'cs8' && entries.get('cplx') !== true ? null : plain(stored),
    headerBytes,
    dataBytes,
    time,
    // A rate of 1 is the sink's default, and a source without a clock counts its time from zero.
    sampleRateHz: rateHz !== null && rateHz > 1 ? rateHz : null,
    startMs: startMs > Date.UTC(2000, 0) && startMs < Date.UTC(2100, 0) ? startMs : null,
    centreHz: positiveOrNull(readDictionary(bytes.subarray(0, headerBytes), end).entries.get('rx_freq')),
  }
}

/** The header of the first segment that holds samples. Tags on the first sample may leave empty ones before it. */
export function readMetaHeader(head: Buffer, name: string): MetaHeader {
  let header = headerOf(head)
  if (!header) {
    throw new InputError(
      `${name} begins as GNU Radio metadata, but its header is damaged or in a format that is not understood.`,
    )
  }
  for (let at = 0; ;) {
    refuseOver(LIMITS.gnuRadioHeaderBytes, header.headerBytes, name, 'bytes in one header')
    const next: MetaHeader | null = header.dataBytes === 0 ? headerOf(head.subarray((at += header.headerBytes))) : null
    if (!next) return header
    header = next
  }
}

/** Gives the samples up to the next header or the end, for a segment whose length was never written. */
function* untilHeader(cursor: ByteCursor): Generator<Buffer, void> {
  for (let bytes; (bytes = cursor.peek(STEP_BYTES + READ_BYTES)).length > 0;) {
    const reach = bytes.subarray(0, STEP_BYTES + ENTRY.length - 1)
    let at = reach.indexOf(ENTRY)
    while (at >= 0 && !headerOf(bytes.subarray(at))) at = reach.indexOf(ENTRY, at + 1)
    yield cursor.take(at < 0 ? STEP_BYTES : at)
    if (at >= 0) return
  }
}

function lostBetween(before: MetaHeader, samples: number, { time, sampleRateHz }: MetaHeader): number {
  if (!before.time || !time || !sampleRateHz) return 0
  const seconds = time.seconds - before.time.seconds + (time.fraction - before.time.fraction)
  const lost = Math.round(seconds * sampleRateHz - samples)
  return lost > 1 && lost < LONGEST_GAP_SECONDS * sampleRateHz ? lost : 0
}

export function metaSinkLayer(first: MetaHeader, name: string): Layer {
  const sampleBytes = first.encoding ? storedSampleBytes(first.encoding) : 1
  return (pieces, log) =>
    ByteCursor.over<Buffer | Gap>(pieces, function* (cursor) {
      const tally = log.tally('GNU Radio')
      let before: { header: MetaHeader; bytes: number } | null = null
      for (let header; (header = headerOf(cursor.peek(READ_BYTES)));) {
        cursor.skip(Math.min(header.headerBytes, LIMITS.gnuRadioHeaderBytes))
        const lostSamples =
          before?.bytes && first.encoding ? lostBetween(before.header, before.bytes / sampleBytes, header) : 0
        if (lostSamples > 0) yield { lostSamples }
        const isAlike = header.encoding?.type === first.encoding?.type && header.sampleRateHz === first.sampleRateHz
        let bytes = 0
        for (const piece of segmentData(cursor, header.dataBytes)) {
          bytes += piece.length
          if (isAlike) yield piece
        }
        tally[isAlike ? 'readBytes' : 'skippedBytes'] += bytes
        if (!isAlike && bytes > 0)
          log.warn(`${name} changes its sample rate or type. Only the parts like its start are read.`)
        if (bytes > 0) before = { header, bytes }
        else if (lostSamples > 0) before = null
      }
    })
}

function* segmentData(cursor: ByteCursor, statedBytes: number): Generator<Buffer, void> {
  for (let left = statedBytes; left > 0 && cursor.peek(1).length > 0; left -= STEP_BYTES)
    yield cursor.take(Math.min(left, STEP_BYTES))
  yield* untilHeader(cursor)
}

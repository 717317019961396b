// Reads VITA-49 radio transport (VRT) packets, and the fields of a context packet that describe the samples.

export interface VrtPacket {
  kind: 'signal' | 'extension' | 'context' | 'other'
  streamId: number | null
  /** Counts the packets of its stream and kind, modulo 16. */
  count: number
  /** The timestamp's whole seconds and its fraction; each is null where absent. */
  seconds: number | null
  fraction: number | null
  /** Whether `seconds` is UTC, or GPS time. */
  clock: 'utc' | 'gps' | null
  /** The fraction counts picoseconds, and not samples. */
  inPicoseconds: boolean
  payload: Buffer
  /** Bits at the end of the payload that are padding. */
  padBits: number
  /** The length of the whole packet. */
  bytes: number
}

export interface PayloadFormat {
  kind: 'signed' | 'unsigned' | 'float' | 'other'
  complex: boolean
  /** Of the field that holds one value, I or Q. */
  bits: number
  /** Fields run on across the boundaries of 32-bit words. */
  linkEfficient: boolean
}

export interface VrtContext {
  centreHz?: number
  sampleRateHz?: number
  format?: PayloadFormat
}

/** By packet type. The last three are extension context and the command packets of VITA-49.2. */
const KINDS = ['signal', 'signal', 'extension', 'extension', 'context', 'other', 'other', 'other'] as const
const CLOCKS = [null, 'utc', 'gps', null] as const
export const MAX_VRT_BYTES = 4 * 0xffff

const hasStreamId = (first: number): boolean => first >> 4 !== 0 && first >> 4 !== 2
const hasTrailer = (first: number): boolean => first >> 4 < 4 && (first & 0x04) !== 0

const prologueBytes = (first: number, second: number): number =>
  4 + (hasStreamId(first) ? 4 : 0) + (first & 0x08) + (second & 0xc0 ? 4 : 0) + (second & 0x30 ? 8 : 0)

/** The length that the header at `at` states; 0 if it is no header. It needs four bytes. */
export function vrtLength(bytes: Buffer, at: number): number {
  const length = 4 * ((bytes[at + 2] << 8) | bytes[at + 3])
  const least = prologueBytes(bytes[at], bytes[at + 1]) + (hasTrailer(bytes[at]) ? 4 : 0)
  return bytes[at] >> 4 < KINDS.length && length >= least ? length : 0
}

/** What stays the same from packet to packet of one stream: type, options and stream id. It needs eight bytes. */
export function vrtSignature(bytes: Buffer, at: number): number {
  const options = (bytes.readUInt16BE(at) & 0xfcf0) * 2 ** 32
  return options + (hasStreamId(bytes[at]) ? bytes.readUInt32BE(at + 4) : 0)
}

/** `bytes` is one whole packet. */
export function readVrt(bytes: Buffer): VrtPacket {
  const [first, second] = bytes
  const end = prologueBytes(first, second)
  const secondsAt = end - (second & 0x30 ? 12 : 4)
  return {
    kind: KINDS[first >> 4],
    streamId: hasStreamId(first) ? bytes.readUInt32BE(4) : null,
    count: second & 0x0f,
    seconds: second & 0xc0 ? bytes.readUInt32BE(secondsAt) : null,
    fraction: second & 0x30 ? bytes.readUInt32BE(end - 8) * 2 ** 32 + bytes.readUInt32BE(end - 4) : null,
    clock: CLOCKS[second >> 6],
    inPicoseconds: (second & 0x30) === 0x20,
    payload: bytes.subarray(end, bytes.length - (hasTrailer(first) ? 4 : 0)),
    padBits: first & 0x08 ? bytes[hasStreamId(first) ? 8 : 4] >> 3 : 0,
    bytes: bytes.length,
  }
}

/** Null unless the datagram is whole packets and nothing else. */
export function vrtPacketsOf(datagram: Buffer): VrtPacket[] | null {
  const packets: VrtPacket[] = []
  for (let at = 0; at < datagram.length;) {
    const length = at + 4 <= datagram.length ? vrtLength(datagram, at) : 0
    if (length === 0 || at + length > datagram.length) return null
    packets.push(readVrt(datagram.subarray(at, (at += length))))
  }
  return packets
}

const MOST_CHAINED = 12

/**
 * Whether the lengths from `at` on lead from header to header, and `repeats` of those continue an earlier one's stream
 * and count. 'short' if the bytes end before that is known.
 */
export function isVrtChain(bytes: Buffer, at: number, repeats: number): boolean | 'short' {
  const counts = new Map<number, number>()
  for (let step = 0; step < MOST_CHAINED; step++) {
    if (at + 8 > bytes.length) return 'short'
    const length = vrtLength(bytes, at)
    if (length === 0) return false
    const signature = vrtSignature(bytes, at)
    const count = bytes[at + 1] & 0x0f
    const before = counts.get(signature)
    // Some senders never advance the count. Only a stream id or a timestamp then tells them from constant bytes.
    const standsStill = count === before && bytes[at + 1] >> 4 !== 0 && bytes[at] !== bytes[at + 2]
    if ((before === ((count + 15) & 0x0f) || (standsStill && count === 0)) && --repeats === 0) return true
    counts.set(signature, count)
    at += length
  }
  return false
}

/** A stream that was cut has its first whole packet within a jumbo frame's length. */
const LATEST_START = 9000

/** Where the first whole packet begins, if the bytes are a stream of them. */
export function findVrtStart(bytes: Buffer): number | null {
  for (let at = 0; at < Math.min(LATEST_START, bytes.length - 8); at++) {
    if (vrtLength(bytes, at) > 0 && isVrtChain(bytes, at, at === 0 ? 2 : 5) === true) return at
  }
  return null
}

/** The words of each field, for indicator bits 30 down to 15. */
const FIELD_WORDS = [1, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 1, 1, 2, 1, 2]
const FIELD = { rfFrequency: 27, sampleRate: 21, payloadFormat: 15 }
/** In VITA-49.2 each of these indicator bits adds a further word of indicators before the fields. */
const FURTHER_INDICATORS = [1, 2, 3, 7]
const ITEM_FORMATS: Record<number, PayloadFormat['kind'] | undefined> = {
  0x00: 'signed',
  0x0e: 'float',
  0x0f: 'float',
  0x10: 'unsigned',
}

function payloadFormatOf(word: number): PayloadFormat {
  const complexity = (word >>> 29) & 3
  return {
    kind: complexity > 1 ? 'other' : (ITEM_FORMATS[(word >>> 24) & 0x1f] ?? 'other'),
    complex: complexity === 1,
    // An item stands at the left of its field, so the whole field serves as the value.
    bits: Math.max(word & 0x3f, (word >>> 6) & 0x3f) + 1,
    linkEfficient: word >>> 31 === 1,
  }
}

export function readContext({ payload }: VrtPacket): VrtContext {
  const context: VrtContext = {}
  const indicators = payload.length >= 4 ? payload.readUInt32BE(0) : 0
  let at = 4 + 4 * FURTHER_INDICATORS.filter((bit) => (indicators >>> bit) & 1).length
  for (const [index, words] of FIELD_WORDS.entries()) {
    const bit = 30 - index
    if (!((indicators >>> bit) & 1)) continue
    if (at + 4 * words > payload.length) break
    const hertz = words === 2 ? Number(payload.readBigInt64BE(at)) / 2 ** 20 : 0
    if (bit === FIELD.rfFrequency && hertz > 0) context.centreHz = hertz
    if (bit === FIELD.sampleRate && hertz > 0) context.sampleRateHz = hertz
    if (bit === FIELD.payloadFormat) context.format = payloadFormatOf(payload.readUInt32BE(at))
    at += 4 * words
  }
  return context
}

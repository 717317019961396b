// Reads and builds CCSDS space packets (CCSDS 133.0). Offsets count from the first byte of the primary header.
import { readTimeUs, TIME_CODE_BYTES, writeTimeUs } from './time'

export const PRIMARY_HEADER_BYTES = 6
/** Where the data of a packet with a time begin. */
export const TIMED_HEADER_BYTES = PRIMARY_HEADER_BYTES + TIME_CODE_BYTES
export const MIN_PACKET_BYTES = PRIMARY_HEADER_BYTES + 1
export const MAX_PACKET_BYTES = PRIMARY_HEADER_BYTES + 0x1_0000
export const IDLE_APID = 2047
export const SEQUENCE_COUNTS = 0x4000

/** In the order of the sequence flags' values. */
const POSITIONS = ['continuation', 'first', 'last', 'standalone'] as const
export type GroupPosition = (typeof POSITIONS)[number]

export interface Packet {
  apid: number
  position: GroupPosition
  /** Counts the packets of its APID, in 14 bits. */
  sequenceCount: number
  /**
   * The packet's time or, once `PacketSequencer` has seen it, its group's. Null if unknown. It is not checked for
   * sense.
   */
  timeUs: number | null
  /** The whole packet. Whoever gets it may keep it, and must not change it. */
  bytes: Uint8Array
}

/** The length of the whole packet whose header begins at `at`. */
export function packetLength(bytes: Uint8Array, at = 0): number {
  return ((bytes[at + 4] << 8) | bytes[at + 5]) + MIN_PACKET_BYTES
}

/** Whether the header says version 0 and type telemetry, as all from JPSS do. */
export function isPacketHeader(bytes: Uint8Array, at = 0): boolean {
  return bytes[at] >> 4 === 0
}

export function apidOf(bytes: Uint8Array, at = 0): number {
  return ((bytes[at] & 0x07) << 8) | bytes[at + 1]
}

export function sequenceCountOf(bytes: Uint8Array, at = 0): number {
  return ((bytes[at + 2] & 0x3f) << 8) | bytes[at + 3]
}

/** `bytes` is one whole packet. */
export function readPacket(bytes: Uint8Array): Packet {
  const timed = (bytes[0] & 0x08) !== 0 && bytes.length >= TIMED_HEADER_BYTES
  return {
    apid: apidOf(bytes),
    position: POSITIONS[bytes[2] >> 6],
    sequenceCount: sequenceCountOf(bytes),
    timeUs: timed ? readTimeUs(bytes, PRIMARY_HEADER_BYTES) : null,
    bytes,
  }
}

/** Packets lost between two counts of one APID. The counter wraps at 14 bits. */
export function packetsMissed(previous: number, current: number): number {
  return (current - previous - 1) & (SEQUENCE_COUNTS - 1)
}

export interface PacketHeader {
  apid: number
  /** Any whole number; it is wrapped. */
  sequenceCount: number
  /** Standalone unless given. */
  position?: GroupPosition
  /** Without it the packet has no secondary header. */
  timeUs?: number
}

/** A packet of `length` bytes in all, zero after its headers, for the caller to fill. */
export function buildPacket(header: PacketHeader, length: number): Uint8Array {
  const { apid, sequenceCount, position = 'standalone', timeUs } = header
  const least = timeUs === undefined ? MIN_PACKET_BYTES : TIMED_HEADER_BYTES
  if (length < least || length > MAX_PACKET_BYTES) throw new RangeError(`A packet cannot have ${length} bytes.`)
  const bytes = new Uint8Array(length)
  bytes[0] = (timeUs === undefined ? 0 : 0x08) | (apid >> 8)
  bytes[1] = apid
  bytes[2] = (POSITIONS.indexOf(position) << 6) | ((sequenceCount >> 8) & 0x3f)
  bytes[3] = sequenceCount
  bytes[4] = (length - MIN_PACKET_BYTES) >> 8
  bytes[5] = length - MIN_PACKET_BYTES
  if (timeUs !== undefined) writeTimeUs(bytes, PRIMARY_HEADER_BYTES, timeUs)
  return bytes
}

/** For a packet's big-endian fields. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
}

// Reads and builds VCDUs, the AOS transfer frames (CCSDS 732.0) that JPSS sends, and the M_PDU in each. A "frame" here
// is a VCDU: a CADU without its attached sync marker (ASM) and Reed-Solomon parity.
import type { Link } from '../../shared/links'

export const ASM = Uint8Array.of(0x1a, 0xcf, 0xfc, 0x1d)
export const AOS_VERSION = 1
export const FILL_VCID = 63

/** Values of the first header pointer that are no offsets. */
export const NO_PACKET_STARTS = 0x7ff
export const ONLY_IDLE_DATA = 0x7fe

const VCDU_HEADER_BYTES = 6
const MPDU_HEADER_BYTES = 2
const DATA_BYTES_PER_CODEWORD = 223

export interface VcduHeader {
  version: number
  scid: number
  vcid: number
  /** Counts the frames of its virtual channel, in 24 bits. */
  count: number
}

/** `at` is where the frame begins: 4 in a CADU. */
export function readVcduHeader(bytes: Uint8Array, at = 0): VcduHeader {
  return {
    version: bytes[at] >> 6,
    scid: ((bytes[at] & 0x3f) << 2) | (bytes[at + 1] >> 6),
    vcid: bytes[at + 1] & 0x3f,
    count: (bytes[at + 2] << 16) | (bytes[at + 3] << 8) | bytes[at + 4],
  }
}

/** Frames lost between two counts of one virtual channel. The counter wraps at 24 bits. */
export function framesMissed(previous: number, current: number): number {
  return (current - previous - 1) & 0xff_ffff
}

/** Like `framesMissed`, but a count that repeats or steps back is a restart, as where two files are joined: no loss. */
export function framesLost(previous: number, current: number): number {
  const missed = framesMissed(previous, current)
  return missed < 0x80_0000 ? missed : 0
}

export function vcduBytes(link: Link): number {
  return DATA_BYTES_PER_CODEWORD * link.interleaveDepth
}

const zoneStart = (link: Link): number => VCDU_HEADER_BYTES + link.insertZoneBytes + MPDU_HEADER_BYTES

export function mpduPacketZoneBytes(link: Link): number {
  return vcduBytes(link) - zoneStart(link) - link.trailerBytes
}

export function mpduPacketZone(frame: Uint8Array, link: Link): Uint8Array {
  return frame.subarray(zoneStart(link), vcduBytes(link) - link.trailerBytes)
}

/** Where in the packet zone the first packet starts, or one of the two special values. */
export function firstHeaderPointer(frame: Uint8Array, link: Link): number {
  const at = zoneStart(link) - MPDU_HEADER_BYTES
  return ((frame[at] & 0x07) << 8) | frame[at + 1]
}

/** A frame whose packet zone is still zero. */
export function buildVcdu(link: Link, header: Omit<VcduHeader, 'version'>, pointer: number): Uint8Array {
  const frame = new Uint8Array(vcduBytes(link))
  frame[0] = (AOS_VERSION << 6) | (header.scid >> 2)
  frame[1] = (header.scid << 6) | header.vcid
  frame[2] = header.count >> 16
  frame[3] = header.count >> 8
  frame[4] = header.count
  frame[zoneStart(link) - 2] = pointer >> 8
  frame[zoneStart(link) - 1] = pointer
  return frame
}

// Recognizes files of frames and of packets by their structure.
import { LINKS } from '../../shared/links'
import { SYNC_MARKER } from '../ccsds/frame'
import { lengthOf, readAt, type ByteRun } from '../system/extents'

const MARKER = Buffer.from(SYNC_MARKER).readUInt32BE()
const PARITY_BYTES_PER_CODEWORD = 32
const CADU_SIZES = Object.values(LINKS).flatMap(({ caduBytes, interleaveDepth }) => [
  caduBytes,
  caduBytes - PARITY_BYTES_PER_CODEWORD * interleaveDepth,
])

/** At each of the eight bit offsets, three bytes lie wholly inside the marker. It may be inverted. */
const MARKER_PIECES = [MARKER, ~MARKER].flatMap((marker) =>
  Array.from({ length: 8 }, (_, shift) => Buffer.from([16, 8, 0].map((bit) => marker >>> (bit + shift)))),
)

/** Whether the window has two markers one frame apart, or begins with one, as a file of a single frame does. */
export function holdsCadus(window: Buffer): boolean {
  if (window.subarray(0, SYNC_MARKER.length).equals(SYNC_MARKER)) return true
  return MARKER_PIECES.some((piece) => {
    for (let at = window.indexOf(piece); at >= 0; at = window.indexOf(piece, at + 1)) {
      if (CADU_SIZES.some((size) => piece.equals(window.subarray(at + size, at + size + piece.length)))) return true
    }
    return false
  })
}

const PACKET_HEADER_BYTES = 6
const PACKETS_TO_WALK = 48
const ENOUGH_IN_SEQUENCE = 4

/** Whether each length field leads to another packet header, and either counters run on or the last ends the file. */
export function holdsPackets(run: ByteRun): boolean {
  const counts = new Map<number, number>()
  let inSequence = 0
  let position = 0
  for (let walked = 0; walked < PACKETS_TO_WALK && inSequence < ENOUGH_IN_SEQUENCE; walked++) {
    const header = readAt(run, position, PACKET_HEADER_BYTES)
    // Version and type are zero in telemetry. Silence would otherwise read as a string of one-byte packets.
    if (header.length < PACKET_HEADER_BYTES || header[0] >> 4 !== 0 || header.readUInt16BE(4) < 8) break
    const apid = header.readUInt16BE(0) & 0x7ff
    const count = header.readUInt16BE(2) & 0x3fff
    if (counts.get(apid) === ((count - 1) & 0x3fff)) inSequence++
    counts.set(apid, count)
    position += PACKET_HEADER_BYTES + header.readUInt16BE(4) + 1
  }
  return inSequence >= ENOUGH_IN_SEQUENCE || position === lengthOf(run)
}

// Recognizes files of CADUs by their ASMs, and files of space packets by their headers.
import { LINKS } from '../../shared/links'
import { vcduBytes, ASM } from '../ccsds/vcdu'
import {
  apidOf,
  isPacketHeader,
  packetLength,
  packetsMissed,
  PRIMARY_HEADER_BYTES,
  sequenceCountOf,
  TIMED_HEADER_BYTES,
} from '../ccsds/packet'
import { lengthOf, readAt, type ExtentList } from '../system/extents'

const ASM_WORD = Buffer.from(ASM).readUInt32BE()
const CADU_SIZES = Object.values(LINKS).flatMap((link) => [link.caduBytes, ASM.length + vcduBytes(link)])

/** The ASM as three-byte search patterns: one for each of the eight bit offsets, plain and inverted. */
const ASM_PATTERNS = [ASM_WORD, ~ASM_WORD].flatMap((marker) =>
  Array.from({ length: 8 }, (_, shift) => Buffer.from([16, 8, 0].map((bit) => marker >>> (bit + shift)))),
)

/** Whether the window has two ASMs one CADU apart, or begins with one, as a file of a single frame does. */
export function holdsCadus(window: Buffer): boolean {
  if (window.subarray(0, ASM.length).equals(ASM)) return true
  return ASM_PATTERNS.some((piece) => {
    for (let at = window.indexOf(piece); at >= 0; at = window.indexOf(piece, at + 1)) {
      if (CADU_SIZES.some((size) => piece.equals(window.subarray(at + size, at + size + piece.length)))) return true
    }
    return false
  })
}

const LEAST_PACKET_BYTES = TIMED_HEADER_BYTES + 1
const PACKETS_TO_WALK = 48
const ENOUGH_IN_SEQUENCE = 4

/** Whether each length field leads to another packet header, and either counters run on or the last ends the file. */
export function holdsPackets(extents: ExtentList): boolean {
  const counts = new Map<number, number>()
  let inSequence = 0
  let position = 0
  for (let walked = 0; walked < PACKETS_TO_WALK && inSequence < ENOUGH_IN_SEQUENCE; walked++) {
    const header = readAt(extents, position, PRIMARY_HEADER_BYTES)
    // Without a least length, silence would read as a string of one-byte packets.
    if (header.length < PRIMARY_HEADER_BYTES || !isPacketHeader(header) || packetLength(header) < LEAST_PACKET_BYTES)
      break
    const apid = apidOf(header)
    const count = sequenceCountOf(header)
    const before = counts.get(apid)
    if (before !== undefined && packetsMissed(before, count) === 0) inSequence++
    counts.set(apid, count)
    position += packetLength(header)
  }
  return inSequence >= ENOUGH_IN_SEQUENCE || position === lengthOf(extents)
}

// Recognizes files of CADUs by their ASMs, and files of space packets by their headers.
import { LINKS } from '../../shared/links'
import { vcduBytes, ASM } from '../ccsds/vcdu'
import { PRIMARY_HEADER_BYTES } from '../ccsds/packet'
import { END_TO_END } from '../ccsds/packet-splitter'
import { lengthOf, readAt, type ExtentList } from '../system/extents'
import { packetChain } from './packet-chain'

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

const PACKETS_TO_WALK = 48
const ENOUGH_IN_SEQUENCE = 4

/** Whether each length field leads to another packet header, and either counters run on or the last ends the file. */
export function holdsPackets(extents: ExtentList): boolean {
  let inSequence = 0
  let walked = 0
  let position = 0
  for (const { next, continuesCount } of packetChain(
    (at) => readAt(extents, at, PRIMARY_HEADER_BYTES),
    0,
    END_TO_END,
  )) {
    position = next
    if (continuesCount) inSequence++
    if (++walked === PACKETS_TO_WALK || inSequence === ENOUGH_IN_SEQUENCE) break
  }
  return inSequence >= ENOUGH_IN_SEQUENCE || position === lengthOf(extents)
}

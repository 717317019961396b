// Walks the chain of space packet headers in a file, each found by the length field of the one before.
import {
  apidOf,
  isPacketHeader,
  packetLength,
  packetsMissed,
  PRIMARY_HEADER_BYTES,
  sequenceCountOf,
  TIMED_HEADER_BYTES,
} from '../ccsds/packet'
import { strideOf, type PacketSpacing } from '../ccsds/packet-splitter'

export interface ChainedPacket {
  at: number
  /** Where the next packet would begin. */
  next: number
  /** Whether it continues the sequence count of its APID. Null for the first of an APID. */
  continuesCount: boolean | null
}

/** Without a least length, silence would read as a string of one-byte packets. */
export const couldBeginPacket = (bytes: Uint8Array, at = 0): boolean =>
  isPacketHeader(bytes, at) && packetLength(bytes, at) > TIMED_HEADER_BYTES

/** Ends at the first place that holds no header. `headerAt` gives a primary header's bytes, or fewer at the end. */
export function* packetChain(
  headerAt: (at: number) => Uint8Array,
  start: number,
  spacing: PacketSpacing,
): Generator<ChainedPacket, void> {
  const counts = new Map<number, number>()
  for (let at = start; ;) {
    const header = headerAt(at)
    if (header.length < PRIMARY_HEADER_BYTES || !couldBeginPacket(header)) return
    const [apid, count] = [apidOf(header), sequenceCountOf(header)]
    const before = counts.get(apid)
    counts.set(apid, count)
    const next = at + strideOf(packetLength(header), spacing)
    yield { at, next, continuesCount: before === undefined ? null : packetsMissed(before, count) === 0 }
    at = next
  }
}

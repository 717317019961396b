// Finds from the data how many bytes of annotation or padding lie between the space packets of a file, and takes the
// packets out.
import { packetLength, PRIMARY_HEADER_BYTES, TIMED_HEADER_BYTES } from '../../ccsds/packet'
import { PacketSplitter, strideOf, type PacketSpacing } from '../../ccsds/packet-splitter'
import type { Layer } from '../container'
import { couldBeginPacket, packetChain } from '../packet-chain'
import { batched, bytesOnly, range } from './layers'

export interface PacketWrapping extends PacketSpacing {
  /** Where the first whole packet begins. */
  start: number
}

const MAX_ANNOTATION_BYTES = 256
const ALIGNMENTS = [1, 2, 4, 8]
/** Room for a file header or, where the file was cut, for the rest of a group of packets that carry no time. */
const LATEST_START = 1 << 17
const PACKETS_TO_WALK = 64
/** A walk in which this many packets have shown nothing is given up. */
const PACKETS_TO_SHOW = 6
/** Bounds the search in bytes that look like headers all over. */
const MOST_STARTS = 512
/** The years 2000 to 2050, in days from the time code's epoch of 1958. */
const DAYS = { first: 15_340, last: 33_603 }

/** The day of the packet's time code; null if it has none that is plausible. */
function dayOf(head: Buffer, at: number): number | null {
  const day = (head[at + PRIMARY_HEADER_BYTES] << 8) | head[at + PRIMARY_HEADER_BYTES + 1]
  return head[at] & 0x08 && day >= DAYS.first && day <= DAYS.last ? day : null
}

/**
 * How many packets continue the count of their APID, or are of a new APID and the same day. Zero unless the walk lasts,
 * or reaches the end of the bytes.
 */
function packetsInSequence(head: Buffer, start: number, spacing: PacketSpacing): number {
  if (!couldBeginPacket(head, start + strideOf(packetLength(head, start), spacing))) return 0
  const headerAt = (at: number): Buffer => head.subarray(at, at + PRIMARY_HEADER_BYTES)
  const day = dayOf(head, start)
  let inSequence = 0
  let walked = 0
  let end = start
  const hasEnded = (): boolean => walked === PACKETS_TO_WALK || end + TIMED_HEADER_BYTES >= head.length
  for (const { at, next, continuesCount } of packetChain(headerAt, start, spacing)) {
    if (continuesCount ?? (walked > 0 && day !== null && dayOf(head, at) === day)) inSequence++
    walked++
    end = next
    if (hasEnded() || (walked === PACKETS_TO_SHOW && inSequence === 0)) break
  }
  if (!hasEnded()) return 0
  const endsWhole = end >= head.length && end <= head.length + spacing.gapBytes
  return inSequence >= Math.max(walked / 2, endsWhole ? 2 : PACKETS_TO_SHOW) ? inSequence : 0
}

/**
 * A chance length may lead into the true chain, some packets in. The true start is the one from which the most packets
 * lead to the same place.
 */
function trueStart(head: Buffer, wrapping: PacketWrapping): number {
  const after = (at: number): number => at + strideOf(packetLength(head, at), wrapping)
  const goal = after(wrapping.start)
  const packetsFrom = new Map([[goal, 0]])
  let [start, most] = [wrapping.start, 1]
  for (let at = goal - 1; at >= 0; at--) {
    const later = couldBeginPacket(head, at) ? packetsFrom.get(after(at)) : undefined
    if (later === undefined) continue
    packetsFrom.set(at, later + 1)
    if (later + 1 > most) [start, most] = [at, later + 1]
  }
  return start
}

export function findPacketWrapping(head: Buffer): PacketWrapping | null {
  let best: PacketWrapping | null = null
  let most = 0
  let tried = 0
  for (
    let start = 0;
    start < Math.min(LATEST_START, head.length - TIMED_HEADER_BYTES) && tried < MOST_STARTS;
    start++
  ) {
    if (!couldBeginPacket(head, start) || (start > MAX_ANNOTATION_BYTES && dayOf(head, start) === null)) continue
    // An annotation can pass for a header too, so the places just after the first find are still tried.
    if (best && start > best.start + best.gapBytes) break
    tried++
    for (const alignment of ALIGNMENTS) {
      for (let gapBytes = 0; gapBytes <= MAX_ANNOTATION_BYTES; gapBytes++) {
        const inSequence = packetsInSequence(head, start, { gapBytes, alignment })
        if (inSequence > most) [best, most] = [{ start, gapBytes, alignment }, inSequence]
      }
    }
  }
  return best && { ...best, start: trueStart(head, best) }
}

export function unwrapPackets(wrapping: PacketWrapping): Layer {
  return batched(function* (pieces, log) {
    const packets: Uint8Array[] = []
    const splitter = new PacketSplitter((packet) => packets.push(packet), wrapping)
    let bytes = 0
    for (const piece of bytesOnly(range(wrapping.start)(pieces, log))) {
      bytes += piece.length
      splitter.push(piece)
      yield* packets.splice(0)
    }
    splitter.end()
    yield* packets
    const tally = log.tally('packets')
    tally.readBytes += bytes - splitter.skippedBytes
    tally.skippedBytes += splitter.skippedBytes + Math.max(wrapping.start - wrapping.gapBytes, 0)
  })
}

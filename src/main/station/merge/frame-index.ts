// The index of every distinct frame of the receptions being merged. The frames stay on disk; a frame is known here by
// its number in this index, and two are the same if their channel, their counter and their content are.
import { LINK_IDS, LINKS, type Link } from '../../../shared/links'
import { apidOf, IDLE_APID, isPacketHeader, packetLength, readPacket, TIMED_HEADER_BYTES } from '../../ccsds/packet'
import { ASM, firstHeaderPointer, mpduPacketZone, readVcduHeader, vcduBytes } from '../../ccsds/vcdu'

/** A packet's time outside these years is a clock that was not set, or no time at all. */
const EARLIEST_MS = Date.UTC(2011, 0)
const LATEST_MS = Date.UTC(2100, 0)
const VCID_BITS = 6
const FNV_PRIME = 0x0100_0193
const FNV_OFFSET = 0x811c_9dc5

/** The parity is a check sum of the whole frame already, so only it is hashed (FNV-1a). */
export function contentHash(cadu: Uint8Array, link: Link): number {
  let hash = FNV_OFFSET
  for (let at = ASM.length + vcduBytes(link); at < cadu.length; at++) hash = Math.imul(hash ^ cadu[at], FNV_PRIME)
  return hash >>> 0
}

/** The time of the first packet whose whole header is in the frame and has one. NaN if there is none. */
function packetTimeMs(frame: Uint8Array, link: Link): number {
  const zone = mpduPacketZone(frame, link)
  for (let at = firstHeaderPointer(frame, link); at + TIMED_HEADER_BYTES <= zone.length; at += packetLength(zone, at)) {
    if (!isPacketHeader(zone, at) || apidOf(zone, at) === IDLE_APID) break
    const timeMs = (readPacket(zone.subarray(at, at + packetLength(zone, at))).timeUs ?? 0) / 1000
    if (timeMs >= EARLIEST_MS && timeMs < LATEST_MS) return timeMs
  }
  return NaN
}

export class FrameIndex {
  size = 0
  /** The SCID and the VCID together, as a global VCID has them. */
  readonly channel: Uint16Array
  readonly count: Uint32Array
  readonly hash: Uint32Array
  /** NaN for a frame in which no packet with a time begins. */
  readonly timeMs: Float64Array
  /** A bit for each reception that has the frame. */
  readonly holders: Uint16Array
  /** Its place in the file of the first of those. */
  readonly offset: Float64Array
  private readonly linkNumber: Uint8Array
  /** A hash table with linear probing, of frame numbers plus one. */
  private readonly slots: Uint32Array

  constructor(readonly capacity: number) {
    this.channel = new Uint16Array(capacity)
    this.count = new Uint32Array(capacity)
    this.hash = new Uint32Array(capacity)
    this.timeMs = new Float64Array(capacity)
    this.holders = new Uint16Array(capacity)
    this.offset = new Float64Array(capacity)
    this.linkNumber = new Uint8Array(capacity)
    this.slots = new Uint32Array(2 * capacity + 1)
  }

  /** Gives the frame's number, a new one if it has not been seen. The caller sets the holder's bit. */
  enter(cadu: Uint8Array, link: Link, offset: number): number {
    const { scid, vcid, count } = readVcduHeader(cadu, ASM.length)
    const channel = (scid << VCID_BITS) | vcid
    const hash = contentHash(cadu, link)
    let slot = hash % this.slots.length
    for (; this.slots[slot] > 0; slot = (slot + 1) % this.slots.length) {
      const known = this.slots[slot] - 1
      if (this.hash[known] === hash && this.count[known] === count && this.channel[known] === channel) return known
    }
    const frame = this.size++
    this.slots[slot] = frame + 1
    this.channel[frame] = channel
    this.count[frame] = count
    this.hash[frame] = hash
    this.timeMs[frame] = packetTimeMs(cadu.subarray(ASM.length), link)
    this.offset[frame] = offset
    this.linkNumber[frame] = LINK_IDS.indexOf(link.id)
    return frame
  }

  scidOf(frame: number): number {
    return this.channel[frame] >> VCID_BITS
  }

  linkOf(frame: number): Link {
    return LINKS[LINK_IDS[this.linkNumber[frame]]]
  }

  firstHolderOf(frame: number): number {
    const holders = this.holders[frame]
    return 31 - Math.clz32(holders & -holders)
  }

  /**
   * When those frames were sent, by their packets; null if none tells. The outer twentieth at each end is left out, as
   * some packets carry a stale or a wrong time.
   */
  timeSpanOf(frames: Uint32Array): { fromMs: number; toMs: number } | null {
    const timed = frames.filter((frame) => !Number.isNaN(this.timeMs[frame]))
    const times = Float64Array.from(timed, (frame) => this.timeMs[frame]).sort()
    const outer = Math.floor(times.length / 20)
    return times.length > 0 ? { fromMs: times[outer], toMs: times[times.length - 1 - outer] } : null
  }
}

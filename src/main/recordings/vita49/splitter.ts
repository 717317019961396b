// Cuts a byte stream, from a file or TCP, into VITA-49 packets. They have no sync marker, so after damage it looks for
// headers that follow from one another.
import type { Tally } from '../read-log'
import { isVrtChain, MAX_VRT_BYTES, readVrt, vrtLength, vrtSignature, type VrtPacket } from './packet'

const MOST_SIGNATURES = 256
/** A header that this many further bytes have not borne out is taken for none. */
const LOOK_AHEAD_BYTES = 3 * MAX_VRT_BYTES

export class VrtSplitter {
  private rest: Buffer = Buffer.alloc(0)
  private readonly known = new Set<number>()
  /** A packet has just ended, or the stream begins. */
  private inSync = true

  constructor(private readonly tally: Tally) {}

  /** The packets stay valid, and the caller may reuse `bytes`. */
  push(bytes: Uint8Array): VrtPacket[] {
    return this.split(Buffer.concat([this.rest, bytes]), false)
  }

  /** Another stream may be pushed afterwards. */
  end(): VrtPacket[] {
    const packets = this.split(this.rest, true)
    this.tally.skippedBytes += this.rest.length
    this.rest = Buffer.alloc(0)
    this.inSync = true
    return packets
  }

  private split(bytes: Buffer, isLast: boolean): VrtPacket[] {
    const packets: VrtPacket[] = []
    let at = 0
    while (at + 8 <= bytes.length) {
      const length = vrtLength(bytes, at)
      const verdict = length > 0 && this.judge(bytes, at, length, isLast)
      if (verdict === 'short' && !isLast && bytes.length - at < LOOK_AHEAD_BYTES) break
      this.inSync = verdict === true
      if (this.inSync) {
        if (this.known.size < MOST_SIGNATURES) this.known.add(vrtSignature(bytes, at))
        packets.push(readVrt(bytes.subarray(at, at + length)))
      }
      this.tally[this.inSync ? 'readBytes' : 'skippedBytes'] += this.inSync ? length : 1
      at += this.inSync ? length : 1
    }
    this.rest = bytes.subarray(at)
    return packets
  }

  private judge(bytes: Buffer, at: number, length: number, isLast: boolean): boolean | 'short' {
    const next = at + length
    const isKnown = this.known.has(vrtSignature(bytes, at))
    if (next > bytes.length) return 'short'
    if (this.inSync && (isKnown || (isLast && next === bytes.length))) return true
    if (next + 8 > bytes.length) return 'short'
    const leadsToKnown = vrtLength(bytes, next) > 0 && this.known.has(vrtSignature(bytes, next))
    if (leadsToKnown && (this.inSync || isKnown)) return true
    // A chance length may lead into the true chain, so out of sync the packet's own stream has to recur.
    if (!this.inSync && !this.recurs(bytes, at)) return false
    return isVrtChain(bytes, at, this.inSync ? 1 : 2)
  }

  private recurs(bytes: Buffer, at: number): boolean {
    const signature = vrtSignature(bytes, at)
    for (let step = 0, length; step < 4 && (length = vrtLength(bytes, at)) > 0; step++) {
      at += length
      if (at + 8 > bytes.length || vrtSignature(bytes, at) === signature) return true
    }
    return false
  }
}

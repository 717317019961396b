// Cuts a file of space packets into packets. Such a file has no sync markers, so after damage the splitter
// resynchronizes on the headers' sequence counts: one bad length must not cost the rest of the file.
import {
  apidOf,
  IDLE_APID,
  isPacketHeader,
  MAX_PACKET_BYTES,
  packetLength,
  packetsMissed,
  PRIMARY_HEADER_BYTES,
  sequenceCountOf,
} from './packet'

/** A length is trusted when this many headers in a row follow from it. */
const TRUSTING_HEADERS = 3
/** How many packets ahead a new APID's next count is looked for. */
const CONFIRMING_HEADERS = 32
/** How far a known APID's count may have run on during damage. */
const MAX_MISSED = 64
const LOOK_AHEAD_BYTES = (TRUSTING_HEADERS + 2) * MAX_PACKET_BYTES

/** What lies between one packet and the next, in a file that annotates them. */
export interface PacketSpacing {
  gapBytes: number
  /** Each packet is padded to a multiple of this, before the gap. */
  alignment: number
}

export const END_TO_END: PacketSpacing = { gapBytes: 0, alignment: 1 }

/** From the start of a packet of this length to the start of the next. */
export const strideOf = (length: number, { gapBytes, alignment }: PacketSpacing): number =>
  Math.ceil(length / alignment) * alignment + gapBytes

export class PacketSplitter {
  /** Bytes that belong to no whole packet. */
  skippedBytes = 0
  private rest: Buffer = Buffer.alloc(0)
  private waiting: Uint8Array[] = []
  private waitingBytes = 0
  /** A packet has just ended, or the file begins. */
  private inSync = true
  private readonly lastCounts = new Map<number, number>()

  /** Idle packets are left out. */
  constructor(
    private readonly onPacket: (bytes: Uint8Array) => void,
    private readonly spacing = END_TO_END,
  ) {}

  /** The caller may reuse `bytes` afterwards. */
  push(bytes: Uint8Array): void {
    this.waiting.push(Buffer.from(bytes))
    this.waitingBytes += bytes.length
    if (this.waitingBytes >= MAX_PACKET_BYTES) this.split(LOOK_AHEAD_BYTES)
  }

  /** Ends one file. Another may be pushed afterwards. */
  end(): void {
    this.split(1)
    this.inSync = true
  }

  private split(lookAhead: number): void {
    const bytes = Buffer.concat([this.rest, ...this.waiting])
    this.waiting = []
    this.waitingBytes = 0
    let at = 0
    while (bytes.length - at >= lookAhead) {
      if (this.isWholePacket(bytes, at)) {
        const packet = Buffer.from(bytes.subarray(at, at + packetLength(bytes, at)))
        this.lastCounts.set(apidOf(packet), sequenceCountOf(packet))
        this.inSync = true
        at = this.after(bytes, at)
        if (apidOf(packet) !== IDLE_APID) this.onPacket(packet)
      } else {
        this.inSync = false
        this.skippedBytes++
        at++
      }
    }
    this.rest = bytes.subarray(at)
  }

  private isWholePacket(bytes: Buffer, at: number): boolean {
    if (!isHeader(bytes, at)) return false
    const end = this.after(bytes, at)
    if (end > bytes.length) return false
    if (!this.inSync && !this.isConfirmed(bytes, at)) return false
    const followed = isHeader(bytes, end)
    if (end === bytes.length || (followed && this.continuesCount(bytes, end))) return true
    const runsOut = end + PRIMARY_HEADER_BYTES > bytes.length
    if (!followed && !runsOut && !this.continuesCount(bytes, at)) return false
    // This length may be wrong, or what follows may be new or damaged. A packet that starts within this one tells
    // which. Where all looks well, only a known APID is believed: real packets hold tables that pass for new ones.
    const knownOnly = this.isTrusted(bytes, end)
    for (let inner = at + 1; inner < end; inner++) {
      if (!isHeader(bytes, inner) || (knownOnly && !this.continuesCount(bytes, inner))) continue
      if (this.isConfirmed(bytes, inner)) return false
    }
    return true
  }

  private continuesCount(bytes: Buffer, at: number): boolean {
    const last = this.lastCounts.get(apidOf(bytes, at))
    return last !== undefined && packetsMissed(last, sequenceCountOf(bytes, at)) < MAX_MISSED
  }

  /** Whether the header's count fits one that came before, or one that follows. */
  private isConfirmed(bytes: Buffer, at: number): boolean {
    const apid = apidOf(bytes, at)
    const count = sequenceCountOf(bytes, at)
    let next = this.after(bytes, at)
    if (!this.isTrusted(bytes, next)) return false
    if (this.continuesCount(bytes, at)) return true
    for (let step = 0; step < CONFIRMING_HEADERS && isHeader(bytes, next); step++) {
      if (apidOf(bytes, next) === apid) return packetsMissed(count, sequenceCountOf(bytes, next)) === 0
      next = this.after(bytes, next)
    }
    return false
  }

  private isTrusted(bytes: Buffer, at: number): boolean {
    for (let step = 0; step < TRUSTING_HEADERS && at !== bytes.length; step++) {
      if (!isHeader(bytes, at)) return false
      at = this.after(bytes, at)
    }
    return true
  }

  /** Where the next packet begins. The last packet of a file may lack some or all of its gap. */
  private after(bytes: Buffer, at: number): number {
    const length = packetLength(bytes, at)
    const next = at + strideOf(length, this.spacing)
    return at + length <= bytes.length ? Math.min(next, bytes.length) : next
  }
}

/** Runs of zeros, which a crash leaves and packets contain, would otherwise read as packets of APID 0. */
function isHeader(bytes: Buffer, at: number): boolean {
  return at + PRIMARY_HEADER_BYTES <= bytes.length && isPacketHeader(bytes, at) && bytes.readUIntBE(at, 3) !== 0
}

// Reassembles space packets from the M_PDU packet zones of one virtual channel, using the first header pointer.
import { NO_PACKET_STARTS, ONLY_IDLE_DATA } from './vcdu'
import { isPacketHeader, packetLength, PRIMARY_HEADER_BYTES } from './packet'

export class PacketAssembler {
  /** Times that the packets' lengths and the first header pointers disagreed. */
  contradictions = 0
  /** False until a first header pointer has shown where a packet starts. */
  private inSync = false
  private readonly header = new Uint8Array(PRIMARY_HEADER_BYTES)
  /** Null while the header is still coming. */
  private packet: Uint8Array | null = null
  private filled = 0

  constructor(private readonly onPacket: (bytes: Uint8Array) => void) {}

  /** Discards the partial packet, as is needed after a lost frame. */
  reset(): void {
    this.inSync = false
    this.packet = null
    this.filled = 0
  }

  push(zone: Uint8Array, pointer: number): void {
    if (pointer === ONLY_IDLE_DATA) return
    const starts = pointer !== NO_PACKET_STARTS
    if (starts && pointer >= zone.length) return this.contradict()
    if (this.inSync) this.continueWith(starts ? zone.subarray(0, pointer) : zone, starts)
    if (!starts) return
    this.inSync = true
    for (let at = pointer; this.inSync && at < zone.length;) {
      at += this.take(zone.subarray(at))
      this.deliver()
    }
  }

  /** The partial packet must use up these bytes, and must end with them if another packet starts next. */
  private continueWith(bytes: Uint8Array, mustEnd: boolean): void {
    if (this.filled === 0) return bytes.length > 0 ? this.contradict() : undefined
    const taken = this.take(bytes)
    if (!this.inSync) return
    if (taken < bytes.length || (mustEnd && this.filled !== this.packet?.length)) this.contradict()
    else this.deliver()
  }

  /** Returns how many of the bytes belong to the present packet. */
  private take(bytes: Uint8Array): number {
    let taken = 0
    if (!this.packet) {
      taken = this.append(this.header, bytes)
      if (this.filled < PRIMARY_HEADER_BYTES) return taken
      if (!isPacketHeader(this.header)) {
        this.contradict()
        return taken
      }
      this.packet = Buffer.allocUnsafe(packetLength(this.header))
      this.packet.set(this.header)
    }
    return taken + this.append(this.packet, bytes.subarray(taken))
  }

  private append(target: Uint8Array, bytes: Uint8Array): number {
    const count = Math.min(bytes.length, target.length - this.filled)
    target.set(count === bytes.length ? bytes : bytes.subarray(0, count), this.filled)
    this.filled += count
    return count
  }

  private deliver(): void {
    const { packet } = this
    if (!packet || this.filled < packet.length) return
    this.packet = null
    this.filled = 0
    this.onPacket(packet)
  }

  private contradict(): void {
    this.contradictions++
    this.reset()
  }
}

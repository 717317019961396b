// Multiplexes space packets into the M_PDUs of each virtual channel's VCDUs, with fill between, as the spacecraft does.
import type { Link } from '../../shared/links'
import {
  buildVcdu,
  FILL_VCID,
  NO_PACKET_STARTS,
  ONLY_IDLE_DATA,
  mpduPacketZone,
  mpduPacketZoneBytes,
} from '../ccsds/vcdu'
import { buildPacket, IDLE_APID, MIN_PACKET_BYTES } from '../ccsds/packet'

/** One virtual channel's queue of packets, and its frame counter. */
export class ChannelFramer {
  private readonly queue: Uint8Array[] = []
  /** Bytes of the first queued packet that are already in a frame. */
  private sent = 0
  private queuedBytes = 0
  private readonly zoneBytes: number

  constructor(
    private readonly link: Link,
    private readonly spacecraftId: number,
    private readonly vcid: number,
    private count = 0,
  ) {
    this.zoneBytes = mpduPacketZoneBytes(link)
  }

  get isEmpty(): boolean {
    return this.queuedBytes === 0
  }

  get hasFrame(): boolean {
    return this.queuedBytes >= this.zoneBytes
  }

  add(packet: Uint8Array): void {
    this.queue.push(packet)
    this.queuedBytes += packet.length
  }

  /** Adds an idle packet, so that all that is queued ends with a frame. */
  pad(): void {
    const room = (this.zoneBytes - (this.queuedBytes % this.zoneBytes)) % this.zoneBytes
    if (room === 0) return
    this.add(buildPacket({ apid: IDLE_APID, sequenceCount: 0 }, room < MIN_PACKET_BYTES ? room + this.zoneBytes : room))
  }

  /** Call only when `hasFrame` is true. */
  takeFrame(): Uint8Array {
    const firstHeader = this.sent === 0 ? 0 : this.queue[0].length - this.sent
    const frame = this.emptyFrame(firstHeader < this.zoneBytes ? firstHeader : NO_PACKET_STARTS)
    const zone = mpduPacketZone(frame, this.link)
    for (let at = 0; at < zone.length;) {
      const part = this.queue[0].subarray(this.sent, this.sent + zone.length - at)
      zone.set(part, at)
      at += part.length
      this.sent += part.length
      if (this.sent < this.queue[0].length) break
      this.queue.shift()
      this.sent = 0
    }
    this.queuedBytes -= zone.length
    return frame
  }

  emptyFrame(pointer = ONLY_IDLE_DATA): Uint8Array {
    const { link, spacecraftId, vcid } = this
    return buildVcdu(link, { scid: spacecraftId, vcid, count: this.count++ }, pointer)
  }
}

/** A packet, and when it is ready to be sent. */
export interface TimedPacket {
  dueMs: number
  bytes: Uint8Array
}

/** An endless supply of packets for one virtual channel, in order of time. It is read only when the link has room. */
export interface PacketGenerator {
  vcid: number
  packets: Iterator<TimedPacket>
}

/** After this long, a slow channel's partial frame is padded with an idle packet and sent. */
const MAX_WAIT_MS = 500

export class Multiplexer {
  private readonly channels
  private readonly fill: ChannelFramer

  /** Earlier generators have priority. */
  constructor(link: Link, spacecraftId: number, generators: PacketGenerator[]) {
    this.fill = new ChannelFramer(link, spacecraftId, FILL_VCID)
    this.channels = generators.map(({ vcid, packets }) => ({
      framer: new ChannelFramer(link, spacecraftId, vcid),
      packets,
      next: packets.next(),
      waitingSinceMs: 0,
    }))
  }

  /** The frame that leaves at this time: fill, if no channel has one. */
  frameAt(nowMs: number): Uint8Array {
    for (const channel of this.channels) {
      const { framer } = channel
      if (framer.isEmpty) channel.waitingSinceMs = nowMs
      while (!framer.hasFrame && !channel.next.done && channel.next.value.dueMs <= nowMs) {
        framer.add(channel.next.value.bytes)
        channel.next = channel.packets.next()
      }
      if (!framer.hasFrame && nowMs - channel.waitingSinceMs > MAX_WAIT_MS) framer.pad()
      if (!framer.hasFrame) continue
      channel.waitingSinceMs = nowMs
      return framer.takeFrame()
    }
    return this.fill.emptyFrame()
  }
}

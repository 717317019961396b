// Follows each APID's sequence count: finds the gaps and whether lost frames explain them, and gives every packet of a
// group the time of the group's first.
import type { VirtualChannel } from './demultiplexer'
import { type Packet, packetsMissed, readPacket, SEQUENCE_COUNTS, TIMED_HEADER_BYTES } from './packet'

/** A packet, with the gap before it and the virtual channel that carried it. */
export interface SequencedPacket {
  packet: Packet
  /** Packets of its APID that are missing just before it. */
  missed: number
  /** Whether frames of its channel went missing since that APID's last packet. Null without frames. */
  linkBroke: boolean | null
  channel: Readonly<VirtualChannel> | null
}

interface ApidState {
  count: number
  breaks: number
  /** The latest time known. */
  timeUs: number | null
  /** The group that is open: its time, and the packets still to come as its first declared. */
  group: { timeUs: number | null; toCome: number } | null
}

/** No APID sends half of the sequence count's range in less time than this. */
const LONG_OUTAGE_US = 60e6

export class PacketSequencer {
  private readonly statesByApid = new Map<number, ApidState>()

  follow(bytes: Uint8Array, channel: Readonly<VirtualChannel> | null = null): SequencedPacket {
    const packet = readPacket(bytes)
    const breaks = channel?.breaks ?? 0
    const before = this.statesByApid.get(packet.apid)
    const step = before ? packetsMissed(before.count, packet.sequenceCount) : 0
    const group = groupOf(packet, before?.group ?? null, step)
    packet.timeUs ??= group?.timeUs ?? null
    this.statesByApid.set(packet.apid, {
      count: packet.sequenceCount,
      breaks,
      timeUs: packet.timeUs ?? before?.timeUs ?? null,
      group: packet.position === 'last' ? null : group,
    })
    // A count that repeats or steps back is a restart and no loss, unless the time shows a long outage.
    const elapsedUs = packet.timeUs !== null && before?.timeUs != null ? packet.timeUs - before.timeUs : 0
    const missed = step < SEQUENCE_COUNTS / 2 || elapsedUs > LONG_OUTAGE_US ? step : 0
    return { packet, missed, linkBroke: channel ? breaks !== (before?.breaks ?? breaks) : null, channel }
  }
}

function groupOf(packet: Packet, open: ApidState['group'], missed: number): ApidState['group'] {
  if (packet.position === 'standalone') return null
  if (packet.position === 'first') return { timeUs: packet.timeUs, toCome: packet.bytes[TIMED_HEADER_BYTES] ?? 0 }
  // A group's declared size is confirmed for VIIRS only, so it is used only when a gap might hide the group's end.
  if (!open || (missed > 0 && missed >= open.toCome)) return null
  return { timeUs: open.timeUs, toCome: open.toCome - missed - 1 }
}

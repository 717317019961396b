// Builds the construction record of a production data set (PDS): the binary index of its APIDs, times and gaps.
import { SEQUENCE_COUNTS } from '../../ccsds/packet'
import type { SequencedPacket } from '../../ccsds/packet-sequencer'
import { instrumentOf, USUAL_VCIDS } from '../../instruments/apids'
import { FieldWriter } from '../field-writer'

/** A packet's own time, and when the station handled it. */
interface Moment {
  packetUs: number | null
  receiptUs: number
}

interface Extent {
  first: Moment
  last: Moment
  packets: number
  bytes: number
}

interface Gap {
  firstCount: number
  offset: number
  missed: number
  before: Moment
  after: Moment
}

interface ApidRecord extends Extent {
  offset: number
  channels: Set<number>
  gaps: Gap[]
}

const SOFTWARE_VERSION = [1, 0]
const TYPE_PDS = 1
const NAME_BYTES = 40

export class ConstructionRecord {
  private whole: Extent | null = null
  private readonly apids = new Map<number, ApidRecord>()

  /** Returns the packet's offset in the data file. */
  add({ packet, missed, channel }: SequencedPacket, receiptUs: number): number {
    const now = { packetUs: packet.timeUs, receiptUs }
    const offset = this.whole?.bytes ?? 0
    let record = this.apids.get(packet.apid)
    if (!record) {
      record = { first: now, last: now, packets: 0, bytes: 0, offset, channels: new Set(), gaps: [] }
      this.apids.set(packet.apid, record)
    }
    if (missed > 0) {
      const firstCount = (packet.sequenceCount - missed) & (SEQUENCE_COUNTS - 1)
      record.gaps.push({ firstCount, offset, missed, before: record.last, after: now })
    }
    record.channels.add(channel?.id ?? USUAL_VCIDS[instrumentOf(packet.apid) ?? 'spacecraft'])
    this.whole ??= { first: now, last: now, packets: 0, bytes: 0 }
    extend(record, now, packet.bytes.length)
    extend(this.whole, now, packet.bytes.length)
    return offset
  }

  toBytes(spacecraftId: number, recordName: string, dataName: string, completedUs: number): Uint8Array {
    const { whole } = this
    if (!whole) throw new Error('A data set without packets has no construction record.')
    const apids = [...this.apids].sort(([a], [b]) => a - b)
    const out = new FieldWriter()

    out.u8(SOFTWARE_VERSION[0]).u8(SOFTWARE_VERSION[1]).u8(TYPE_PDS).zeros(1)
    out.text(recordName.replace('.PDS', ''), 36).zeros(10)
    out.u16(1).time(whole.first.receiptUs).time(whole.last.receiptUs) // The one contact period.
    out.u64(0).u32(0) // Nothing is filled in, and no packet has the wrong length.
    writeExtent(out, whole)
    out.u32(apids.reduce((sum, [, { gaps }]) => sum + gaps.length, 0))
    out.time(completedUs).u64(apids.length)

    for (const [apid, record] of apids) {
      out.u16(spacecraftId).u16(apid).u64(record.offset).u32(record.channels.size)
      for (const channel of record.channels) out.u32(spacecraftId * 64 + channel)
      out.u32(record.gaps.length)
      for (const { firstCount, offset, missed, before, after } of record.gaps) {
        writeMoments(out.u32(firstCount).u64(offset).u32(missed), before, after)
      }
      out.u32(0).u64(0).u32(0) // No filled packets, fill bytes or wrong lengths.
      writeExtent(out, record)
      out.zeros(8)
    }

    out.u32(2).text(recordName, NAME_BYTES).zeros(28)
    out.text(dataName, NAME_BYTES).u32(apids.length)
    for (const [apid, { first, last }] of apids) {
      out.u16(spacecraftId).u16(apid).time(first.packetUs).time(last.packetUs).zeros(4)
    }
    return out.toBytes()
  }
}

/** A packet whose group lost its time leaves the times as they were. */
function extend(extent: Extent, now: Moment, bytes: number): void {
  if (extent.first.packetUs === null) extent.first = { ...extent.first, packetUs: now.packetUs }
  extent.last = now.packetUs === null ? { ...now, packetUs: extent.last.packetUs } : now
  extent.packets++
  extent.bytes += bytes
}

function writeMoments(out: FieldWriter, first: Moment, last: Moment): void {
  out.time(first.packetUs).time(last.packetUs).time(first.receiptUs).time(last.receiptUs)
}

function writeExtent(out: FieldWriter, { first, last, packets, bytes }: Extent): void {
  writeMoments(out, first, last)
  // frames.cadu does not record which frames Reed-Solomon corrected.
  out.u32(0).u32(packets).u64(bytes)
}

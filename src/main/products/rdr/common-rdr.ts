// Builds one granule in the JPSS Common RDR structure: static header, APID list, packet trackers, packets.
import { closeSync, openSync, readSync } from 'node:fs'
import type { Spacecraft } from '../../../shared/spacecraft'
import { apidOf, packetLength, PRIMARY_HEADER_BYTES } from '../../ccsds/packet'
import { PacketSequencer } from '../../ccsds/packet-sequencer'
import { ietOf } from '../../ccsds/time'
import { FieldWriter } from '../field-writer'
import { apidNames, type Collection } from './collections'
import type { Granule, PacketExtent } from './granule-index'

const HEADER_BYTES = 72
const APID_ENTRY_BYTES = 32
const TRACKER_BYTES = 24
/** The structure's offsets are signed 32-bit numbers. A VIIRS granule has about 100 MB. */
const MAX_BYTES = 2 ** 31 - 1
const READ_BYTES = 4 << 20

export interface ApidEntry {
  apid: number
  name: string
  packets: number
}

export class CommonRdr {
  /** Every APID of the product, also those without packets. */
  readonly apids: ApidEntry[]
  readonly bytes: number
  /** Packets that the counters show to be missing; known after `write`. */
  missing = 0
  private readonly trackersAt: number
  private readonly packetsAt: number

  constructor(
    private readonly collection: Collection,
    private readonly spacecraft: Spacecraft,
    readonly granule: Granule,
  ) {
    const names = [...apidNames(collection, spacecraft)].sort(([a], [b]) => a - b)
    this.apids = names.map(([apid, name]) => ({ apid, name, packets: granule.apids.get(apid)?.packets ?? 0 }))
    this.trackersAt = HEADER_BYTES + APID_ENTRY_BYTES * this.apids.length
    this.packetsAt = this.trackersAt + TRACKER_BYTES * this.packets
    this.bytes = this.apids.reduce((sum, { apid }) => sum + (granule.apids.get(apid)?.bytes ?? 0), this.packetsAt)
    if (this.bytes > MAX_BYTES) throw new Error('A granule holds over 2 GB of packets; their times cannot be right.')
  }

  get packets(): number {
    return this.apids.reduce((sum, { packets }) => sum + packets, 0)
  }

  /** Hands over the bytes a few megabytes at a time. `paths` are the data sets' files. */
  write(paths: Map<string, string>, put: (offset: number, bytes: Uint8Array) => void): void {
    const trackers = new Map(this.apids.map(({ apid }) => [apid, new FieldWriter()]))
    const sequencer = new PacketSequencer()
    let iet = this.granule.startIet
    let stored = 0
    let waiting: Uint8Array[] = []
    let flushed = 0
    const flush = (): void => {
      if (stored > flushed) put(this.packetsAt + flushed, Buffer.concat(waiting))
      waiting = []
      flushed = stored
    }
    for (const extent of this.granule.extents) {
      for (const bytes of packetsOf(extent, paths)) {
        const tracker = trackers.get(apidOf(bytes))
        if (!tracker) continue
        const { packet, missed } = sequencer.follow(bytes)
        if (packet.timeUs !== null) iet = ietOf(packet.timeUs)
        tracker.u64(iet).u32(packet.sequenceCount).u32(bytes.length).u32(stored).u32(0)
        this.missing += missed
        waiting.push(bytes)
        stored += bytes.length
        if (stored - flushed >= READ_BYTES) flush()
      }
    }
    flush()
    if (this.packetsAt + stored !== this.bytes) throw new Error('A PDS file changed while the RDR was made from it.')
    put(0, Buffer.concat([this.header(), ...[...trackers.values()].map((tracker) => tracker.toBytes())]))
  }

  private header(): Uint8Array {
    const out = new FieldWriter()
    out.text(this.spacecraft.shortName.toUpperCase(), 4).text(this.collection.sensor, 16).text(this.collection.type, 16)
    out.u32(this.apids.length).u32(HEADER_BYTES).u32(this.trackersAt).u32(this.packetsAt)
    out.u32(this.bytes - this.packetsAt)
    out.u64(this.granule.startIet).u64(this.granule.endIet)
    let firstTracker = 0
    for (const { apid, name, packets } of this.apids) {
      out.text(name, 16).u32(apid).u32(firstTracker).u32(packets).u32(packets)
      firstTracker += packets
    }
    return out.toBytes()
  }
}

function* packetsOf(extent: PacketExtent, paths: Map<string, string>): Generator<Uint8Array> {
  const path = paths.get(extent.dataSet) ?? extent.dataSet
  const file = openSync(path, 'r')
  try {
    for (let done = 0; done < extent.bytes;) {
      const buffer = Buffer.allocUnsafe(Math.min(READ_BYTES, extent.bytes - done))
      const length = readSync(file, buffer, 0, buffer.length, extent.offset + done)
      let at = 0
      while (at + PRIMARY_HEADER_BYTES <= length && at + packetLength(buffer, at) <= length) {
        yield buffer.subarray(at, (at += packetLength(buffer, at)))
      }
      if (at === 0) throw new Error(`${path} ends in the middle of a packet.`)
      done += at
    }
  } finally {
    closeSync(file)
  }
}

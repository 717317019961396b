// Counts what each APID, band and instrument sent and what is missing of it.
import { byInstrument, type InstrumentId, INSTRUMENTS } from '../../../shared/instruments/registry'
import type {
  Completeness,
  InstrumentCounts,
  PacketCounts,
  Presence,
  ProductCounts,
  ScanCounts,
} from '../../../shared/products'
import type { VirtualChannel } from '../../ccsds/demultiplexer'
import type { SequencedPacket } from '../../ccsds/packet-sequencer'
import { isoTime } from '../../ccsds/time'
import { instrumentOf } from '../apids'
import { PacketTimeRange } from '../time-spans'
import { type BandScans, counterFor } from './instrument-counters'

export class PacketStatistics {
  private readonly packets = new Map<number, PacketCounts>()
  private readonly span = new PacketTimeRange()
  private readonly counters = byInstrument(({ scans }) => scans && counterFor(scans))

  add(arrival: SequencedPacket): void {
    const { packet, missed, linkBroke } = arrival
    const counts = this.packets.get(packet.apid) ?? sumPackets([])
    this.packets.set(packet.apid, counts)
    counts.count++
    counts.bytes += packet.bytes.length
    counts.missing += missed
    if (linkBroke !== null) counts[linkBroke ? 'lostOnLink' : 'lostOnBoard'] += missed
    this.span.add(packet.timeUs)

    const instrument = instrumentOf(packet.apid)
    if (instrument) this.counters[instrument]?.add(arrival)
  }

  counts(
    channels: Readonly<VirtualChannel>[],
    granulesOf: (instrument: InstrumentId) => number | null,
  ): Omit<ProductCounts, 'spacecraftId'> {
    const bounds = this.span.bounds()
    const spanUs = bounds ? bounds.lastUs - bounds.firstUs : 0
    const instrument = (id: InstrumentId): InstrumentCounts => {
      const packets = [...this.packets].filter(([apid]) => instrumentOf(apid) === id).map(([, counts]) => counts)
      const counter = this.counters[id]
      const whole = completeness(packets, counter?.counts() ?? null, absenceOf(id, channels, spanUs))
      const bands = counter?.bands?.()
      return { ...whole, granules: granulesOf(id), ...(bands && { bands: this.bands(bands, whole.presence) }) }
    }
    return {
      firstPacketTime: bounds && isoTime(bounds.firstUs),
      lastPacketTime: bounds && isoTime(bounds.lastUs),
      packets: Object.fromEntries([...this.packets].map(([apid, counts]) => [apid, { ...counts }])),
      instruments: byInstrument((_, id) => instrument(id)),
    }
  }

  private bands(bands: BandScans[], ofInstrument: Presence): Record<string, Completeness> {
    const entries = bands.map(({ name, apid, scans, absence }): [string, Completeness] => {
      const packets = this.packets.get(apid)
      return [name, completeness(packets ? [packets] : [], scans, ofInstrument === 'received' ? absence : ofInstrument)]
    })
    return Object.fromEntries(entries)
  }
}

function completeness(all: PacketCounts[], scans: ScanCounts | null, absence: Presence): Completeness {
  const packets = sumPackets(all)
  if (packets.count === 0) return { presence: absence, packets, scans, percentComplete: null }
  // Rounded down, so that 100 means nothing missing.
  const percentComplete = Math.floor((10_000 * packets.count) / (packets.count + packets.missing)) / 100
  return { presence: 'received', packets, scans, percentComplete }
}

function absenceOf(id: InstrumentId, channels: Readonly<VirtualChannel>[], spanUs: number): Presence {
  const { usualVcid, silenceUs } = INSTRUMENTS[id]
  const own = channels.find((channel) => channel.id === usualVcid)
  if (own) return own.breaks > 0 ? 'lost' : 'unknown'
  const linkMostlyUp = sum(channels, 'missing') <= sum(channels, 'frames')
  return spanUs >= silenceUs && linkMostlyUp ? 'not-broadcast' : 'unknown'
}

function sumPackets(all: PacketCounts[]): PacketCounts {
  return {
    count: sum(all, 'count'),
    bytes: sum(all, 'bytes'),
    missing: sum(all, 'missing'),
    lostOnLink: sum(all, 'lostOnLink'),
    lostOnBoard: sum(all, 'lostOnBoard'),
  }
}

function sum<Field extends string>(items: Record<Field, number>[], field: Field): number {
  return items.reduce((total, item) => total + item[field], 0)
}

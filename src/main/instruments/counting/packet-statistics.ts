// Counts what each APID, band and instrument sent and what is missing of it.
import { VIIRS_BAND_NAMES } from '../../../shared/imagery'
import {
  type Completeness,
  INSTRUMENT_IDS,
  type InstrumentCounts,
  type InstrumentId,
  type PacketCounts,
  type Presence,
  type ProductCounts,
  type ScanCounts,
} from '../../../shared/products'
import type { VirtualChannel } from '../../ccsds/demultiplexer'
import type { SequencedPacket } from '../../ccsds/packet-sequencer'
import { isoTime } from '../../ccsds/time'
import { CERES_SCIENCE_APID, instrumentOf, isOmpsScience, USUAL_VCIDS } from '../apids'
import { ATMS_APIDS, declaredView, VIEWS_PER_SCAN } from '../atms/packets'
import { PacketTimeRange } from '../time-spans'
import { BAND } from '../viirs/bands'
import { CrisCounter } from './cris-counter'
import { GroupedScanCounter, FixedScanCounter, sumScans } from './scan-counters'
import { ViirsPacketCounter } from './viirs-packet-counter'

/** An instrument that is silent for this long, twice its scan or exposure, is not in the broadcast. */
const SILENCE_US: Record<InstrumentId, number> = {
  viirs: 4e6,
  atms: 6e6,
  cris: 16e6,
  omps: 75e6,
  ceres: 14e6,
  spacecraft: 2e6,
}

export class PacketStatistics {
  private readonly packets = new Map<number, PacketCounts>()
  private readonly span = new PacketTimeRange()
  private readonly viirs = new ViirsPacketCounter()
  private readonly atms = new FixedScanCounter(VIEWS_PER_SCAN)
  private readonly cris = new CrisCounter()
  /** By APID, for OMPS and CERES. */
  private readonly groups = new Map<number, GroupedScanCounter>()
  /** The channels on which VIIRS has come. */
  private readonly viirsChannels = new Set<Readonly<VirtualChannel>>()

  add(arrival: SequencedPacket): void {
    const { packet, missed, linkBroke, channel } = arrival
    const counts = this.packets.get(packet.apid) ?? sumPackets([])
    this.packets.set(packet.apid, counts)
    counts.count++
    counts.bytes += packet.bytes.length
    counts.missing += missed
    if (linkBroke !== null) counts[linkBroke ? 'lostOnLink' : 'lostOnBoard'] += missed
    this.span.add(packet.timeUs)

    const instrument = instrumentOf(packet.apid)
    if (instrument === 'viirs') {
      if (channel) this.viirsChannels.add(channel)
      this.viirs.add(arrival, sum([...this.viirsChannels], 'breaks'))
    } else if (instrument === 'cris') this.cris.add(arrival)
    else if (packet.apid === ATMS_APIDS.science) this.atms.add(missed, declaredView(packet))
    else if (packet.apid === CERES_SCIENCE_APID || isOmpsScience(packet.apid)) {
      const counter = this.groups.get(packet.apid) ?? new GroupedScanCounter()
      this.groups.set(packet.apid, counter)
      counter.add(arrival)
    }
  }

  counts(
    channels: Readonly<VirtualChannel>[],
    granulesOf: (instrument: InstrumentId) => number | null,
  ): Omit<ProductCounts, 'spacecraftId'> {
    const bounds = this.span.bounds()
    const spanUs = bounds ? bounds.lastUs - bounds.firstUs : 0
    const instrument = (id: InstrumentId): InstrumentCounts => {
      const packets = [...this.packets].filter(([apid]) => instrumentOf(apid) === id).map(([, counts]) => counts)
      const whole = completeness(packets, this.scans(id), absenceOf(id, channels, spanUs))
      return { ...whole, granules: granulesOf(id), ...(id === 'viirs' && { bands: this.bands(whole.presence) }) }
    }
    return {
      firstPacketTime: bounds && isoTime(bounds.firstUs),
      lastPacketTime: bounds && isoTime(bounds.lastUs),
      packets: Object.fromEntries([...this.packets].map(([apid, counts]) => [apid, { ...counts }])),
      instruments: Object.fromEntries(INSTRUMENT_IDS.map((id) => [id, instrument(id)])) as ProductCounts['instruments'],
    }
  }

  private scans(id: InstrumentId): ScanCounts | null {
    if (id === 'spacecraft') return null
    if (id === 'viirs' || id === 'atms' || id === 'cris') return this[id].counts()
    return sumScans(
      [...this.groups].filter(([apid]) => instrumentOf(apid) === id).map(([, counter]) => counter.counts()),
    )
  }

  private bands(ofInstrument: Presence): Record<string, Completeness> {
    const entries = VIIRS_BAND_NAMES.map((name): [string, Completeness] => {
      const { apid } = BAND[name]
      const { scans, absence } = this.viirs.band(apid)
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
  const own = channels.find((channel) => channel.id === USUAL_VCIDS[id])
  if (own) return own.breaks > 0 ? 'lost' : 'unknown'
  const linkMostlyUp = sum(channels, 'missing') <= sum(channels, 'frames')
  return spanUs >= SILENCE_US[id] && linkMostlyUp ? 'not-broadcast' : 'unknown'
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

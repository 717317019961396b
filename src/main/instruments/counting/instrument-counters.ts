// Makes the scan counter that an instrument's description names.
import { VIIRS_BAND_NAMES } from '../../../shared/imagery'
import type { ScanRule } from '../../../shared/instruments/instrument'
import type { Presence, ScanCounts } from '../../../shared/products'
import type { VirtualChannel } from '../../ccsds/demultiplexer'
import type { SequencedPacket } from '../../ccsds/packet-sequencer'
import { ATMS_APIDS, declaredView, VIEWS_PER_SCAN } from '../atms/packets'
import { BAND } from '../viirs/bands'
import { CrisCounter } from './cris-counter'
import { FixedScanCounter, GroupedScanCounter, sumScans } from './scan-counters'
import { ViirsPacketCounter } from './viirs-packet-counter'

export interface BandScans {
  name: string
  apid: number
  scans: ScanCounts
  /** Why the band has no packets, if it has none. */
  absence: Presence
}

export interface InstrumentCounter {
  /** Gets all the instrument's packets, in arrival order. */
  add(arrival: SequencedPacket): void
  counts(): ScanCounts
  /** For an instrument whose bands are reported one by one. */
  bands?(): BandScans[]
}

export function counterFor(rule: ScanRule): InstrumentCounter {
  switch (rule.counter) {
    case 'packet-groups':
      return packetGroupCounter(rule.apids)
    case 'viirs':
      return viirsCounter()
    case 'atms':
      return atmsCounter()
    case 'cris':
      return new CrisCounter()
  }
}

function packetGroupCounter(apids: number[]): InstrumentCounter {
  const counters = new Map(apids.map((apid) => [apid, new GroupedScanCounter()]))
  return {
    add: (arrival) => counters.get(arrival.packet.apid)?.add(arrival),
    counts: () => sumScans([...counters.values()].map((counter) => counter.counts())),
  }
}

function viirsCounter(): InstrumentCounter {
  const counter = new ViirsPacketCounter()
  // A band may travel on a virtual channel of its own, so the breaks of every channel that carried VIIRS count.
  const channels = new Set<Readonly<VirtualChannel>>()
  return {
    add(arrival): void {
      if (arrival.channel) channels.add(arrival.channel)
      let breaks = 0
      for (const channel of channels) breaks += channel.breaks
      counter.add(arrival, breaks)
    },
    counts: () => counter.counts(),
    bands: () => VIIRS_BAND_NAMES.map((name) => ({ name, apid: BAND[name].apid, ...counter.band(BAND[name].apid) })),
  }
}

function atmsCounter(): InstrumentCounter {
  const counter = new FixedScanCounter(VIEWS_PER_SCAN)
  return {
    add({ packet, missed }): void {
      if (packet.apid === ATMS_APIDS.science) counter.add(missed, declaredView(packet))
    },
    counts: () => counter.counts(),
  }
}

// Indexes during the pass where in the PDS files each RDR granule's packets lie, so that the RDRs can be streamed from
// there.
import type { Spacecraft } from '../../../shared/spacecraft'
import type { Packet } from '../../ccsds/packet'
import { ietOf, timeUsOfIet } from '../../ccsds/time'
import { type Dated, isMissionTime, MISSION_START_US, packetsIn, passesAmong } from '../../instruments/time-spans'
import type { PacketPlace } from '../pds/writer'
import { type Collection, collectionOf, DIARY, isVariantFor, variantsOf } from './collections'

/** Granules of every product and spacecraft count from here. */
export const BASE_IET = ietOf(MISSION_START_US)

/** Bounds the memory that packets with corrupt times can take. Two hours need 360. */
const MAX_GRANULES = 20_000

/** Packets that lie back to back in a data file. */
export interface PacketExtent extends PacketPlace {
  bytes: number
}

export interface Granule extends Dated {
  startIet: number
  endIet: number
  apids: Map<number, { packets: number; bytes: number }>
  extents: PacketExtent[]
}

/** What goes into one file. */
export interface RdrPlan {
  productId: string
  science: Granule[]
  diary: Granule[]
}

interface CollectionGranules {
  granules: Map<number, Granule>
  /** The granule of the last packet. A packet whose group lost its time goes there too. */
  latest: Granule | null
  /** Holds packets without a time that come before the first granule. */
  early: Granule
  packets: number
}

export class GranuleIndex {
  private readonly byCollection = new Map<Collection, CollectionGranules>()

  /** A packet file tells its spacecraft late, so the granules of every variant are noted. */
  constructor(private readonly spacecraft: () => Spacecraft | null) {}

  add(packet: Packet, place: PacketPlace): void {
    const collection = collectionOf(packet.apid)
    for (const variant of collection ? variantsOf(collection) : []) this.addTo(variant, packet, place)
  }

  private addTo(collection: Collection, packet: Packet, place: PacketPlace): void {
    const indexed = this.byCollection.get(collection) ?? {
      granules: new Map(),
      latest: null,
      early: empty(0, 0),
      packets: 0,
    }
    this.byCollection.set(collection, indexed)
    indexed.packets++
    const granule =
      packet.timeUs === null ? (indexed.latest ?? indexed.early) : granuleAt(indexed, collection, packet.timeUs)
    if (!granule) return
    const bytes = packet.bytes.length
    const apid = granule.apids.get(packet.apid) ?? { packets: 0, bytes: 0 }
    granule.apids.set(packet.apid, { packets: apid.packets + 1, bytes: apid.bytes + bytes })
    granule.packets++
    const extent = granule.extents.at(-1)
    if (extent?.dataSet === place.dataSet && extent.offset + extent.bytes === place.offset) extent.bytes += bytes
    else granule.extents.push({ ...place, bytes })
  }

  /** The granules of one instrument, over all its products. */
  granuleCount(instrument: string): number {
    return this.collections()
      .filter((collection) => collection.instrument === instrument)
      .reduce((sum, collection) => sum + this.passes(collection).flat().length, 0)
  }

  /** One file for each science product and pass, with the diary granules that overlap it and one more on each side. */
  plans(): RdrPlan[] {
    const diary = [...(this.byCollection.get(DIARY)?.granules.values() ?? [])].sort((a, b) => a.startIet - b.startIet)
    return this.science().flatMap((collection) =>
      this.passes(collection).map((science) => {
        const from = science[0].startIet - DIARY.granuleUs
        const to = science[science.length - 1].endIet + DIARY.granuleUs
        const beside = diary.filter(({ startIet, endIet }) => endIet > from && startIet < to)
        return { productId: collection.productId, science, diary: beside }
      }),
    )
  }

  /** Science packets that are in no plan, for want of a sensible time. */
  strayPackets(): number {
    return this.science().reduce(
      (sum, collection) =>
        sum + (this.byCollection.get(collection)?.packets ?? 0) - packetsIn(this.passes(collection).flat()),
      0,
    )
  }

  private collections(): Collection[] {
    return [...this.byCollection.keys()].filter((collection) => isVariantFor(collection, this.spacecraft()))
  }

  private science(): Collection[] {
    return this.collections().filter((collection) => collection !== DIARY)
  }

  private passes(collection: Collection): Granule[][] {
    return passesAmong(this.byCollection.get(collection)?.granules.values() ?? [])
  }
}

function empty(startIet: number, endIet: number): Granule {
  return { timeUs: timeUsOfIet(startIet), packets: 0, startIet, endIet, apids: new Map(), extents: [] }
}

function granuleAt(indexed: CollectionGranules, { granuleUs }: Collection, timeUs: number): Granule | null {
  if (!isMissionTime(timeUs)) return null
  const startIet = BASE_IET + granuleUs * Math.floor((ietOf(timeUs) - BASE_IET) / granuleUs)
  let granule = indexed.granules.get(startIet)
  if (!granule) {
    if (indexed.granules.size >= MAX_GRANULES) return null
    granule = empty(startIet, startIet + granuleUs)
    if (!indexed.latest)
      granule = {
        ...granule,
        packets: indexed.early.packets,
        apids: indexed.early.apids,
        extents: indexed.early.extents,
      }
    indexed.granules.set(startIet, granule)
  }
  indexed.latest = granule
  return granule
}

// Looks up the instruments' raw data record (RDR) products, and the form that each takes for a spacecraft.
import type { RdrProduct } from '../../../shared/instruments/instrument'
import { INSTRUMENT_IDS, type InstrumentId, INSTRUMENTS } from '../../../shared/instruments/registry'
import { DIARY_RDR, FIRST_BUS_DIARY, SECOND_BUS_DIARY } from '../../../shared/instruments/spacecraft-bus'
import type { Spacecraft } from '../../../shared/spacecraft'

export interface Collection extends RdrProduct {
  instrument: InstrumentId
  type: 'SCIENCE' | 'DIARY'
}

const COLLECTIONS = INSTRUMENT_IDS.flatMap((instrument) =>
  INSTRUMENTS[instrument].rdrs.map((rdr): Collection => ({
    ...rdr,
    instrument,
    type: rdr === DIARY_RDR ? 'DIARY' : 'SCIENCE',
  })),
)

export const DIARY = collectionById(DIARY_RDR.productId)
const VIIRS = collectionById('RVIRS')
/** JPSS-3 and JPSS-4 have shorter VIIRS granules, by the configuration of the `rdr` tool (github.com/bmflynn/rdr). */
const LATER_VIIRS: Collection = { ...VIIRS, granuleUs: 85_000_000 }
const WITH_LATER_VIIRS = ['j03', 'j04']

const BY_APID = new Map(
  COLLECTIONS.flatMap((one) => Object.keys(one.apids).map((apid) => [Number(apid), one] as const)),
)

export function collectionOf(apid: number): Collection | null {
  return BY_APID.get(apid) ?? null
}

/** The forms that a collection takes in the fleet. They differ only in the length of a granule. */
export function variantsOf(collection: Collection): Collection[] {
  return collection === VIIRS ? [VIIRS, LATER_VIIRS] : [collection]
}

/** Whether the spacecraft's RDRs take this form. An unknown one is taken to be like NOAA-21. */
export function isVariantFor(collection: Collection, spacecraft: Spacecraft | null): boolean {
  const isLater = spacecraft !== null && WITH_LATER_VIIRS.includes(spacecraft.shortName)
  return collection !== (isLater ? VIIRS : LATER_VIIRS)
}

export function collectionById(productId: string): Collection {
  const collection = COLLECTIONS.find((known) => known.productId === productId)
  if (!collection) throw new Error(`There is no RDR product ${productId}.`)
  return collection
}

export function apidNames(collection: Collection, spacecraft: Spacecraft): [apid: number, name: string][] {
  const diary = spacecraft.link === 'jpss1' ? FIRST_BUS_DIARY : SECOND_BUS_DIARY
  return Object.entries(collection === DIARY ? diary : collection.apids).map(([apid, name]) => [Number(apid), name])
}

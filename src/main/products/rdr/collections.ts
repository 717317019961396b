// The table of raw data record (RDR) products: their names, granule lengths and APIDs.
import type { InstrumentId } from '../../../shared/products'
import type { Spacecraft } from '../../../shared/spacecraft'
import { OMPS_LIMB, OMPS_PROFILER, OMPS_TOTAL_COLUMN } from '../../instruments/apids'
import { ATMS_APIDS } from '../../instruments/atms/packets'
import { CRIS_ENGINEERING_APID, CRIS_SCAN_APID, INTERFEROGRAMS } from '../../instruments/cris'
import { DIARY_APID } from '../../instruments/diary'
import { BANDS, CALIBRATION_APID, ENGINEERING_APID } from '../../instruments/viirs/bands'

export interface Collection {
  productId: string
  name: string
  instrument: InstrumentId
  sensor: string
  type: 'SCIENCE' | 'DIARY'
  granuleUs: number
  /** The packet types' names, by APID. */
  apids: Record<number, string>
}

const namesOf = (types: readonly { apid: number; name: string }[]): Record<number, string> =>
  Object.fromEntries(types.map(({ apid, name }) => [apid, name]))

/** NOAA-21 is built on another bus than the two before it, with other attitude telemetry. */
const FIRST_BUS_DIARY = { 0: 'CRITICAL', 8: 'ADCS_HKH', [DIARY_APID]: 'DIARY' }
const SECOND_BUS_DIARY = { [DIARY_APID]: 'DIARY', 30: 'ACS10HZ', 34: 'ACS1HZ', 37: 'ACS07SOH' }

export const DIARY: Collection = {
  productId: 'RNSCA',
  name: 'SPACECRAFT-DIARY-RDR',
  instrument: 'spacecraft',
  sensor: 'SPACECRAFT',
  type: 'DIARY',
  granuleUs: 20_000_000,
  apids: { ...FIRST_BUS_DIARY, ...SECOND_BUS_DIARY },
}

const science = (
  productId: string,
  name: string,
  instrument: InstrumentId,
  sensor: string,
  granuleUs: number,
  apids: Collection['apids'],
): Collection => ({ productId, name, instrument, sensor, type: 'SCIENCE', granuleUs, apids })

const VIIRS = science('RVIRS', 'VIIRS-SCIENCE-RDR', 'viirs', 'VIIRS', 85_350_000, {
  ...namesOf(BANDS),
  822: 'DNB_MGS',
  823: 'DNB_LGS',
  [CALIBRATION_APID]: 'CAL',
  [ENGINEERING_APID]: 'ENG',
  827: 'DNB_HGA',
  828: 'DNB_HGB',
})
/** JPSS-3 and JPSS-4 have shorter VIIRS granules, by the configuration of the `rdr` tool (github.com/bmflynn/rdr). */
const LATER_VIIRS: Collection = { ...VIIRS, granuleUs: 85_000_000 }
const WITH_LATER_VIIRS = ['j03', 'j04']

const COLLECTIONS: Collection[] = [
  DIARY,
  VIIRS,
  science('RATMS', 'ATMS-SCIENCE-RDR', 'atms', 'ATMS', 31_997_000, {
    [ATMS_APIDS.constants]: 'CAL',
    [ATMS_APIDS.science]: 'SCI',
    [ATMS_APIDS.warmLoads]: 'ENG_TEMP',
    [ATMS_APIDS.health]: 'ENG_HS',
  }),
  science('RCRIS', 'CRIS-SCIENCE-RDR', 'cris', 'CrIS', 31_997_000, {
    [CRIS_SCAN_APID]: 'EIGHT_S_SCI',
    [CRIS_ENGINEERING_APID]: 'ENG',
    ...namesOf(INTERFEROGRAMS),
  }),
  science('RONPS', 'OMPS-NPSCIENCE-RDR', 'omps', 'OMPS-NP', 37_405_000, OMPS_PROFILER),
  science('ROTCS', 'OMPS-TCSCIENCE-RDR', 'omps', 'OMPS-TC', 37_405_000, OMPS_TOTAL_COLUMN),
  science('ROLPS', 'OMPS-LPSCIENCE-RDR', 'omps', 'OMPS-LP', 37_437_000, OMPS_LIMB),
]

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

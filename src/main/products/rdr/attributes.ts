// The file name and HDF5 attributes of a raw data record (RDR), as RT-STPS gives them.
import type { Spacecraft } from '../../../shared/spacecraft'
import { isoTime, timeUsOfIet } from '../../ccsds/time'
import { type Collection, DIARY } from './collections'
import type { CommonRdr } from './common-rdr'
import { BASE_IET, type Granule } from './granule-index'

/** Text, a list of texts, or numbers. */
export type Attributes = Record<string, string | string[] | BigUint64Array | Int32Array | Float32Array>

/** What is the same throughout a file. */
export interface Provenance {
  spacecraft: Spacecraft
  createdUs: number
  orbit: number
}

const ORIGIN = 'hrds'
const DOMAIN = 'ops'
const VERSION = 'A1'

export const u64 = (...values: number[]): BigUint64Array => BigUint64Array.from(values, BigInt)
/** YYYYMMDD */
export const dateOf = (timeUs: number): string => isoTime(timeUs).slice(0, 10).replaceAll('-', '')
/** hhmmss.uuuuuuZ */
export const timeOf = (timeUs: number): string => isoTime(timeUs).slice(11).replaceAll(':', '')
const digitsOf = (timeUs: number, count: number): string => timeOf(timeUs).replace('.', '').slice(0, count)

function granuleId({ startIet }: Granule, spacecraft: Spacecraft): string {
  return spacecraft.shortName.toUpperCase() + String(Math.floor((startIet - BASE_IET) / 100_000)).padStart(12, '0')
}

export function rdrFileName(productId: string, science: Granule[], withDiary: boolean, from: Provenance): string {
  const startUs = timeUsOfIet(science[0].startIet)
  const endUs = timeUsOfIet(science[science.length - 1].endIet)
  return fileName(
    (withDiary ? [productId, DIARY.productId] : [productId]).sort().join('-'),
    startUs,
    endUs,
    from,
    DOMAIN,
  )
}

/** As the JPSS ground system names its records, raw or not. */
export function fileName(products: string, startUs: number, endUs: number, from: Provenance, domain: string): string {
  const fields = [
    products,
    from.spacecraft.shortName,
    `d${dateOf(startUs)}`,
    `t${digitsOf(startUs, 7)}`,
    `e${digitsOf(endUs, 7)}`,
    `b${String(from.orbit).padStart(5, '0')}`,
    `c${dateOf(from.createdUs)}${digitsOf(from.createdUs, 12)}`,
    ORIGIN,
    domain,
  ]
  return `${fields.join('_')}.h5`
}

export function fileAttributes({ spacecraft, createdUs }: Provenance): Attributes {
  return {
    Distributor: ORIGIN,
    Mission_Name: 'S-NPP/JPSS',
    N_Dataset_Source: ORIGIN,
    N_HDF_Creation_Date: dateOf(createdUs),
    N_HDF_Creation_Time: timeOf(createdUs),
    Platform_Short_Name: spacecraft.shortName.toUpperCase(),
  }
}

export function collectionAttributes({ sensor, name }: Collection): Attributes {
  return {
    Instrument_Short_Name: sensor,
    N_Collection_Short_Name: name,
    N_Dataset_Type_Tag: 'RDR',
    N_Processing_Domain: DOMAIN,
  }
}

export function aggregateAttributes(granules: Granule[], { spacecraft, orbit }: Provenance): Attributes {
  const first = granules[0]
  const last = granules[granules.length - 1]
  return {
    AggregateBeginningDate: dateOf(timeUsOfIet(first.startIet)),
    AggregateBeginningGranuleID: granuleId(first, spacecraft),
    AggregateBeginningOrbitNumber: u64(orbit),
    AggregateBeginningTime: timeOf(timeUsOfIet(first.startIet)),
    AggregateEndingDate: dateOf(timeUsOfIet(last.endIet)),
    AggregateEndingGranuleID: granuleId(last, spacecraft),
    AggregateEndingOrbitNumber: u64(orbit),
    AggregateEndingTime: timeOf(timeUsOfIet(last.endIet)),
    AggregateNumberGranules: u64(granules.length),
  }
}

export function granuleAttributes(collection: Collection, rdr: CommonRdr, from: Provenance): Attributes {
  const { startIet, endIet } = rdr.granule
  const id = granuleId(rdr.granule, from.spacecraft)
  const received = rdr.apids.filter(({ packets }) => packets > 0)
  return {
    Beginning_Date: dateOf(timeUsOfIet(startIet)),
    Beginning_Time: timeOf(timeUsOfIet(startIet)),
    Ending_Date: dateOf(timeUsOfIet(endIet)),
    Ending_Time: timeOf(timeUsOfIet(endIet)),
    N_Beginning_Orbit_Number: u64(from.orbit),
    N_Beginning_Time_IET: u64(startIet),
    N_Creation_Date: dateOf(from.createdUs),
    N_Creation_Time: timeOf(from.createdUs),
    N_Ending_Time_IET: u64(endIet),
    N_Granule_ID: id,
    N_Granule_Status: 'N/A',
    N_Granule_Version: VERSION,
    N_IDPS_Mode: DOMAIN,
    N_JPSS_Document_Ref: 'N/A',
    N_LEOA_Flag: 'Off',
    N_Packet_Type: received.map(({ name }) => name),
    N_Packet_Type_Count: u64(...received.map(({ packets }) => packets)),
    N_Percent_Missing_Data: Float32Array.of((100 * rdr.missing) / (rdr.missing + rdr.packets)),
    N_Reference_ID: `${collection.name}:${id}:${VERSION}`,
    N_Software_Version: 'HRD Station',
  }
}

// Which instrument each APID belongs to.
import type { InstrumentId } from '../../shared/products'

const RANGES: [first: number, last: number, InstrumentId][] = [
  [0, 139, 'spacecraft'],
  [140, 199, 'ceres'],
  [512, 543, 'atms'],
  [544, 649, 'omps'],
  [768, 899, 'viirs'],
  [1280, 1449, 'cris'],
]

/** The VCID that usually carries each instrument's science data. Reception never depends on it. */
export const USUAL_VCIDS: Record<InstrumentId, number> = {
  spacecraft: 0,
  atms: 1,
  cris: 6,
  omps: 11,
  viirs: 16,
  ceres: 24,
}

/** Housekeeping and diagnostics included. Null for an APID that no instrument is known to use. */
export function instrumentOf(apid: number): InstrumentId | null {
  return RANGES.find(([first, last]) => apid >= first && apid <= last)?.[2] ?? null
}

export const CERES_SCIENCE_APID = 149

export const OMPS_TOTAL_COLUMN = { 560: 'NTC', 592: 'NTC_RF', 608: 'NTC_RF_CMP', 616: 'NTC_CMP' }
export const OMPS_PROFILER = { 561: 'NP', 593: 'NP_RF', 609: 'NP_RF_CMP', 617: 'NP_CMP' }
export const OMPS_LIMB = {
  562: 'LP1',
  563: 'LP2',
  594: 'LP1_RF',
  595: 'LP2_RF',
  610: 'LP1_RF_CMP',
  611: 'LP2_RF_CMP',
  618: 'LP1_CMP',
  619: 'LP2_CMP',
}

export function isOmpsScience(apid: number): boolean {
  return apid in OMPS_TOTAL_COLUMN || apid in OMPS_PROFILER || apid in OMPS_LIMB
}

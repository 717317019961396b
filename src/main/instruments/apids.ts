// Which instrument each APID belongs to.
import { OMPS_LIMB, OMPS_PROFILER, OMPS_TOTAL_COLUMN } from '../../shared/instruments/omps'
import { byInstrument, INSTRUMENT_IDS, type InstrumentId, INSTRUMENTS } from '../../shared/instruments/registry'

export { CERES_SCIENCE_APID } from '../../shared/instruments/ceres'
export { OMPS_LIMB, OMPS_PROFILER, OMPS_TOTAL_COLUMN }

const RANGES = INSTRUMENT_IDS.map((id) => [...INSTRUMENTS[id].apidRange, id] as const)

/** The VCID that usually carries each instrument's science data. Reception never depends on it. */
export const USUAL_VCIDS = byInstrument(({ usualVcid }) => usualVcid)

/** Housekeeping and diagnostics included. Null for an APID that no instrument is known to use. */
export function instrumentOf(apid: number): InstrumentId | null {
  return RANGES.find(([first, last]) => apid >= first && apid <= last)?.[2] ?? null
}

export function isOmpsScience(apid: number): boolean {
  return apid in OMPS_TOTAL_COLUMN || apid in OMPS_PROFILER || apid in OMPS_LIMB
}

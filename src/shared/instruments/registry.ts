// The one list of the instruments. Counting, PDS names, RDRs, reports, the console and the simulator all follow it.
import { ATMS } from './atms'
import { CERES } from './ceres'
import { CRIS } from './cris'
import type { Instrument } from './instrument'
import { OMPS } from './omps'
import { SPACECRAFT_BUS } from './spacecraft-bus'
import { VIIRS } from './viirs'

/** In the order in which they are shown. The keys are stored in report.json, so they never change. */
export const INSTRUMENTS = {
  viirs: VIIRS,
  atms: ATMS,
  cris: CRIS,
  omps: OMPS,
  ceres: CERES,
  spacecraft: SPACECRAFT_BUS,
} satisfies Record<string, Instrument>

export type InstrumentId = keyof typeof INSTRUMENTS
export const INSTRUMENT_IDS = Object.keys(INSTRUMENTS) as readonly InstrumentId[]

/** A table with one value for each instrument. */
export function byInstrument<Value>(
  valueOf: (instrument: Instrument, id: InstrumentId) => Value,
): Record<InstrumentId, Value> {
  const entries = INSTRUMENT_IDS.map((id) => [id, valueOf(INSTRUMENTS[id], id)])
  return Object.fromEntries(entries) as Record<InstrumentId, Value>
}

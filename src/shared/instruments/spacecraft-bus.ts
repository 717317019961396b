// The spacecraft's own packets, which are counted like an instrument's: housekeeping, and the diary of its ephemeris
// and attitude.
import type { Instrument, RdrProduct } from './instrument'

export const DIARY_APID = 11

/** NOAA-21 is built on another bus than the two before it, with other attitude telemetry. */
export const FIRST_BUS_DIARY = { 0: 'CRITICAL', 8: 'ADCS_HKH', [DIARY_APID]: 'DIARY' }
export const SECOND_BUS_DIARY = { [DIARY_APID]: 'DIARY', 30: 'ACS10HZ', 34: 'ACS1HZ', 37: 'ACS07SOH' }

/** It gets no file of its own: its granules go into the file of each science RDR. */
export const DIARY_RDR: RdrProduct = {
  productId: 'RNSCA',
  name: 'SPACECRAFT-DIARY-RDR',
  sensor: 'SPACECRAFT',
  granuleUs: 20_000_000,
  apids: { ...FIRST_BUS_DIARY, ...SECOND_BUS_DIARY },
}

export const SPACECRAFT_BUS: Instrument = {
  label: 'Spacecraft',
  apidRange: [0, 139],
  usualVcid: 0,
  silenceUs: 2e6,
  scans: null,
  rdrs: [DIARY_RDR],
}

// CERES, the Clouds and the Earth's Radiant Energy System: its APIDs. It has no RDR.
import type { Instrument, NoiseStream } from './instrument'

export const CERES_SCIENCE_APID = 149

/** NOAA-21, with the other link, has no CERES. */
export const CERES_STREAM: NoiseStream = {
  link: 'jpss1',
  scanMs: 6600,
  packetBytes: 6994,
  packetsPerScan: { [CERES_SCIENCE_APID]: 1 },
}

export const CERES: Instrument = {
  label: 'CERES',
  apidRange: [140, 199],
  usualVcid: 24,
  silenceUs: 14e6,
  scans: { counter: 'packet-groups', apids: [CERES_SCIENCE_APID] },
  rdrs: [],
  simulated: [CERES_STREAM],
}

// OMPS, the Ozone Mapping and Profiler Suite: its APIDs and products. An exposure counts as a scan.
import type { Instrument } from './instrument'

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

const SCIENCE_APIDS = Object.keys({ ...OMPS_TOTAL_COLUMN, ...OMPS_PROFILER, ...OMPS_LIMB }).map(Number)
const LIMB_VCID = 12

export const OMPS_EXPOSURE = { scanMs: 7481, packetBytes: 1024 }

export const OMPS: Instrument = {
  label: 'OMPS',
  apidRange: [544, 649],
  usualVcid: 11,
  silenceUs: 75e6,
  scans: { counter: 'packet-groups', apids: SCIENCE_APIDS },
  rdrs: [
    { productId: 'RONPS', name: 'OMPS-NPSCIENCE-RDR', sensor: 'OMPS-NP', granuleUs: 37_405_000, apids: OMPS_PROFILER },
    {
      productId: 'ROTCS',
      name: 'OMPS-TCSCIENCE-RDR',
      sensor: 'OMPS-TC',
      granuleUs: 37_405_000,
      apids: OMPS_TOTAL_COLUMN,
    },
    { productId: 'ROLPS', name: 'OMPS-LPSCIENCE-RDR', sensor: 'OMPS-LP', granuleUs: 37_437_000, apids: OMPS_LIMB },
  ],
  simulated: [
    { ...OMPS_EXPOSURE, packetsPerScan: { 560: 32, 561: 4 } },
    { ...OMPS_EXPOSURE, vcid: LIMB_VCID, link: 'jpss2', packetsPerScan: { 562: 24, 563: 24 } },
  ],
}

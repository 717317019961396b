// VIIRS, the Visible Infrared Imaging Radiometer Suite: its APIDs and products.
import type { ViirsBandName } from '../imagery'
import type { Instrument } from './instrument'

// prettier-ignore
export const BAND_APIDS: Record<ViirsBandName, number> = {
  M04: 800, M05: 801, M03: 802, M02: 803, M01: 804, M06: 805, M07: 806, M09: 807, M10: 808, M08: 809, M11: 810,
  M13: 811, M12: 812, I04: 813, M16: 814, M15: 815, M14: 816, I05: 817, I01: 818, I02: 819, I03: 820, DNB: 821,
}
export const CALIBRATION_APID = 825
export const ENGINEERING_APID = 826

export const VIIRS: Instrument = {
  label: 'VIIRS',
  apidRange: [768, 899],
  usualVcid: 16,
  silenceUs: 4e6,
  scans: { counter: 'viirs' },
  jointDataSet: '0826VIIRSSCIENCEA',
  rdrs: [
    {
      productId: 'RVIRS',
      name: 'VIIRS-SCIENCE-RDR',
      sensor: 'VIIRS',
      granuleUs: 85_350_000,
      apids: {
        ...Object.fromEntries(Object.entries(BAND_APIDS).map(([name, apid]) => [apid, name])),
        822: 'DNB_MGS',
        823: 'DNB_LGS',
        [CALIBRATION_APID]: 'CAL',
        [ENGINEERING_APID]: 'ENG',
        827: 'DNB_HGA',
        828: 'DNB_HGB',
      },
    },
  ],
}

// ATMS, the Advanced Technology Microwave Sounder: its APIDs and products.
import type { Instrument } from './instrument'

export const ATMS_APIDS = { constants: 515, science: 528, warmLoads: 530, health: 531 } as const

export const ATMS: Instrument = {
  label: 'ATMS',
  apidRange: [512, 543],
  usualVcid: 1,
  silenceUs: 6e6,
  scans: { counter: 'atms' },
  jointDataSet: '0515ATMSSCIENCEAA',
  rdrs: [
    {
      productId: 'RATMS',
      name: 'ATMS-SCIENCE-RDR',
      sensor: 'ATMS',
      granuleUs: 31_997_000,
      apids: {
        [ATMS_APIDS.constants]: 'CAL',
        [ATMS_APIDS.science]: 'SCI',
        [ATMS_APIDS.warmLoads]: 'ENG_TEMP',
        [ATMS_APIDS.health]: 'ENG_HS',
      },
    },
  ],
}

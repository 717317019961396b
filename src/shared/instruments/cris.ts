// CrIS, the Cross-track Infrared Sounder: its APIDs and products. A science packet holds one interferogram, for one of
// three views, three bands and nine fields of view.
import type { Instrument } from './instrument'

export const CRIS_SCAN_US = 8e6
/** Once a scan. */
export const CRIS_SCAN_APID = 1289
/** Once in four minutes. */
export const CRIS_ENGINEERING_APID = 1290

const FIRST_APID = 1315
const VIEWS = [
  { letter: 'N', view: 'earth', perScan: 30 },
  { letter: 'S', view: 'space', perScan: 2 },
  { letter: 'C', view: 'target', perScan: 2 },
] as const
export const CRIS_BANDS = ['LW', 'MW', 'SW'] as const
export type CrisBand = (typeof CRIS_BANDS)[number]
const FIELDS_OF_VIEW = [1, 2, 3, 4, 5, 6, 7, 8, 9]

export interface Interferogram {
  apid: number
  /** As in an RDR. */
  name: string
  view: (typeof VIEWS)[number]['view']
  band: CrisBand
  /** From 1 to 9. */
  fieldOfView: number
  perScan: number
}

export const INTERFEROGRAMS: readonly Interferogram[] = VIEWS.flatMap(({ letter, view, perScan }) =>
  CRIS_BANDS.flatMap((band) =>
    FIELDS_OF_VIEW.map((fieldOfView) => ({ name: `${letter}${band}${fieldOfView}`, view, band, fieldOfView, perScan })),
  ),
).map((interferogram, i) => ({ apid: FIRST_APID + i, ...interferogram }))

export function interferogramOf(apid: number): Interferogram | null {
  return INTERFEROGRAMS[apid - FIRST_APID] ?? null
}

export const CRIS: Instrument = {
  label: 'CrIS',
  apidRange: [1280, 1449],
  usualVcid: 6,
  silenceUs: 16e6,
  scans: { counter: 'cris' },
  jointDataSet: '1289CRISSCIENCEAA',
  rdrs: [
    {
      productId: 'RCRIS',
      name: 'CRIS-SCIENCE-RDR',
      sensor: 'CrIS',
      granuleUs: 31_997_000,
      apids: {
        [CRIS_SCAN_APID]: 'EIGHT_S_SCI',
        [CRIS_ENGINEERING_APID]: 'ENG',
        ...Object.fromEntries(INTERFEROGRAMS.map(({ apid, name }) => [apid, name])),
      },
    },
  ],
}

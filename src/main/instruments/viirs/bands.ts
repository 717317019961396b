// The 22 bands of VIIRS, and how each is sent.
import type { ViirsBandName } from '../../../shared/imagery'
import { BAND_APIDS } from '../../../shared/instruments/viirs'

export { CALIBRATION_APID, ENGINEERING_APID } from '../../../shared/instruments/viirs'

export const ZONES = 6

export interface BandLayout {
  kind: 'single' | 'dual' | 'imaging' | 'day-night'
  detectors: number
  zoneSamples: Uint16Array
  /** Samples that the ground averages into one pixel, by zone. Other bands are aggregated on board. */
  aggregation: Uint8Array
  lineSamples: number
  /** Of the band's image. */
  width: number
  /** A band image holds counts times this, so that they fill 16 bits. */
  imageScale: number
}

export interface Band extends BandLayout {
  name: ViirsBandName
  apid: number
  wavelengthUm: number
  /** The band is sent as its difference from this one, which always comes earlier in a scan. */
  predictor: ViirsBandName | null
  /** A band that is not always sent at night is never counted as lost then. */
  sentAtNight: boolean
}

function layout(
  kind: BandLayout['kind'],
  detectors: number,
  imageScale: number,
  halfLine: number[],
  aggregation = [1, 1, 1, 1, 1, 1],
): BandLayout {
  const zoneSamples = Uint16Array.from([...halfLine, ...halfLine.toReversed()])
  const lineSamples = zoneSamples.reduce((sum, samples) => sum + samples)
  const width = zoneSamples.reduce((sum, samples, zone) => sum + samples / aggregation[zone], 0)
  return { kind, detectors, zoneSamples, aggregation: Uint8Array.from(aggregation), lineSamples, width, imageScale }
}

const SINGLE = layout('single', 16, 16, [640, 368, 592])
export const DUAL = layout('dual', 16, 8, [640, 736, 1776], [1, 2, 3, 3, 2, 1])
const IMAGING = layout('imaging', 32, 16, [1280, 736, 1184])
const DAY_NIGHT = layout('day-night', 16, 2, [784, 488, 760])

type Row = [ViirsBandName, wavelengthUm: number, BandLayout, 'day' | 'always', predictor?: ViirsBandName]
const TABLE: Row[] = [
  ['DNB', 0.7, DAY_NIGHT, 'always'],
  ['M04', 0.555, DUAL, 'day'],
  ['M05', 0.672, DUAL, 'day', 'M04'],
  ['M03', 0.488, DUAL, 'day', 'M04'],
  ['M02', 0.445, DUAL, 'day', 'M03'],
  ['M01', 0.412, DUAL, 'day', 'M02'],
  ['M06', 0.746, SINGLE, 'day'],
  ['M07', 0.865, DUAL, 'always'],
  ['M09', 1.378, SINGLE, 'day'],
  ['M10', 1.61, SINGLE, 'always'],
  ['M08', 1.24, SINGLE, 'always', 'M10'],
  ['M11', 2.25, SINGLE, 'day', 'M10'],
  ['M13', 4.05, DUAL, 'always'],
  ['M12', 3.7, SINGLE, 'always'],
  ['I04', 3.74, IMAGING, 'always', 'M12'],
  ['M16', 12.01, SINGLE, 'always'],
  ['M15', 10.76, SINGLE, 'always'],
  ['M14', 8.55, SINGLE, 'always', 'M15'],
  ['I05', 11.45, IMAGING, 'always', 'M15'],
  ['I01', 0.64, IMAGING, 'day'],
  ['I02', 0.865, IMAGING, 'day', 'I01'],
  ['I03', 1.61, IMAGING, 'day', 'I02'],
]

/** In the order in which a scan sends them. */
export const BANDS: readonly Band[] = TABLE.map(([name, wavelengthUm, sentAs, when, predictor = null]) => ({
  ...sentAs,
  name,
  apid: BAND_APIDS[name],
  wavelengthUm,
  predictor,
  sentAtNight: when === 'always',
}))

export const BAND = Object.fromEntries(BANDS.map((band) => [band.name, band])) as Record<ViirsBandName, Band>

export function bandOfApid(apid: number): Band | null {
  return BANDS.find((band) => band.apid === apid) ?? null
}

/** The band's predictors, the first sent first, and then the band. */
export function predictionChain(band: Band): Band[] {
  return band.predictor ? [...predictionChain(BAND[band.predictor]), band] : [band]
}

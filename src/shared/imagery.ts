// The types that describe VIIRS imagery: counts by band, the live picture's strips, and the pictures made at the end of
// a pass.

// prettier-ignore
export const VIIRS_BAND_NAMES = [
  'M01', 'M02', 'M03', 'M04', 'M05', 'M06', 'M07', 'M08', 'M09', 'M10', 'M11', 'M12', 'M13', 'M14', 'M15', 'M16',
  'I01', 'I02', 'I03', 'I04', 'I05', 'DNB',
] as const
export type ViirsBandName = (typeof VIIRS_BAND_NAMES)[number]

/** Why a band has no pixels. */
export type BandAbsence =
  /** A sunlight band, and every scan was in night mode. */
  | 'night'
  /** No packet of it came, although other bands did. */
  | 'not-broadcast'
  /** Its packets came, but they hold differences from a band that did not. */
  | 'predictor-absent'
  /** Its packets came, but none could be decoded or placed in time. */
  | 'undecodable'
  /** No packet of it came, and too little of VIIRS did to tell whether it is broadcast. */
  | 'not-received'

export interface BandCounts {
  band: ViirsBandName
  apid: number
  packets: number
  /** Scans with every line whole, and with only some. */
  scansComplete: number
  scansPartial: number
  /** Scans from the first of the pass to the last, less night scans for a sunlight band. 0 if it is not broadcast. */
  scansExpected: number
  /** Sixths of a line that failed their check word or could not be decompressed. */
  corruptZones: number
  /** Pixels decoded of those expected, from 0 to 100. Null when none are expected. */
  percentComplete: number | null
  /** Null when the band has pixels. `message` is a sentence for the operator. */
  absent: { reason: BandAbsence; message: string } | null
}

export interface ViirsCounts {
  /** Scans with every broadcast band whole, with only part of that, and with nothing at all. */
  scansComplete: number
  scansPartial: number
  scansLost: number
  /** Of the complete and partial scans, those in night mode. */
  nightScans: number
  /** Packets that are in no picture, because their scan's time is unknown or makes no sense. They stay in Level 0. */
  unplacedPackets: number
  /** All 22, in the order of VIIRS_BAND_NAMES. */
  bands: BandCounts[]
}

/** The live picture has square pixels of about 3 km. A 12-minute pass is about 1,600 rows. */
export const PREVIEW_WIDTH = 1024
export const PREVIEW_ROWS_PER_SCAN = 4

/** One scan of the live picture. A lost scan has no strip, so its rows stay empty. */
export interface PreviewStrip {
  /** The strip's first row, counted down from the start of the pass: a multiple of PREVIEW_ROWS_PER_SCAN. */
  row: number
  timeMs: number
  /** Rows run in time order. North is up as they are, or, if northbound, with the whole picture turned by 180°. */
  northbound: boolean
  /** What it shows, such as "True colour" or "Infrared". */
  title: string
  /** Base64 of PREVIEW_ROWS_PER_SCAN × PREVIEW_WIDTH pixels: red, green and blue, a byte each. */
  rgb: string
}

export type PictureKind = 'band' | 'composite' | 'map' | 'geotiff' | 'thumbnail'

/** `%` is reflectance. `counts` are given where a band could not be calibrated, and for the day-night band. */
export type ViirsUnit = 'K' | '%' | 'counts'

/** Every file and view that holds calibrated VIIRS values carries this. */
export const APPROXIMATE_NOTICE =
  "Approximate values from HRD Station, not a NOAA product. They have not been compared with NOAA's, and most of the " +
  'packet layouts behind them have not met real data. For science-grade data, give the RDRs to CSPP.'

/** What the greys of a picture of one band stand for. */
export interface ValueScale {
  unit: ViirsUnit
  /** The values at evenly spaced greys from black to white. They are not evenly spaced themselves, and may fall. */
  values: number[]
}

/** What VIIRS measured at one pixel of a picture. Positions and values are approximate. */
export interface ViirsReading {
  /** Null where the spacecraft's position is unknown. */
  place: { latDeg: number; lonDeg: number } | null
  /** One for each band of the picture. `value` is null where the sample is lost, saturated or unlit. */
  values: { band: ViirsBandName; value: number | null; unit: ViirsUnit }[]
}

export interface Picture {
  /** Within the pass folder, with forward slashes, such as `images/viirs/true-colour.png`. */
  path: string
  kind: PictureKind
  /** Such as "True colour" or "M04 (0.555 µm)". */
  title: string
  /** One or two sentences to show beneath it: the bands, any fallback, the orientation. */
  caption: string
  width: number
  height: number
  bands: ViirsBandName[]
  /** Band images hold raw counts and look dark. A viewer should show these two 16-bit values as black and white. */
  displayRange?: [number, number]
  /** Band images are in time order. If true, a viewer turns this one by 180° to put north up. */
  upsideDown?: boolean
  /**
   * For a band image, over `displayRange`; for grey infrared, over its 8 bits. Absent where greys are only counts.
   * Reflectance is for the sun's height in the middle of the pass.
   */
  valueScale?: ValueScale
}

export interface ImagerySummary {
  counts: ViirsCounts
  /** The best first: composites, maps, bands, then GeoTIFFs and the thumbnail. */
  pictures: Picture[]
  /** Where the positions for the maps came from. Null if there was none, and so no map. */
  geolocation: 'diary' | 'elements' | null
  /** The bands that have approximate physical values. Absent in a pass of release 1.0. */
  calibration?: { band: ViirsBandName; unit: 'K' | '%'; expectedError: string }[]
  /** What could not be made, and why, as sentences for the operator. */
  notes: string[]
}

/** For lists of passes: at most 320 pixels a side. It exists if the summary lists it. */
export const THUMBNAIL_PATH = 'images/thumbnail.png'

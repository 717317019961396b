// What the station and the console both know of the sounders' products: their files, their pictures, and the spectrum
// of one spot.
import type { Picture } from './imagery'
import type { CrisBand } from './instruments/cris'

export const SOUNDER_FOLDER = 'sounders'
export const SOUNDER_FILES = {
  cris: `${SOUNDER_FOLDER}/cris-approximate.nc`,
  atms: `${SOUNDER_FOLDER}/atms-approximate.nc`,
}
export const ATMS_KELVIN_FOLDER = 'images/atms/kelvin'
export const CRIS_IMAGE_FOLDER = 'images/cris'

/** The 16-bit pictures of temperature count in these steps. */
export const STEPS_PER_KELVIN = 100
/** In cm⁻¹: a channel between absorption lines, through which CrIS sees the surface or the cloud tops. */
export const WINDOW_WAVENUMBER = 900

/** The flags of CrIS's spectra, by their names in the file. */
export const SPECTRUM_QUALITY = {
  good: 0,
  not_received: 1,
  no_bit_trim_table: 2,
  no_calibration_views: 3,
  implausible: 4,
} as const

export interface CrisPicture extends Picture {
  /** Of a map: the centre of its equal-area projection, its top left corner, and the size of its pixels. */
  grid?: { latDeg: number; lonDeg: number; leftM: number; topM: number; pixelM: number }
}

export interface CrisSummary {
  /** The scans in the file. Lost ones are not. */
  scans: number
  /** The bands that have radiances. Of the others the file has counts, or nothing. */
  calibratedBands: CrisBand[]
  /** Within the pass folder. Null if no earth view came. */
  file: string | null
  pictures: CrisPicture[]
  /** What could not be calibrated or made, and why, as sentences for the operator. */
  notes: string[]
}

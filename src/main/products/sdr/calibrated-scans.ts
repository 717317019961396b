// Gives the scans of a finished pass in kelvin and reflectance, with each pixel's position.
import { viirs } from '../../../native/viirs'
import { BAND, type Band } from '../../instruments/viirs/bands'
import type { BandLevels } from '../../instruments/viirs/levels'
import { PixelGeolocation } from '../../instruments/viirs/pixel-geolocation'
import { LEAST_SOLAR_COSINE } from '../../instruments/viirs/radiometry'
import { StoredScans } from '../imagery/stored-scans'
import { levelsIn, type RecordedScan, type SwathRecord } from '../imagery/swath-record'

/** Its arrays are valid until the next scan is read, and those of `valuesOf` until its next call. */
export interface CalibratedScan {
  /** Of the pixels of this band, and of all others as fine. Null where the spacecraft's position is unknown. */
  geolocationOf(band: Band): PixelGeolocation | null
  /**
   * Kelvin, or reflectance as a fraction, in the order of a band image; NaN or infinite as `BandLevels` says. `deleted`
   * has a bit for each zone of a detector that bow-tie deletion removed. Null if the scan has no such values.
   */
  valuesOf(levels: BandLevels): { values: Float32Array; deleted: Uint8Array } | null
}

export class CalibratedScans {
  /** Those that could be calibrated. */
  readonly bands: BandLevels[]
  private readonly packets: StoredScans
  private readonly grids = { moderate: new PixelGeolocation(BAND.M15), imaging: new PixelGeolocation(BAND.I05) }
  private readonly plane = new Float32Array(BAND.I05.detectors * BAND.I05.width)

  constructor(
    readonly swath: SwathRecord,
    packetsPath: string,
  ) {
    this.bands = [...levelsIn(swath).values()].filter(({ unit }) => unit !== 'counts')
    this.packets = new StoredScans(packetsPath)
  }

  read(scan: RecordedScan, wanted: BandLevels[]): CalibratedScan {
    const decoded = this.packets.read(
      scan,
      wanted.map(({ band }) => band),
    )
    const located = new Set<PixelGeolocation>()
    const geolocationOf = ({ kind }: Band): PixelGeolocation | null => {
      if (!scan.state) return null
      const grid = kind === 'imaging' ? this.grids.imaging : this.grids.moderate
      if (!located.has(grid)) grid.locate(scan.state, scan.timeUs)
      located.add(grid)
      return grid
    }
    const valuesOf: CalibratedScan['valuesOf'] = (levels) => {
      const { band, unit } = levels
      const words = decoded.get(band)
      const cosines = unit === '%' && !scan.night ? geolocationOf(band)?.solarCosines : undefined
      if (!words || (unit === '%' && !cosines)) return null
      const values = this.plane.subarray(0, band.detectors * band.width)
      levels.rows(scan.slot, words.samples, values)
      if (cosines) viirs.divideBySun(values, cosines, LEAST_SOLAR_COSINE)
      return { values, deleted: words.deleted }
    }
    return { geolocationOf, valuesOf }
  }
}

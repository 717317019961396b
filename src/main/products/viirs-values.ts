// Reads the position and the values at a pixel of a finished pass's VIIRS pictures, for the viewer's cursor. The values
// are worked out from the packets as the SDRs' are, so they need no SDR file.
import { readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { least } from 'd3-array'
import { STRIP_ROWS } from '../../native/viirs'
import type { Picture, ViirsReading } from '../../shared/imagery'
import { PDS_FOLDER } from '../../shared/pass-folder'
import { BAND, type Band } from '../instruments/viirs/bands'
import type { BandScan } from '../instruments/viirs/decode'
import { ScanView, type Sight } from '../instruments/viirs/geolocation'
import { bowTieGrowth, detectorAngle, imageLine, SCAN_WIDTH_RADIANS } from '../instruments/viirs/geometry'
import type { BandLevels } from '../instruments/viirs/levels'
import { LEAST_SOLAR_COSINE } from '../instruments/viirs/radiometry'
import { sunDirection } from '../orbit/sun'
import { clamp, dot, RADIANS_PER_DEGREE, type Vector } from '../orbit/vector'
import { VIIRS_FOLDER } from './imagery/picture-list'
import { Projection } from './imagery/projection'
import { StoredScans, VIIRS_DATA_SET } from './imagery/stored-scans'
import { angleAcross, SWATH_WIDTH } from './imagery/swath'
import {
  levelsIn,
  readSwathRecord,
  type RecordedScan,
  SWATH_RECORD_PATH,
  type SwathRecord,
} from './imagery/swath-record'
import { isDataFile } from './pds/names'

/** A line of sight in one scan. */
type Look = Sight & { scan: RecordedScan }

/** How much of the scan's width along the track a band's detectors span. The day-night band's narrow off nadir. */
const spanOf = ({ kind }: Band, scanAngle: number): number => (kind === 'day-night' ? 1 / bowTieGrowth(scanAngle) : 1)

class StoredSwath {
  private readonly levels: Map<Band, BandLevels>

  constructor(
    private readonly record: SwathRecord,
    /** Null if the packets are gone, which leaves only positions. */
    private readonly packets: StoredScans | null,
  ) {
    this.levels = levelsIn(record)
  }

  read(picture: Picture, x: number, y: number): ViirsReading | null {
    const look = this.lookAt(picture, x, y)
    if (!look) return null
    const { scan, scanAngle, forwardAngle } = look
    const ground = scan.state && new ScanView(scan.state).ground(scanAngle, forwardAngle)
    const scans = this.packets?.read(
      scan,
      picture.bands.map((name) => BAND[name]),
    )
    const sun = ground && !scan.night ? dot(ground, sunDirection(scan.timeUs / 1000)) : 0
    const values = picture.bands.map((name) => {
      const [levels, bandScan] = [this.levels.get(BAND[name]), scans?.get(BAND[name])]
      const unit = levels?.unit ?? 'counts'
      const level = levels && bandScan ? this.levelAt(look, levels, bandScan) : NaN
      const value =
        unit === '%' ? (sun >= LEAST_SOLAR_COSINE ? (100 * level) / sun : NaN) : unit === 'K' ? level || NaN : level
      return { band: name, value: Number.isFinite(value) ? value : null, unit }
    })
    return { place: ground && placeOf(ground), values }
  }

  private lookAt({ kind, bands, width, height }: Picture, x: number, y: number): Look | null {
    if (!(x >= 0 && x < width && y >= 0 && y < height) || kind === 'thumbnail') return null
    const [column, row] = [Math.floor(x), Math.floor(y)]
    if (kind === 'band') return this.inBandImage(BAND[bands[0]], column, row)
    if (kind !== 'composite') return this.onMap(column, row)
    return this.record.northbound
      ? this.inComposite(width - 1 - column, height - 1 - row)
      : this.inComposite(column, row)
  }

  private scanIn(slot: number): RecordedScan | undefined {
    return this.record.scans.find((scan) => scan.slot === slot)
  }

  private inBandImage(band: Band, column: number, row: number): Look | null {
    const scan = this.scanIn(Math.floor(row / band.detectors))
    const scanAngle = imageLine(band, this.record.spacecraft).angleAt(column + 0.5)
    const forwardAngle = detectorAngle(band, band.detectors - 1 - (row % band.detectors)) * spanOf(band, scanAngle)
    return scan ? { scan, scanAngle, forwardAngle } : null
  }

  private inComposite(column: number, row: number): Look | null {
    const scan = this.scanIn(Math.floor(row / STRIP_ROWS))
    const scanAngle = angleAcross((column + 0.5) / SWATH_WIDTH)
    const forwardAngle = detectorAngle(BAND.M15, STRIP_ROWS - 1 - (row % STRIP_ROWS)) / bowTieGrowth(scanAngle)
    return scan ? { scan, scanAngle, forwardAngle } : null
  }

  /** Where scans overlap, the one whose middle is nearest. */
  private onMap(column: number, row: number): Look | null {
    const { map, scans } = this.record
    if (!map) return null
    const [eastM, northM] = [map.leftM + (column + 0.5) * map.pixelM, map.topM - (row + 0.5) * map.pixelM]
    const ground = new Projection(map.centre).unproject(eastM, northM)
    const looks = scans.flatMap((scan) => {
      const sight = scan.state && new ScanView(scan.state).anglesTo(ground)
      return sight ? [{ ...sight, scan }] : []
    })
    const look = least(looks, ({ forwardAngle }) => Math.abs(forwardAngle))
    // At nadir, scans can lie a little further apart than they are wide.
    const inScan = look && Math.abs(look.forwardAngle) < 0.55 * SCAN_WIDTH_RADIANS
    return inScan && Math.abs(look.scanAngle) <= angleAcross(0) ? look : null
  }

  private levelAt({ scan, scanAngle, forwardAngle }: Look, levels: BandLevels, { band, samples }: BandScan): number {
    const column = clamp(Math.floor(imageLine(band, this.record.spacecraft).positionOf(scanAngle)), 0, band.width - 1)
    const down = 0.5 + forwardAngle / (SCAN_WIDTH_RADIANS * spanOf(band, scanAngle))
    const plane = new Float32Array(band.detectors * band.width)
    levels.rows(scan.slot, samples, plane)
    return plane[clamp(Math.floor(down * band.detectors), 0, band.detectors - 1) * band.width + column]
  }
}

function placeOf([x, y, z]: Vector): ViirsReading['place'] {
  return { latDeg: Math.asin(z) / RADIANS_PER_DEGREE, lonDeg: Math.atan2(y, x) / RADIANS_PER_DEGREE }
}

async function openSwath(folder: string): Promise<StoredSwath> {
  const names = await readdir(join(folder, PDS_FOLDER)).catch(() => [])
  const name = names.find((found) => isDataFile(found) && found.includes(VIIRS_DATA_SET))
  return new StoredSwath(await readSwathRecord(folder), name ? new StoredScans(join(folder, PDS_FOLDER, name)) : null)
}

/** The pass last read, since a cursor asks many times a second. */
let opened: { key: string; swath: Promise<StoredSwath> } | null = null

/**
 * `picture` is as the report lists it, and `x` and `y` count pixels from the top left of its file, before any turning
 * by the viewer. Null beside the swath, and for a pass that has no record of its scans, as those of release 1.0.
 */
export async function readViirsPixel(
  passFolder: string,
  picture: Picture,
  x: number,
  y: number,
): Promise<ViirsReading | null> {
  // A further spacecraft's pictures and packets lie in a folder of its own.
  const folder = join(passFolder, picture.path.slice(0, Math.max(picture.path.lastIndexOf(VIIRS_FOLDER), 0)))
  const file = await stat(join(folder, SWATH_RECORD_PATH)).catch(() => null)
  if (!file) return null
  const key = `${folder} ${file.mtimeMs}`
  if (opened?.key !== key) opened = { key, swath: openSwath(folder) }
  const swath = await opened.swath.catch((cause: unknown) => {
    opened = null
    throw new Error(`${SWATH_RECORD_PATH} cannot be read. Run "hrd finish" on the pass to make it again.`, { cause })
  })
  return swath.read(picture, x, y)
}

// Writes the leading VIIRS quantities as float GeoTIFFs, on the grid of the pass's maps. One is in memory at a time.
import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { warpValues } from '../../../native/pictures'
import { STRIP_ROWS, viirs } from '../../../native/viirs'
import { APPROXIMATE_NOTICE, type ViirsBandName } from '../../../shared/imagery'
import type { BandLevels } from '../../instruments/viirs/levels'
import { expectedError } from '../../instruments/viirs/radiometry'
import { writeGeoTiff } from '../imagery/geotiff'
import { PassMap } from '../imagery/map'
import { driftPixels, joinEdges, type Strip, stripOf } from '../imagery/navigation'
import { VIIRS_FOLDER } from '../imagery/picture-list'
import { rectificationOf, STRIP_PIXELS, SWATH_WIDTH } from '../imagery/swath'
import type { CalibratedScans } from './calibrated-scans'

/** The infrared window and the band for fires and fog; red and near infrared, which together give vegetation indices. */
const MAPPED: ViirsBandName[] = ['M15', 'M12', 'M05', 'M07']

/** Returns whether any pixel has a value. */
function draw(pass: CalibratedScans, levels: BandLevels, map: PassMap, strips: Strip[], pixels: Float32Array): boolean {
  const { columns, growths } = rectificationOf(levels.band, levels.spacecraft)
  const strip = { width: SWATH_WIDTH, height: STRIP_ROWS, pixels: new Float32Array(STRIP_PIXELS) }
  const perUnit = levels.unit === '%' ? 100 : 1
  const least = levels.unit === 'K' ? 0 : -Infinity
  pixels.fill(NaN)
  for (const { slot, ties } of map.strips) {
    const index = strips.findIndex((candidate) => candidate.slot === slot)
    const values = pass.read(pass.swath.scans[index], [levels]).valuesOf(levels)?.values
    if (!values) continue
    // What is saturated, or too cold to measure, has no value.
    for (let at = 0; at < values.length; at++)
      values[at] = values[at] > least && values[at] < Infinity ? values[at] * perUnit : NaN
    viirs.rectify(values, columns, growths, driftPixels(strips[index]), strip.pixels)
    warpValues(strip, ties, { ...map.grid, pixels })
  }
  return pixels.some(Number.isFinite)
}

/** Yields the path of each file from the pass folder, once it is whole. */
export async function* writeFloatMaps(folder: string, pass: CalibratedScans): AsyncGenerator<string> {
  const strips = pass.swath.scans.map((scan) => stripOf(scan, scan.state))
  joinEdges(strips)
  const map = PassMap.of(strips)
  if (!map) return
  const { width, height } = map.grid
  const pixels = new Float32Array(width * height)
  for (const levels of pass.bands.filter(({ band }) => MAPPED.includes(band.name))) {
    if (!draw(pass, levels, map, strips, pixels)) continue
    const { band, spacecraft } = levels
    const [unit, quantity] =
      levels.unit === 'K' ? (['K', 'brightness temperature'] as const) : (['%', 'reflectance'] as const)
    const path = `${VIIRS_FOLDER}/${band.name}-${quantity.replace(' ', '-')}.tif`
    const description = `VIIRS ${band.name} ${quantity} in ${unit}. Expected error: ${expectedError(band, spacecraft)}. ${APPROXIMATE_NOTICE}`
    await mkdir(join(folder, VIIRS_FOLDER), { recursive: true })
    await writeGeoTiff(join(folder, path), { width, height, pixels, unit }, map.grid, description)
    yield path
  }
}

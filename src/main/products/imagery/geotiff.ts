// Writes a map as a deflated GeoTIFF of RGB or of floats (TIFF 6.0, OGC GeoTIFF 1.1). The writers on npm store pixels uncompressed.
import { floatDifferences, type Raster, rowDifferences, type ValueRaster } from '../../../native/pictures'
import { replaceFile } from '../../system/atomic-file'
import { deflateWhole } from './deflate'
import type { MapGrid } from './map'

const STRIP_ROWS = 32
const HEADER_BYTES = 8
const ENTRY_BYTES = 12

export type QuantityMap = ValueRaster & { unit: 'K' | '%' }

/** Every platform that Node runs this on is little-endian, as the file says it is. */
type Field = [tag: number, values: string | Uint16Array | Uint32Array | Float64Array]
const short = (...values: number[]): Uint16Array => Uint16Array.from(values)
const long = (values: number[]): Uint32Array => Uint32Array.from(values)
const double = (...values: number[]): Float64Array => Float64Array.from(values)

function imageFields({ width, height, pixels }: Raster | ValueRaster, strips: Buffer[], description: string): Field[] {
  const floats = pixels instanceof Float32Array
  let end = HEADER_BYTES
  return [
    [256, long([width])],
    [257, long([height])],
    [258, floats ? short(32) : short(8, 8, 8)], // bits per sample
    [259, short(8)], // deflated
    [262, short(floats ? 1 : 2)], // grey or RGB
    [270, description.replace(/[^ -~]/g, '')],
    [273, long(strips.map((strip) => (end += strip.length) - strip.length))],
    [277, short(floats ? 1 : 3)], // samples per pixel
    [278, short(STRIP_ROWS)],
    [279, long(strips.map((strip) => strip.length))],
    [284, short(1)], // channels interleaved
    [317, short(floats ? 3 : 2)], // differences from the left, of a float's bytes or of whole samples
    [339, floats ? short(3) : short(1, 1, 1)], // floats or unsigned integers
  ]
}

function geoFields({ projection, leftM, topM, pixelM }: MapGrid): Field[] {
  const [userDefined, doubles] = [32767, 34736]
  const keys = [
    [1024, 0, 1, 1], // projected
    [1025, 0, 1, 1], // a pixel is an area
    [2048, 0, 1, 4326], // on WGS 84
    [3072, 0, 1, userDefined],
    [3074, 0, 1, userDefined],
    [3075, 0, 1, 10], // Lambert azimuthal equal-area
    [3076, 0, 1, 9001], // metres
    [3082, doubles, 1, 0], // false easting
    [3083, doubles, 1, 1], // false northing
    [3088, doubles, 1, 2], // centre longitude
    [3089, doubles, 1, 3], // centre latitude
  ]
  return [
    [33550, double(pixelM, pixelM, 0)],
    [33922, double(0, 0, 0, leftM, topM, 0)],
    [34735, short(1, 1, 0, keys.length, ...keys.flat())],
    [doubles, double(0, 0, projection.lonDeg, projection.latDeg)],
  ]
}

/** The directory that stands at `position`, and after it the values too long for their entries. */
function directory(fields: Field[], position: number): Buffer[] {
  const entries = Buffer.alloc(2 + fields.length * ENTRY_BYTES + 4)
  const parts = [entries]
  let end = position + entries.length
  entries.writeUInt16LE(fields.length)
  fields.forEach(([tag, values], index) => {
    const text = typeof values === 'string'
    const bytes = text ? Buffer.from(`${values}\0`) : Buffer.from(values.buffer)
    const entry = entries.subarray(2 + index * ENTRY_BYTES)
    entry.writeUInt16LE(tag)
    entry.writeUInt16LE(text ? 2 : values instanceof Uint16Array ? 3 : values instanceof Uint32Array ? 4 : 12, 2)
    entry.writeUInt32LE(text ? bytes.length : values.length, 4)
    if (bytes.length <= 4) return bytes.copy(entry, 8)
    entry.writeUInt32LE(end, 8)
    parts.push(Buffer.concat([bytes], even(bytes.length)))
    end += even(bytes.length)
  })
  return parts
}

const even = (count: number): number => count + (count % 2)

/** GDAL's own tags: the value for "no data", and a float's unit. */
function gdalFields(map: Raster | QuantityMap): Field[] {
  if (!('unit' in map)) return [[42113, '0']]
  const unit = `<Item name="UNITTYPE" sample="0" role="unittype">${map.unit}</Item>`
  return [
    [42112, `<GDALMetadata>${unit}</GDALMetadata>`],
    [42113, 'nan'],
  ]
}

function stripAt(map: Raster | QuantityMap, row: number): Uint8Array {
  const rowSamples = map.pixels.length / map.height
  const span = [row * rowSamples, (row + STRIP_ROWS) * rowSamples]
  if ('unit' in map) return floatDifferences(map.pixels.subarray(...span), map.width)
  return rowDifferences(map.pixels.subarray(...span), map, 'tiff')
}

export async function writeGeoTiff(
  path: string,
  map: Raster | QuantityMap,
  grid: MapGrid,
  description: string,
): Promise<void> {
  const strips: Buffer[] = []
  for (let row = 0; row < map.height; row += STRIP_ROWS) {
    const deflated = await deflateWhole(stripAt(map, row))
    // The copy frees the deflater's larger buffer.
    strips.push(Buffer.from(deflated))
  }
  const stripsEnd = strips.reduce((sum, strip) => sum + strip.length, HEADER_BYTES)
  const header = Buffer.from('II*\0\0\0\0\0')
  header.writeUInt32LE(even(stripsEnd), 4)
  const fields = [...imageFields(map, strips, description), ...geoFields(grid), ...gdalFields(map)]
  await replaceFile(path, [header, ...strips, Buffer.alloc(stripsEnd % 2), ...directory(fields, even(stripsEnd))])
}

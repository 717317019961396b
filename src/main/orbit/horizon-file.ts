// Reads a horizon profile: a text file with rows of azimuth and elevation in degrees.
import { MAX_HORIZON_POINTS, type HorizonPoint } from '../../shared/orbit'
import { InputError } from '../system/errors'
import { delimiterOf, parseDecimal, splitRow } from '../system/delimited-text'
import { checkSize, decodeText, readSmallFile } from '../system/text'
import { quote } from './files/file-contents'

export const MAX_HORIZON_FILE_BYTES = 2 ** 20

interface Columns {
  azimuth: number
  elevation: number
  count: number
}

function cellsOf(line: string): string[] {
  const delimiter = delimiterOf(line)
  const words = line.split(/ +/)
  const spaced =
    !line.includes(',') || (words.length > 1 && words.every((word) => degreesOf(word) !== null && !word.endsWith(',')))
  return delimiter === ',' && spaced ? words : splitRow(line, delimiter)
}

const degreesOf = (cell: string): number | null => parseDecimal(cell.replace(/ ?(°|deg)$/i, ''))

function headerOf(cells: string[]): Columns | null {
  const names = cells.filter((cell) => !/^[([].*[)\]]$/.test(cell))
  const azimuth = names.findIndex((name) => /^(az|bearing)/i.test(name))
  const elevation = names.findIndex((name) => /^(el|alt|horizon|mask)/i.test(name))
  return azimuth >= 0 && elevation >= 0 ? { azimuth, elevation, count: names.findLastIndex(Boolean) + 1 } : null
}

function checkCoverage(name: string, points: HorizonPoint[]): void {
  if (points.length === 0) throw new InputError(`${name} has no rows of azimuth and elevation, such as "90, 7.5".`)
  if (points.length > MAX_HORIZON_POINTS) {
    throw new InputError(`${name} has ${points.length} points; the limit is ${MAX_HORIZON_POINTS}. Use a coarser step.`)
  }
  // This also catches radians, a single column with decimal commas, and most swapped columns.
  const azimuths = points.map((point) => point.azimuthDeg)
  const gap = azimuths.findIndex((azimuth, at) => (azimuths[at + 1] ?? azimuths[0] + 360) - azimuth > 180)
  if (gap < 0) return
  throw new InputError(
    `${name} says nothing of the horizon from azimuth ${azimuths[gap]}° round to ${azimuths[gap + 1] ?? azimuths[0]}°. ` +
      'Give points all round, in degrees, with elevation 0 where it is clear.',
  )
}

/** In order of azimuth. A title, a header row and comments may stand among the rows. */
export function parseHorizon(name: string, bytes: Uint8Array): HorizonPoint[] {
  checkSize(name, bytes.length, MAX_HORIZON_FILE_BYTES)
  const points: HorizonPoint[] = []
  let columns: Columns = { azimuth: 0, elevation: 1, count: 2 }
  for (const [index, raw] of decodeText(bytes).split('\n').entries()) {
    const refuse = (cause: string): InputError => new InputError(`${name}, line ${index + 1}: ${cause}.`)
    const line = raw.split('#', 1)[0].trimEnd().replace(/^ +/, '')
    const cells = line ? cellsOf(line) : []
    if (!cells.some(Boolean)) continue
    const header = headerOf(cells)
    if (header) columns = header
    const values = cells.map(degreesOf)
    const isTitle = points.length === 0 && (values[0] === null || Math.abs(values[0]) > 360)
    const [azimuthDeg = null, elevationDeg = null] = [values[columns.azimuth], values[columns.elevation]]
    if (azimuthDeg === null || elevationDeg === null) {
      if (header || (isTitle && elevationDeg === null)) continue
      throw refuse(`${quote(line)} is not an azimuth and an elevation. Mend it, or put # before it`)
    }
    if (values.slice(columns.count).some((value) => value !== null)) {
      throw refuse(`${quote(line)} has more numbers than columns. With decimal commas, separate columns by semicolons`)
    }
    if (azimuthDeg < 0 || azimuthDeg > 360)
      throw refuse(`azimuth ${azimuthDeg} is not from 0 to 360, clockwise from north`)
    if (Math.abs(elevationDeg) > 90) throw refuse(`elevation ${elevationDeg} is beyond 90°. Put azimuth first`)
    points.push({ azimuthDeg, elevationDeg })
  }
  points.sort((a, b) => a.azimuthDeg - b.azimuthDeg)
  checkCoverage(name, points)
  return points
}

export async function readHorizon(path: string): Promise<HorizonPoint[]> {
  return parseHorizon(path, await readSmallFile(path, MAX_HORIZON_FILE_BYTES))
}

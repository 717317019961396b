// A horizon profile as people and pandas write it: rows of azimuth and elevation, perhaps among other named columns.
import { delimiterOf, parseDecimal, splitRow, withoutComment } from '../../system/delimited-text'
import { quote } from '../files/file-contents'
import { MaskError, type MaskRow } from './mask-row'

interface Columns {
  azimuth: number
  elevation: number
  /** Up to the last that has a name. */
  count: number
  /** Whether the header has cells without a name after those. */
  endsUnnamed: boolean
}

export function cellsOf(line: string): string[] {
  const delimiter = delimiterOf(line)
  const words = line.split(/ +/)
  const spaced =
    !line.includes(',') || (words.length > 1 && words.every((word) => degreesOf(word) !== null && !word.endsWith(',')))
  return delimiter === ',' && spaced ? words : splitRow(line, delimiter)
}

const degreesOf = (cell: string): number | null => parseDecimal(cell.replace(/ ?(°|deg)$/i, ''))

const AZIMUTH_NAME = /^((horizon|mask)[ _.-]?)?(az|bearing)/i
/** The plainer name first, since a table may have a column "horizon_distance" as well. */
const ELEVATION_NAMES = [/^((horizon|mask)[ _.-]?)?(el|alt)/i, /^(horizon|mask)/i]

function headerOf(cells: string[]): Columns | null {
  const names = cells.filter((cell) => !/^[([].*[)\]]$/.test(cell))
  const azimuth = names.findIndex((name) => AZIMUTH_NAME.test(name))
  const elevation = ELEVATION_NAMES.map((pattern) =>
    names.findIndex((name, at) => at !== azimuth && pattern.test(name)),
  ).find((at) => at >= 0)
  if (azimuth < 0 || elevation === undefined) return null
  return { azimuth, elevation, count: names.findLastIndex(Boolean) + 1, endsUnnamed: !names.at(-1) }
}

/** A title, a header row and comments may stand among the rows. */
export function* tableRows(text: string): Generator<MaskRow> {
  let columns: Columns = { azimuth: 0, elevation: 1, count: 2, endsUnnamed: false }
  let rowCount = 0
  for (const [index, raw] of text.split('\n').entries()) {
    const line = withoutComment(raw).trimEnd().replace(/^ +/, '')
    const refuse = (cause: string): MaskError => new MaskError(index + 1, `${quote(line)} ${cause}`)
    const cells = line ? cellsOf(line) : []
    if (!cells.some(Boolean)) continue
    const header = headerOf(cells)
    if (header) columns = header
    const values = cells.map(degreesOf)
    const isTitle = rowCount === 0 && (values[0] === null || Math.abs(values[0]) > 360)
    const [azimuthDeg = null, elevationDeg = null] = [values[columns.azimuth], values[columns.elevation]]
    if (azimuthDeg === null || elevationDeg === null) {
      if (header || (isTitle && elevationDeg === null)) continue
      throw refuse('is not an azimuth and an elevation. Mend it, or put # before it')
    }
    // An index column has no name, and counts the rows from 0 or from 1.
    const isIndex = (value: number): boolean => columns.endsUnnamed && [rowCount, rowCount + 1].includes(value)
    if (values.slice(columns.count).some((value) => value !== null && !isIndex(value))) {
      throw refuse('has more numbers than columns. With decimal commas, separate columns by semicolons')
    }
    rowCount++
    yield { line: index + 1, azimuthDeg, elevationDeg }
  }
}

// Reads the horizon profile of PVGIS, the European Commission's solar calculator, as CSV or JSON. Its azimuth "A" counts
// from south, west positive; "H_hor" is the elevation.
import { z } from 'zod'
import { parseDecimal, withoutComment } from '../../system/delimited-text'
import { quote } from '../files/file-contents'
import { MaskError, type MaskRow } from './mask-row'
import { cellsOf } from './table'

const jsonSchema = z.object({
  outputs: z.object({ horizon_profile: z.array(z.object({ A: z.number(), H_hor: z.number() })) }),
})
/** The lines below the table: what each column means, and the copyright. */
const LEGEND = /^"?([AH][\w()]{0,12}:|PVGIS)/i

const isJson = (text: string): boolean => /"horizon_profile"\s{0,9}:/.test(text)
const namesOf = (line: string): string[] => cellsOf(line.trimEnd()).map((name) => name.toUpperCase())
const isHeader = (line: string): boolean =>
  /H_hor/i.test(line) && ['A', 'H_HOR'].every((name) => namesOf(line).includes(name))

export const looksLikePvgis = (text: string): boolean => isJson(text) || text.split('\n', 100).some(isHeader)

function rowOf(line: number, fromSouthDeg: number, elevationDeg: number): MaskRow {
  if (Math.abs(fromSouthDeg) > 180) throw new MaskError(line, `A is ${fromSouthDeg}; PVGIS counts from -180 to 180`)
  return { line, azimuthDeg: fromSouthDeg + 180, elevationDeg }
}

function jsonRows(text: string): MaskRow[] {
  let content: unknown
  try {
    content = JSON.parse(text)
  } catch {
    throw new MaskError(1, 'this horizon profile of PVGIS is not valid JSON. Download it again')
  }
  const { data, error } = jsonSchema.safeParse(content)
  if (error) throw new MaskError(1, `${error.issues[0].path.join('.')} is missing or not as PVGIS writes it`)
  return data.outputs.horizon_profile.map(({ A, H_hor }) => rowOf(1, A, H_hor))
}

export function pvgisRows(text: string): MaskRow[] {
  if (isJson(text)) return jsonRows(text)
  const lines = text.split('\n')
  const start = lines.findIndex(isHeader)
  const names = namesOf(lines[start])
  const columns = [names.indexOf('A'), names.indexOf('H_HOR')]
  return lines.flatMap((line, index) => {
    if (index <= start || LEGEND.test(line) || isHeader(line)) return []
    const cells = cellsOf(withoutComment(line).trimEnd())
    if (!cells.some(Boolean)) return []
    const [fromSouthDeg, elevationDeg] = columns.map((column) => parseDecimal(cells[column] ?? ''))
    if (fromSouthDeg === null || elevationDeg === null || cells.slice(names.length).some(Boolean)) {
      throw new MaskError(index + 1, `${quote(line)} does not fit the columns A and H_hor`)
    }
    return [rowOf(index + 1, fromSouthDeg, elevationDeg)]
  })
}

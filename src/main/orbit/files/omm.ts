// Reads the CCSDS Orbit Mean-Elements Message (OMM, 502.0-B-3) from its fields, and parses its CSV form.
import { delimiterOf, splitRow, withoutComment } from '../../system/delimited-text'
import { Fields } from './fields'
import { OrbitRecordError, type OrbitFileContents } from './file-contents'
import { checkElements } from './plausible'
import { SpreadsheetDates } from './spreadsheet-dates'

export function takeOmm(
  fields: Fields,
  contents: OrbitFileContents,
  epochOf = (): number => fields.time('EPOCH'),
): void {
  const noradId = fields.jpssNoradId()
  if (noradId === null) {
    contents.otherSatellites++
    return
  }
  fields.expect('CENTER_NAME', /^EARTH$/, 'EARTH')
  fields.expect('REF_FRAME', /^TEME/, 'the frame TEME')
  fields.expect('TIME_SYSTEM', /^UTC$/, 'UTC')
  fields.expect('MEAN_ELEMENT_THEORY', /^(SGP\/)?SGP4$/, 'SGP4')
  fields.expect('EPHEMERIS_TYPE', /^(?!4$)/, 'SGP4, not SGP4-XP,')
  contents.add(
    checkElements({
      kind: 'elements',
      noradId,
      epochMs: epochOf(),
      meanMotionRevPerDay: fields.number('MEAN_MOTION'),
      eccentricity: fields.number('ECCENTRICITY'),
      inclinationDeg: fields.number('INCLINATION'),
      ascendingNodeDeg: fields.number('RA_OF_ASC_NODE'),
      argumentOfPerigeeDeg: fields.number('ARG_OF_PERICENTER'),
      meanAnomalyDeg: fields.number('MEAN_ANOMALY'),
      bstar: fields.number('BSTAR'),
    }),
  )
}

const isHeader = (line: string): boolean => /\bMEAN_MOTION\b/i.test(line) && /\bINCLINATION\b/i.test(line)

export const looksLikeOmmCsv = (text: string): boolean => text.split('\n', 100).some(isHeader)

export function readOmmCsv(text: string, contents: OrbitFileContents): void {
  const lines = text.split('\n')
  const start = lines.findIndex(isHeader)
  const delimiter = delimiterOf(lines[start])
  const header = splitRow(lines[start], delimiter)
  const keys = header.slice(0, header.findLastIndex(Boolean) + 1)
  const rowAt = (index: number): string[] =>
    index > start && !isHeader(lines[index]) && withoutComment(lines[index]).trim()
      ? splitRow(lines[index], delimiter)
      : []
  // Any row may tell day from month, that of another satellite too. They are searched only if a date needs it.
  const epochColumn = keys.findIndex((key) => key.toUpperCase() === 'EPOCH')
  const dates = new SpreadsheetDates(() => lines.map((_, index) => rowAt(index)[epochColumn] ?? ''))
  for (let index = start + 1; index < lines.length; index++) {
    const cells = rowAt(index)
    if (!cells.some(Boolean)) continue
    contents.attempt(index + 1, () => {
      if (cells.length < keys.length || cells.slice(keys.length).some(Boolean)) {
        throw new OrbitRecordError(`the row has ${cells.length} values where the header has ${keys.length}`)
      }
      const fields = Fields.of(Object.fromEntries(keys.map((key, column) => [key, cells[column]])))
      takeOmm(fields, contents, () => dates.time(fields, 'EPOCH'))
    })
  }
}

// Reads the CCSDS Orbit Mean-Elements Message (OMM, 502.0-B-3) from its fields, and parses its JSON and CSV forms.
import { delimiterOf, splitRow } from '../../system/delimited-text'
import { Fields } from './fields'
import { OrbitRecordError, type OrbitFileContents } from './file-contents'
import { checkElements } from './plausible'

export function takeOmm(fields: Fields, contents: OrbitFileContents): void {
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
      epochMs: fields.time('EPOCH'),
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

export const looksLikeOmmJson = (text: string): boolean => /"MEAN_MOTION"\s{0,9}:/i.test(text)

function parseObject(text: string): Fields {
  try {
    return Fields.of(JSON.parse(text))
  } catch {
    throw new OrbitRecordError('this record is not valid JSON')
  }
}

/** Each innermost object is parsed by itself, so that a broken one has a line number and costs no other. */
export function readOmmJson(text: string, contents: OrbitFileContents): void {
  let line = 1
  let open: { at: number; line: number } | null = null
  let inString = false
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (character === '\n') {
      line++
      inString = false
    } else if (inString && character === '\\') at++
    else if (character === '"') inString = !inString
    else if (!inString && character === '{') open = { at, line }
    else if (!inString && character === '}' && open) {
      const record = text.slice(open.at, at + 1)
      contents.attempt(open.line, () => takeOmm(parseObject(record), contents))
      open = null
    }
  }
  if (open) contents.complain(open.line, 'the file ends in the middle of this record')
}

const isHeader = (line: string): boolean => /\bMEAN_MOTION\b/i.test(line) && /\bINCLINATION\b/i.test(line)

export const looksLikeOmmCsv = (text: string): boolean => text.split('\n', 100).some(isHeader)

export function readOmmCsv(text: string, contents: OrbitFileContents): void {
  const lines = text.split('\n')
  const start = lines.findIndex(isHeader)
  const delimiter = delimiterOf(lines[start])
  const header = splitRow(lines[start], delimiter)
  const keys = header.slice(0, header.findLastIndex(Boolean) + 1)
  lines.forEach((line, index) => {
    const cells = index > start && !isHeader(line) && !line.startsWith('#') ? splitRow(line, delimiter) : []
    if (!cells.some(Boolean)) return
    contents.attempt(index + 1, () => {
      if (cells.length < keys.length || cells.slice(keys.length).some(Boolean)) {
        throw new OrbitRecordError(`the row has ${cells.length} values where the header has ${keys.length}`)
      }
      takeOmm(Fields.of(Object.fromEntries(keys.map((key, column) => [key, cells[column]]))), contents)
    })
  })
}

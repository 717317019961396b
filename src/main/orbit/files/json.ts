// Reads orbit records in JSON: OMMs, and the objects in which SatNOGS DB and others hold the two lines of a TLE.
import { Fields } from './fields'
import { OrbitRecordError, type OrbitFileContents } from './file-contents'
import { takeOmm } from './omm'
import { takeTle } from './tle'

/** The names of a TLE's lines, less their 1 or 2. */
const TLE_KEYS = ['TLE', 'TLE_LINE', 'LINE']
const KNOWN_KEY = new RegExp(String.raw`"(MEAN_MOTION|(${TLE_KEYS.join('|')})[12])"\s{0,9}:`, 'i')

export const looksLikeJson = (text: string): boolean => KNOWN_KEY.test(text)

function parseObject(text: string): Fields {
  try {
    return Fields.of(JSON.parse(text))
  } catch {
    throw new OrbitRecordError('this record is not valid JSON')
  }
}

function takeRecord(fields: Fields, number: number, contents: OrbitFileContents): void {
  const key = TLE_KEYS.find((name) => fields.has(`${name}1`) || fields.has(`${name}2`))
  if (!key || fields.has('MEAN_MOTION')) return takeOmm(fields, contents)
  takeTle({ number, text: fields.text(`${key}1`) }, { number, text: fields.text(`${key}2`) }, contents)
}

/** Each innermost object is parsed by itself, so that a broken one has a line number and costs no other. */
export function readJson(text: string, contents: OrbitFileContents): void {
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
      const [record, start] = [text.slice(open.at, at + 1), open.line]
      contents.attempt(start, () => takeRecord(parseObject(record), start, contents))
      open = null
    }
  }
  if (open) contents.complain(open.line, 'the file ends in the middle of this record')
}

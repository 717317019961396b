// Two-line elements, with or without name lines. Fields are found by their shape rather than their column, since
// mail and web pages squeeze the spaces; the checksum does not count those.
import type { Elements } from '../../../shared/orbit'
import { spacecraftByNorad } from '../../../shared/spacecraft'
import { DAY_MS } from '../earth'
import { readAlpha5 } from './alpha5'
import { OrbitRecordError, quote, type OrbitFileContents } from './file-contents'
import { checkElements } from './plausible'

const START = /^([12]) {1,5}([A-Z]?\d{1,9})[UCS]? +\d/
const FIRST =
  /^1 +\w+ +(?:\d{5}[A-Z]{0,3} +)?(\d\d)([ \d]{0,2}\d\.\d{8}) +[+-]?0?\.\d{8} +[+-]?\d{5}[+ -]\d +([+-]?)(\d{5})([+ -]\d) +(\d) +\d+$/
const ANGLE = String.raw`(\d{1,3}\.\d{4})`
const SECOND = new RegExp(
  String.raw`^2 +\w+ +${ANGLE} +${ANGLE} +(\d{7}) +${ANGLE} +${ANGLE} +(\d\d?\.\d{8})[ \d]{0,5}\d$`,
)
const LINE_LENGTH = 69
/** A line with every decimal point in its column, and nothing in column 69, where the checksum would be. */
const WITHOUT_CHECKSUM = /^(1 .{21}\..{10}\..{26} \d .{4}|2 .{9}\..{8}\..{16}\..{8}\..{7}\..{13})$/
const SGP4_XP = '4'

/** A piece of the file, and the number of the line that it stands on. */
export interface NumberedText {
  number: number
  text: string
}

interface Line extends NumberedText {
  catalogue: string
}

export const looksLikeTle = (text: string): boolean =>
  /^[ \t]{0,16}[12] {1,5}[A-Z]?\d{1,9}[UCS]? +\d[^\n]{20}/m.test(text)

const noradIdOf = ({ catalogue }: Line): number => readAlpha5(catalogue) ?? Number(catalogue)

function checkSum({ number, text }: Line): void {
  if (WITHOUT_CHECKSUM.test(text)) return
  let sum = 0
  for (const character of text.slice(0, -1)) sum += character === '-' ? 1 : Number(character) || 0
  if (String(sum % 10) === text.at(-1)) return
  const cause = `the checksum is ${text.at(-1)} but the line sums to ${sum % 10}`
  throw new OrbitRecordError(`${cause}, so it is damaged or cut short`, number)
}

function fieldsOf(line: Line, layout: RegExp): string[] {
  const match = line.text.length < 2 * LINE_LENGTH && layout.exec(line.text)
  if (!match) {
    const size =
      line.text.length === LINE_LENGTH ? '' : ` (${line.text.length} characters, where ${LINE_LENGTH} are usual)`
    throw new OrbitRecordError(`this is not laid out as line ${line.text[0]} of a TLE${size}`, line.number)
  }
  checkSum(line)
  return match.slice(1)
}

function elementsOf(first: Line, second: Line): Elements {
  const [year, day, sign, mantissa, exponent, type] = fieldsOf(first, FIRST)
  const [inclination, node, eccentricity, perigee, anomaly, meanMotion] = fieldsOf(second, SECOND)
  if (type === SGP4_XP) throw new OrbitRecordError('these are SGP4-XP elements; get the ordinary SGP4 ones')
  if (!(Number(day) >= 1 && Number(day) < 367)) throw new OrbitRecordError(`the epoch is on day ${day} of the year`)
  return checkElements({
    kind: 'elements',
    noradId: noradIdOf(first),
    epochMs: Date.UTC(Number(year) + (Number(year) < 57 ? 2000 : 1900), 0, 0) + Number(day) * DAY_MS,
    meanMotionRevPerDay: Number(meanMotion),
    eccentricity: Number(`0.${eccentricity}`),
    inclinationDeg: Number(inclination),
    ascendingNodeDeg: Number(node),
    argumentOfPerigeeDeg: Number(perigee),
    meanAnomalyDeg: Number(anomaly),
    bstar: Number(`${sign}0.${mantissa}e${exponent.trim()}`),
  })
}

function takePair(first: Line, second: Line, contents: OrbitFileContents): void {
  if (first.catalogue !== second.catalogue) {
    throw new OrbitRecordError(`line 1 is of satellite ${first.catalogue} and line 2 of ${second.catalogue}`)
  }
  if (Number.isNaN(noradIdOf(first))) throw new OrbitRecordError(`${quote(first.catalogue)} is not a catalogue number`)
  if (spacecraftByNorad(noradIdOf(first))) contents.add(elementsOf(first, second))
  else contents.otherSatellites++
}

/** Null if the text does not begin as a line of a TLE. */
function lineOf({ number, text }: NumberedText): Line | null {
  const trimmed = text.replaceAll('\t', ' ').trim()
  const start = START.exec(trimmed)
  return start && { number, text: trimmed, catalogue: start[2] }
}

/** Takes the two lines from a form that stores them under names. */
export function takeTle(first: NumberedText, second: NumberedText, contents: OrbitFileContents): void {
  const [one, two] = [first, second].map((given, at) => {
    const line = lineOf(given)
    if (line?.text[0] === String(at + 1)) return line
    throw new OrbitRecordError(`${quote(given.text)} is not line ${at + 1} of a TLE`, given.number)
  })
  takePair(one, two, contents)
}

export function readTle(text: string, contents: OrbitFileContents): void {
  const lacksSecond = ({ number, catalogue }: Line): void =>
    contents.complain(number, `line 1 of satellite ${catalogue} has no line 2 after it`)
  let first: Line | null = null
  for (const [index, raw] of text.split('\n').entries()) {
    const line = lineOf({ number: index + 1, text: raw })
    if (!line) continue
    const waiting = first
    first = line.text[0] === '1' ? line : null
    if (first && waiting) lacksSecond(waiting)
    else if (waiting) contents.attempt(waiting.number, () => takePair(waiting, line, contents))
    else if (!first) contents.complain(line.number, `line 2 of satellite ${line.catalogue} has no line 1 before it`)
  }
  if (first) lacksSecond(first)
}

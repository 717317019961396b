// Reads the ephemeris file of Ansys STK (.e): keywords, then rows that begin with the seconds since an epoch.
import { parseDecimal } from '../../system/delimited-text'
import { leapSecondsAtUtc, utcOfTai } from '../../system/leap-seconds'
import type { Vector } from '../vector'
import { EphemerisSegment } from './ephemeris-segment'
import { Fields } from './fields'
import { OrbitRecordError, quote, type OrbitFileContents } from './file-contents'
import { frameNamed } from './frames'
import { checkPosition } from './plausible'
import { SpreadsheetDates } from './spreadsheet-dates'
import { hasStkBlock, stkLines, type StkLine } from './stk-lines'
import { withVelocities, type TimedPosition } from './velocities'

/** The keyword before the rows, and how many numbers each row has. */
const TABLES = new Map([
  ['EPHEMERISTIMEPOS', 4],
  ['EPHEMERISTIMEPOSVEL', 7],
  ['EPHEMERISTIMEPOSVELACC', 10],
])
const UNITS_PER_KM = new Map([
  ['METERS', 1000],
  ['KILOMETERS', 1],
])
const AFTER_THE_ROWS = /^(END |BEGIN |COVARIANCE|STATEERRORTRANSITION)/
const COUNT_KEY = 'NUMBEROFEPHEMERISPOINTS'

export const looksLikeStkEphemeris = (text: string): boolean => hasStkBlock(text, 'Ephemeris')

/** Makes the function that gives a row's time in UTC and its vectors in km. */
function rowReader(header: Fields, columns: number): (line: StkLine) => { timeMs: number; vectors: Vector[] } {
  header.expect('CENTRALBODY', /^EARTH$/, 'an orbit around Earth')
  header.expect('TIMEFORMAT', /^EPSEC$/, 'EpSec')
  const unitsPerKm = header.has('DISTANCEUNIT') ? UNITS_PER_KM.get(header.text('DISTANCEUNIT').toUpperCase()) : 1000
  if (!unitsPerKm) throw header.fault('DISTANCEUNIT', 'but only Meters and Kilometers are read')
  const epochMs = new SpreadsheetDates(() => []).time(header, 'SCENARIOEPOCH')
  // The rows count elapsed seconds, so a leap second is among them.
  const epochTaiMs = epochMs + 1000 * leapSecondsAtUtc(epochMs)
  return ({ words }) => {
    if (words.length !== columns) throw new OrbitRecordError(`a row needs a time and ${columns - 1} numbers`)
    const [seconds, ...values] = words.map((word) => {
      const value = parseDecimal(word)
      if (value === null) throw new OrbitRecordError(`${quote(word)} is not a number`)
      return value
    })
    const vectorAt = (at: number): Vector => [
      values[at] / unitsPerKm,
      values[at + 1] / unitsPerKm,
      values[at + 2] / unitsPerKm,
    ]
    return { timeMs: utcOfTai(epochTaiMs + 1000 * seconds), vectors: (columns > 4 ? [0, 3] : [0]).map(vectorAt) }
  }
}

/** Reads the rows that follow the keyword `table`. */
function readTable(
  header: Fields,
  table: StkLine,
  lines: Iterable<StkLine>,
  noradId: number,
  contents: OrbitFileContents,
): void {
  const columns = TABLES.get(table.phrase)
  if (!columns) {
    throw new OrbitRecordError(
      `the table is ${quote(table.words.join(' '))}, but only EphemerisTimePos, …PosVel and …PosVelAcc are read`,
    )
  }
  const frame = frameNamed(header.text('COORDINATESYSTEM'))
  if (!frame) {
    throw header.fault('COORDINATESYSTEM', 'an unknown frame; Fixed, J2000, ICRF, TrueOfDate and TEMEOfDate are read')
  }
  const read = rowReader(header, columns)
  const statedCount = header.has(COUNT_KEY) ? header.number(COUNT_KEY) : 0
  const times = { createdMs: null, fromMs: -Infinity, toMs: Infinity, statedEndMs: null }
  const segment = new EphemerisSegment(noradId, frame, times, table.number, contents)
  const positions: (TimedPosition & { line: number })[] = []
  let count = 0
  for (const line of lines) {
    if (AFTER_THE_ROWS.test(line.phrase)) break
    count++
    contents.attempt(line.number, () => {
      const { timeMs, vectors } = read(line)
      const [positionKm, velocityKmPerS] = vectors
      if (velocityKmPerS) return segment.add(line.number, () => ({ timeMs, positionKm, velocityKmPerS }))
      checkPosition(positionKm, timeMs)
      positions.push({ timeMs, positionKm, line: line.number })
    })
  }
  for (const { line, velocityKmPerS, ...position } of withVelocities(positions)) {
    if (velocityKmPerS) segment.add(line, () => ({ ...position, velocityKmPerS }))
    else contents.complain(line, 'too few positions stand near this one to give its velocity')
  }
  segment.close()
  if (count < statedCount) {
    contents.complain(table.number, `${count} of ${statedCount} points follow; the file may be cut short`)
  }
}

export function readStkEphemeris(text: string, contents: OrbitFileContents, satellite: () => number): void {
  const noradId = satellite()
  const lines = stkLines(text)
  // Leaving a loop over `rest` does not end the generator, so the next loop goes on from there.
  const rest = { [Symbol.iterator]: () => ({ next: () => lines.next() }) }
  let header: Fields | null = null
  let start = 0
  for (const line of rest) {
    const { number, words, phrase } = line
    if (phrase === 'BEGIN EPHEMERIS') {
      header = new Fields()
      start = number
    } else if (header && /^EPHEMERIS\w*TIME\w*POS/.test(phrase)) {
      const described = header
      contents.attempt(number, () => readTable(described, line, rest, noradId, contents))
      header = null
    } else header?.set(words[0], words.slice(1).join(' '), () => number)
  }
  if (header) contents.complain(start, 'no table such as EphemerisTimePosVel follows')
}

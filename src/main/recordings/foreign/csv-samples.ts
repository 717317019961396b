// Reads samples written as text, one a line, as bladeRF-cli writes them and as a spreadsheet saves them again.
import { StringDecoder } from 'node:string_decoder'
import { InputError } from '../../system/errors'
import type { Layer } from '../container'
import { plain, type Encoding } from '../encodings'
import { LIMITS, refuseOver } from '../limits'

export interface CsvLayout {
  encoding: Encoding
  separator: RegExp
  /** Whether a comma or a dot before three digits groups thousands, and is no decimal mark. */
  grouped: boolean
  /** The column of I. Q is the next. */
  column: number
  columns: number
}

const SEPARATORS = [/;/, /\t/, /\|/, /,(?=(?:[^"]*"[^"]*")*[^"]*$)/, /(?<=\S) +(?=\S)/]
const LINE_END = /\r\n|\r|\n/
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,]\d{3})+$/
/** A negative number in brackets, or with its sign after it. */
const ACCOUNTANTS_MINUS = /^\(([\d.,]+)\)$|^([\d.,]+)-$/
const FEWEST_ROWS = 64
const LOOKED_AT_BYTES = 1 << 16
/** The line as bladeRF-cli writes it. */
const PLAIN_LINE = /^(-?\d{1,5}), ?(-?\d{1,5})$/

/** Decodes UTF-8, or UTF-16 of either byte order, piece by piece. */
function textDecoder(): (bytes: Uint8Array) => string {
  let decode: ((bytes: Uint8Array) => string) | null = null
  return (bytes) => {
    if (!decode && bytes.length < 2) return Buffer.from(bytes).toString('latin1')
    if (!decode) {
      const [first, second] = bytes
      const utf16 = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : null
      const [wide, narrow] = [new TextDecoder(utf16 ?? 'utf-8'), new StringDecoder()]
      decode = (piece) => (utf16 ? wide.decode(piece, { stream: true }) : narrow.write(Buffer.from(piece)))
    }
    return decode(bytes)
  }
}

/** The start of the file as text; null if it is not text. */
export function textOf(head: Buffer): string | null {
  const text = textDecoder()(head.subarray(0, LOOKED_AT_BYTES))
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, '').length
  // Weak unsigned samples are all printable or beyond ASCII, but have no line ends.
  const isText =
    count(/[^ -~\t\r\n\u00a0\u202f\u2212]/g) < text.length / 20 &&
    /[\r\n ]/.test(text) &&
    count(/[^\P{Cc}\t\r\n]/gu) <= 1
  return isText ? text : null
}

/** Without quotes, spaces and the empty cells at either end. */
function cellsOf(line: string, separator: RegExp): string[] {
  const cells = line
    .normalize('NFKC')
    .split(separator)
    .map((cell) =>
      cell
        .replace(/^[\s"'=]+|[\s"']+$/g, '')
        .replace('\u2212', '-')
        .replace(ACCOUNTANTS_MINUS, '-$1$2'),
    )
  return cells.slice(cells.findIndex(Boolean), cells.findLastIndex(Boolean) + 1)
}

function numberOf(cell: string, grouped: boolean): number {
  const bare = cell.replace(/(?<=\d)[\s'](?=\d{3}(?!\d))/g, '')
  const text = grouped && GROUPED.test(bare) ? bare.replace(/[.,]/g, '') : bare.replace(',', '.')
  return NUMBER.test(text) ? Number(text) : NaN
}

/** Null if the text is no table of numbers. */
export function findCsvLayout(text: string, name: string): CsvLayout | null {
  const lines = text
    .split(LINE_END)
    .slice(0, -1)
    .filter((line) => /\d/.test(line))
  refuseOver(
    LIMITS.csvLineBytes,
    lines.reduce((most, line) => Math.max(most, line.length), 0),
    name,
    'characters in a line',
  )
  for (const separator of SEPARATORS) {
    const table = lines.map((line) => cellsOf(line, separator))
    const numeric = table.filter((cells) => cells.length >= 2 && cells.every((cell) => !isNaN(numberOf(cell, false))))
    if (numeric.length < Math.max(FEWEST_ROWS, 0.9 * table.length)) continue
    const columns = numeric[numeric.length >> 1].length
    const rows = numeric.filter((cells) => cells.length === columns)
    const rises = (column: number): boolean =>
      rows.every((cells, at) => at === 0 || numberOf(cells[column], false) > numberOf(rows[at - 1][column], false))
    const counts = (column: number): boolean =>
      rises(column) ||
      rows.every((cells, at) => at === 0 || numberOf(cells[column], true) > numberOf(rows[at - 1][column], true))
    // A column of row numbers or times may come first, and each save by pandas adds another.
    let column = 0
    while (column < columns && counts(column)) column++
    if (columns - column !== 2 && columns - column !== 4) {
      throw new InputError(
        `${name} is a table whose ${columns} columns are not understood as samples. Keep only I and Q.`,
      )
    }
    const cells = rows.flatMap((row) => row.slice(column, column + 2))
    const grouped =
      cells.every((cell) => GROUPED.test(cell) || /^[+-]?\d+$/.test(cell)) &&
      cells.some((cell) => /^[+-]?\d{3}$/.test(cell))
    const fitsShorts = cells
      .map((cell) => numberOf(cell, grouped))
      .every((value) => Number.isInteger(value) && Math.abs(value) <= 2 ** 15)
    return { encoding: plain(fitsShorts ? 'cs16' : 'cf32'), separator, grouped, column, columns }
  }
  return null
}

function* linesOf(pieces: Iterable<Uint8Array>, name: string): Generator<string[], void> {
  const decode = textDecoder()
  let rest = ''
  for (const piece of pieces) {
    const text = rest + decode(piece)
    // A CR at the end may be half of a line end.
    const held = text.endsWith('\r') ? '\r' : ''
    const lines = text.slice(0, text.length - held.length).split(LINE_END)
    rest = lines.pop() + held
    refuseOver(LIMITS.csvLineBytes, rest.length, name, 'characters in a line')
    yield lines
  }
  yield [rest.trimEnd()]
}

/** A line amid the samples that cannot be read becomes a silent sample, which keeps the time axis true. */
export function csvLayer({ encoding, separator, grouped, column, columns }: CsvLayout, name: string): Layer {
  const sampleOf = (line: string): [number, number] | null => {
    const match = columns === 2 ? PLAIN_LINE.exec(line) : null
    if (match && separator.source.startsWith(',')) return [Number(match[1]), Number(match[2])]
    const cells = line.length <= LIMITS.csvLineBytes ? cellsOf(line, separator) : []
    if (cells.length !== columns) return null
    const [i, q] = [numberOf(cells[column], grouped), numberOf(cells[column + 1], grouped)]
    return Number.isFinite(i + q) ? [i, q] : null
  }
  /** Titles, headings, comments and empty rows are no samples, and none are missing for them. */
  const isBroken = (line: string, hasBegun: boolean): boolean =>
    !line.startsWith('# ') &&
    (hasBegun
      ? /[\p{L}\d]/u.test(line)
      : line.length <= LIMITS.csvLineBytes && cellsOf(line, separator).some((cell) => !isNaN(numberOf(cell, grouped))))
  const limit = encoding.type === 'cs16' ? 2 ** 15 - 1 : Infinity
  return function* (pieces, log) {
    const tally = log.tally('text')
    let lineNumber = 0
    let firstBad = ''
    let bad = 0
    for (const lines of linesOf(pieces, name)) {
      const values = new (encoding.type === 'cs16' ? Int16Array : Float32Array)(2 * lines.length)
      let filled = 0
      for (const line of lines) {
        lineNumber++
        const sample = sampleOf(line)
        if (sample) {
          values[filled++] = Math.max(-limit, Math.min(limit, sample[0]))
          values[filled++] = Math.max(-limit, Math.min(limit, sample[1]))
          tally.readBytes += line.length
        } else if (isBroken(line, tally.readBytes > 0)) {
          filled += 2
          tally.skippedBytes += line.length
          if (bad++ === 0) firstBad = `line ${lineNumber}, "${line.slice(0, 40).replace(/\p{Cc}/gu, ' ')}"`
        }
      }
      yield new Uint8Array(values.buffer, 0, filled * values.BYTES_PER_ELEMENT)
    }
    if (bad > 0)
      log.warn(
        `${name} has lines that are no samples, ${bad} in all, and they count as silence. The first is ${firstBad}.`,
      )
  }
}

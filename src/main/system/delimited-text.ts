// Parses the rows and decimal numbers of CSV and similar text, as spreadsheets of any locale save them.
import Papa from 'papaparse'
import { plainSigns } from '../../shared/coordinates'

/** Guesses a line's delimiter. The comma comes last, since beside any other delimiter it is a decimal sign. */
export function delimiterOf(line: string): string {
  return ['\t', ';', '|'].find((delimiter) => line.includes(delimiter)) ?? ','
}

/** One line's cells, trimmed. */
export function splitRow(line: string, delimiter: string): string[] {
  const [row = []] = line.includes('"')
    ? Papa.parse<string[]>(line, { delimiter, newline: '\n' }).data
    : [line.split(delimiter)]
  return row.map((cell) => cell.trim())
}

/** Parses a number with a decimal point or comma, and perhaps an exponent. Null for anything else. */
export function parseDecimal(text: string): number | null {
  if (text.length > 64) return null
  const plain = plainSigns(text).replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC'))
  const value = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain.replace(',', '.')) : NaN
  return Number.isFinite(value) ? value : null
}

/** As spreadsheets write them in English, German and French, less their #. */
const ERROR_VALUES = String.raw`(N/A|NV)\b|(DIV/0|VALUE|WERT|VALEUR|REF|BEZUG|NUM|ZAHL|NOMBRE|NULL?|SPILL)!|(NAME|NOM)\?`
/** A # begins a comment, unless it begins an error value, which stands where a number was lost. */
const COMMENT_SIGN = new RegExp(`#(?!${ERROR_VALUES})`)

export function withoutComment(line: string): string {
  const at = line.search(COMMENT_SIGN)
  return at < 0 ? line : line.slice(0, at)
}

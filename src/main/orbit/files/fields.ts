// Typed access to the keyword values of a CCSDS orbit message (OMM or OEM), whether it came as KVN, XML, JSON or CSV.
import { spacecraftByNorad } from '../../../shared/spacecraft'
import { spacecraftByAlias } from '../../../shared/spacecraft-aliases'
import { parseDecimal } from '../../system/delimited-text'
import { DAY_MS } from '../earth'
import { quote, OrbitRecordError } from './file-contents'
import { readAlpha5 } from './alpha5'

const TIME = /^(\d{4})-(?:(\d\d)-(\d\d)|(\d{3}))[T ](\d\d):(\d\d):(\d\d(?:[.,]\d*)?) ?(?:Z|UTC|\+00:?00)?$/i

/** Calendar or day-of-year form, keeping fractions of a millisecond. */
export function parseEpoch(text: string): number | null {
  const match = TIME.exec(text)
  if (!match) return null
  const [year, month, day, dayOfYear, hour, minute, second] = match
    .slice(1)
    .map((part) => Number(part?.replace(',', '.')))
  const date = new Date(match[4] ? Date.UTC(year, 0, 0) + dayOfYear * DAY_MS : Date.UTC(year, month - 1, day))
  const exists = date.getUTCFullYear() === year && (Boolean(match[4]) || date.getUTCMonth() === month - 1)
  if (!exists || hour > 23 || minute > 59 || second >= 61) return null
  return date.getTime() + ((hour * 60 + minute) * 60 + second) * 1000
}

export class Fields {
  private readonly values = new Map<string, { text: string; line?: () => number }>()

  /** The strings and numbers of a record. Other values are ignored. */
  static of(record: unknown): Fields {
    const fields = new Fields()
    for (const [key, value] of Object.entries(record ?? {})) {
      if (typeof value === 'string' || typeof value === 'number') fields.set(key, String(value))
    }
    return fields
  }

  /** `line` gives the line number for an error message, and is called only if the value turns out to be wrong. */
  set(key: string, text: string, line?: () => number): void {
    if (text.trim()) this.values.set(key.trim().toUpperCase(), { text: text.trim(), line })
  }

  has(key: string): boolean {
    return this.values.has(key)
  }

  text(key: string): string {
    const value = this.values.get(key)
    if (!value) throw new OrbitRecordError(`${key} is missing`)
    return value.text
  }

  fault(key: string, cause: string): OrbitRecordError {
    return new OrbitRecordError(`${key} is ${quote(this.text(key))}, ${cause}`, this.values.get(key)?.line?.())
  }

  /** A unit in square brackets may follow. */
  number(key: string): number {
    const value = parseDecimal(this.text(key).split('[', 1)[0])
    if (value === null) throw this.fault(key, 'which is not a number')
    return value
  }

  time(key: string): number {
    const timeMs = parseEpoch(this.text(key))
    if (timeMs === null) throw this.fault(key, 'not a time such as 2026-05-30T14:11:17.872')
    return timeMs
  }

  /** A field that may be absent, but must otherwise have the value that we can use. */
  expect(key: string, pattern: RegExp, wanted: string): void {
    if (this.has(key) && !pattern.test(this.text(key).toUpperCase()))
      throw this.fault(key, `but only ${wanted} is read`)
  }

  /** The record's NORAD number, from its catalogue number or else its name. Null for a satellite outside JPSS. */
  jpssNoradId(): number | null {
    if (this.has('NORAD_CAT_ID')) {
      const noradId = readAlpha5(this.text('NORAD_CAT_ID')) ?? this.number('NORAD_CAT_ID')
      return spacecraftByNorad(noradId)?.noradId ?? null
    }
    const names = ['OBJECT_ID', 'OBJECT_NAME'].filter((key) => this.has(key))
    if (names.length === 0) throw new OrbitRecordError('the record names no satellite')
    return names.map((key) => spacecraftByAlias(this.text(key))).find(Boolean)?.noradId ?? null
  }
}

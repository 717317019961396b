// Parsers for the values of command-line flags. An error thrown by one ends the command with exit status 2.
import { InvalidArgumentError } from 'commander'

const SCALES: Record<string, string> = { '': 'e0', k: 'e3', m: 'e6', g: 'e9' }

/** A rate or a frequency: `25e6`, `25M`, `25 Msps` or `25000000`. */
export function parseHertz(text: string): number {
  const [, digits, prefix] = /^(\d+\.?\d*(?:e\+?\d+)?|\.\d+) ?([kmg]?)(?:hz|sps|s\/s)?$/i.exec(text.trim()) ?? []
  // The prefix is applied as text, because 19.2 × 1e6 is not exactly 19.2e6 in floating point.
  const value = digits === undefined ? NaN : Number(`${Number(digits)}${SCALES[prefix.toLowerCase()]}`)
  if (!(value > 0)) throw new InvalidArgumentError('Write it as 25e6, 25M or 25000000.')
  return value
}

export function numberFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text)
    if (!(value >= least && value <= most)) throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`)
    return value
  }
}

export function integerFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^[+-]?\d+$/.test(text) ? Number(text) : NaN
    if (value >= least && value <= most) return value
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`)
  }
}

/** An ISO 8601 time, as Unix milliseconds. A time without a zone is UTC, whatever the computer's zone. */
export function parseTime(text: string): number {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/.exec(
    text.trim().toUpperCase(),
  )
  const [, date, clock = '00:00', zone = 'Z'] = match ?? []
  const timeMs = Date.parse(`${date}T${clock}${zone}`)
  // The date is checked by a round trip, because Date.parse takes 30 February for a day in March.
  if (match && timeMs >= 0 && new Date(date).toISOString().startsWith(date)) return timeMs
  throw new InvalidArgumentError('Write a UTC time such as 2026-05-31T06:00:00Z.')
}

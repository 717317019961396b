// Parses and formats latitudes, longitudes and heights as people type them.

/** A value, or a sentence that says why there is none. */
export type ParseResult = { value: number; problem?: undefined } | { value?: undefined; problem: string }

interface Axis {
  name: string
  positive: string
  negative: string
  example: string
}

const LATITUDE: Axis = { name: 'latitude', positive: 'N', negative: 'S', example: `43.07, 43.07 N or 43° 04.2' N` }
const LONGITUDE: Axis = { name: 'longitude', positive: 'E', negative: 'W', example: `-89.41, 89.41 W or 89° 24.6' W` }

const PART = String.raw`(\d{1,3}(?:[.,]\d*)?|[.,]\d+)`
const ANGLE = new RegExp(
  String.raw`^([NSEW])? ?([+-])? ?${PART}(?:(?: ?[°:] ?| )${PART}(?:(?: ?[':] ?| )${PART}(?: ?")?| ?')?| ?°)? ?([NSEW])?$`,
)
const MAX_LENGTH = 64
const METRES_PER_FOOT = 0.3048

/** Word processors and maps replace the plain signs with look-alikes. */
export function plainSigns(text: string): string {
  return text
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[º˚]/g, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
}

function parseAngle(text: string, axis: Axis): ParseResult {
  const refuse = (cause: string): ParseResult => ({
    problem: `"${text.slice(0, MAX_LENGTH)}" is not a ${axis.name}: ${cause}.`,
  })
  const plain = plainSigns(text.slice(0, MAX_LENGTH + 1))
    .toUpperCase()
    .replace(/NORTH|SOUTH|EAST|WEST/g, (word) => word[0])
    .replace(/DEG(REES?)?/, '°')
  const match = text.length <= MAX_LENGTH && ANGLE.exec(plain)
  if (!match) return refuse(`write one value, such as ${axis.example}`)

  const [, before, sign, degrees, minutes, seconds, after] = match
  const side = before ?? after
  if (before && after) return refuse('it has two compass letters')
  if (side && side !== axis.positive && side !== axis.negative) {
    return refuse(`it takes ${axis.positive} or ${axis.negative}, not ${side}`)
  }
  if (side && sign === '-') return refuse(`it has both a minus sign and ${side}; keep one`)
  const parts = [degrees, minutes, seconds].filter((part) => part !== undefined)
  if (parts.slice(0, -1).some((part) => /[.,]/.test(part))) return refuse('only its last part may have decimals')
  const values = parts.map((part) => Number(part.replace(',', '.')))
  if (values.slice(1).some((value) => value >= 60)) return refuse('minutes and seconds stay under 60')

  const size = values.reduce((sum, value, place) => sum + value / 60 ** place, 0)
  const value = sign === '-' || side === axis.negative ? 0 - size : size
  if (axis === LATITUDE) return size <= 90 ? { value } : refuse('it is beyond 90°')
  // Some observatories count east from 0 to 360.
  if (value > 180 && value <= 360) return { value: value - 360 }
  return size <= 180 ? { value } : refuse('it is beyond 180°')
}

export const parseLatitude = (text: string): ParseResult => parseAngle(text, LATITUDE)
export const parseLongitude = (text: string): ParseResult => parseAngle(text, LONGITUDE)

/** Metres, from `300`, `300,5 m` or `980 ft`. */
export function parseAltitude(text: string): ParseResult {
  const quoted = `"${text.slice(0, MAX_LENGTH)}"`
  const match = /^([+-]?\d{1,5}(?:[.,]\d+)?) ?(m|ft)?$/i.exec(plainSigns(text))
  if (!match) return { problem: `${quoted} is not a height: write metres, such as 300.` }
  if (/^[+-]?[1-9][.,]\d{3}$/.test(match[1])) {
    return { problem: `${quoted} could be a few metres or thousands: write the height without a separator.` }
  }
  const typed = Number(match[1].replace(',', '.'))
  const value = match[2]?.toLowerCase() === 'ft' ? Number((typed * METRES_PER_FOOT).toFixed(1)) : typed
  return value >= -500 && value <= 9000 ? { value } : { problem: `${quoted} is not a height from -500 to 9000 m.` }
}

/** Such as `43.0700° N, 89.4100° W`. */
export function formatPlace({ latDeg, lonDeg }: { latDeg: number; lonDeg: number }, decimals = 4): string {
  const show = (value: number, axis: Axis): string =>
    `${Math.abs(value).toFixed(decimals)}° ${value < 0 ? axis.negative : axis.positive}`
  return `${show(latDeg, LATITUDE)}, ${show(lonDeg, LONGITUDE)}`
}

// Numbers as the console prints them. A value that is not known is a dash, never NaN.
export const UNKNOWN = '–'

type Maybe = number | null | undefined

const isKnown = (value: Maybe): value is number => typeof value === 'number' && Number.isFinite(value)
const grouped = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 })

/** With a true minus sign, and none on a value that rounds to zero. */
export function fixed(value: Maybe, decimals: number, unit = ''): string {
  if (!isKnown(value)) return UNKNOWN
  const digits = Math.abs(value).toFixed(decimals)
  return `${value < 0 && Number(digits) > 0 ? '−' : ''}${digits}${unit}`
}

export function signed(value: Maybe, decimals: number, unit = ''): string {
  const text = fixed(value, decimals, unit)
  return isKnown(value) && !text.startsWith('−') ? `+${text}` : text
}

/** As many decimals as it needs, up to three. */
export const plain = (value: number): string => String(Number(value.toFixed(3))).replace('-', '−')

export const count = (value: Maybe): string => (isKnown(value) ? grouped.format(value) : UNKNOWN)

/** For counts that may run into the billions, where the last digits tell nothing. */
export const shortCount = (value: Maybe): string =>
  isKnown(value) && value >= 1e6 ? `${plain(Number((value / 1e6).toPrecision(3)))} M` : count(value)

export const counted = (value: number, one: string, many = `${one}s`): string =>
  `${count(value)} ${value === 1 ? one : many}`

export const decibels = (value: Maybe): string => fixed(value, 1, ' dB')
export const degrees = (value: Maybe, decimals = 0): string => fixed(value, decimals, '°')
export const kilohertz = (hertz: Maybe): string => signed(isKnown(hertz) ? hertz / 1e3 : null, 1, ' kHz')

/** Of a carrier, which may be tuned far aside. */
export const frequencyOffset = (hertz: Maybe): string =>
  isKnown(hertz) && Math.abs(hertz) >= 1e6 ? signed(hertz / 1e6, 3, ' MHz') : kilohertz(hertz)

export function errorRate(value: Maybe): string {
  if (!isKnown(value)) return UNKNOWN
  return value === 0 ? '0' : value.toExponential(1).replace('-', '−')
}

export function bytes(value: Maybe): string {
  if (!isKnown(value)) return UNKNOWN
  const units = ['B', 'kB', 'MB', 'GB', 'TB']
  const power = Math.min(Math.floor(Math.log10(Math.max(value, 1)) / 3), units.length - 1)
  const scaled = value / 1000 ** power
  return fixed(scaled, power > 0 && scaled < 10 ? 1 : 0, ` ${units[power]}`)
}

const COMPASS_POINTS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW']

export const bearing = (azimuthDeg: number): string =>
  `${Math.round(azimuthDeg) % 360}° ${COMPASS_POINTS[Math.round(azimuthDeg / 45) % 8]}`

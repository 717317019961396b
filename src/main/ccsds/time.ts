// The CCSDS day-segmented time code (CCSDS 301.0), and IET, the JPSS ground system's time scale. Times are microseconds
// since 1970 in UTC, which a double holds exactly for every day that the code can name.
import { leapSecondsAtTai, leapSecondsAtUtc } from '../system/leap-seconds'

export const TIME_CODE_BYTES = 8

const DAY_US = 86_400_000_000
const DAYS_FROM_1958_TO_1970 = 4383
const EPOCH_US = DAYS_FROM_1958_TO_1970 * DAY_US

export function readTimeUs(bytes: Uint8Array, at: number): number {
  const days = (bytes[at] << 8) | bytes[at + 1]
  const milliseconds = bytes[at + 2] * 0x100_0000 + ((bytes[at + 3] << 16) | (bytes[at + 4] << 8) | bytes[at + 5])
  const microseconds = (bytes[at + 6] << 8) | bytes[at + 7]
  return days * DAY_US - EPOCH_US + milliseconds * 1000 + microseconds
}

export function writeTimeUs(bytes: Uint8Array, at: number, timeUs: number): void {
  const since1958 = Math.round(timeUs) + EPOCH_US
  const ofDay = since1958 % DAY_US
  const view = new DataView(bytes.buffer, bytes.byteOffset + at, TIME_CODE_BYTES)
  view.setUint16(0, (since1958 - ofDay) / DAY_US)
  view.setUint32(2, Math.floor(ofDay / 1000))
  view.setUint16(6, ofDay % 1000)
}

/** IET: microseconds of TAI since 1958. */
export function ietOf(timeUs: number): number {
  return timeUs + EPOCH_US + leapSecondsAtUtc(Math.floor(timeUs / 1000)) * 1e6
}

/** A time within a leap second comes out in the second after it. */
export function timeUsOfIet(iet: number): number {
  return iet - EPOCH_US - leapSecondsAtTai(Math.floor((iet - EPOCH_US) / 1000)) * 1e6
}

/** ISO 8601, to the microsecond. */
export function isoTime(timeUs: number): string {
  const milliseconds = Math.floor(timeUs / 1000)
  const rest = String(timeUs - milliseconds * 1000).padStart(3, '0')
  return new Date(milliseconds).toISOString().replace('Z', `${rest}Z`)
}

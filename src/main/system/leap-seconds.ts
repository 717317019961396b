// The leap seconds that part UTC from atomic time (TAI). Times are milliseconds since 1970 on the scale named.

/** TAI minus UTC from each date on, newest first. Add a row when a leap second is announced. */
const LEAP_SECONDS = [
  { fromMs: Date.UTC(2017, 0, 1), seconds: 37 },
  { fromMs: Date.UTC(2015, 6, 1), seconds: 36 },
  { fromMs: Date.UTC(2012, 6, 1), seconds: 35 },
  { fromMs: -Infinity, seconds: 34 },
]

/** TAI minus UTC, in seconds. */
export function leapSecondsAtUtc(utcMs: number): number {
  return LEAP_SECONDS.find(({ fromMs }) => utcMs >= fromMs)?.seconds ?? 0
}

/** TAI minus UTC, in seconds. Within a leap second it is still the earlier value. */
export function leapSecondsAtTai(taiMs: number): number {
  return LEAP_SECONDS.find(({ fromMs, seconds }) => taiMs - 1000 * seconds >= fromMs)?.seconds ?? 0
}

export const utcOfTai = (taiMs: number): number => taiMs - 1000 * leapSecondsAtTai(taiMs)

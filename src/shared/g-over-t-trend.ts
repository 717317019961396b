// Whether a dish's G/T has fallen since its earlier measurements, as it does when an amplifier fails or a feed gets wet.
import type { SunMeasurement } from './commissioning'

/** A smaller fall may come from the Sun's elevation alone, which moves G/T by up to a decibel. */
const LEAST_FALL_DB = 1
const SIGMAS = 2

/** How far the latest lies below the median of those before it. Null unless that is beyond their uncertainties. */
export function gOverTFallDb(measurements: SunMeasurement[]): number | null {
  const figures = measurements.map(({ gOverTDbK }) => gOverTDbK)
  const latest = figures.pop()
  const usual = figures.sort((a, b) => a.value - b.value).at(figures.length >> 1)
  if (!latest || !usual) return null
  const fallDb = usual.value - latest.value
  return fallDb > Math.max(LEAST_FALL_DB, SIGMAS * Math.hypot(usual.uncertainty, latest.uncertainty)) ? fallDb : null
}

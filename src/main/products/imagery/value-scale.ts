// What the greys of a VIIRS band image stand for, for the viewer's colour bar.
import { median } from 'd3-array'
import type { ValueScale } from '../../../shared/imagery'
import type { BandLevels } from '../../instruments/viirs/levels'
import { LEAST_SOLAR_COSINE } from '../../instruments/viirs/radiometry'
import type { Strip } from './navigation'
import { TIES } from './swath'

const STOPS = 17

/** The greys of a scale's values, from 0 for black to 1 for white. */
export const SCALE_GREYS = Array.from({ length: STOPS }, (_, stop) => stop / (STOPS - 1))

export const rounded = (value: number): number => Math.round(value * 100) / 100

/**
 * A band image holds counts, so this is for the average detector in the middle of the pass, and for reflectance under
 * the sun at nadir there. Null if the band has only counts.
 */
export function bandValueScale(
  levels: BandLevels,
  [black, white]: [number, number],
  strips: Strip[],
): ValueScale | null {
  const { band, unit } = levels
  const sunAt = ({ sun, night }: Strip): number => (sun && !night ? sun[TIES >> 1] : 0)
  const shown = unit === '%' ? strips.filter((strip) => sunAt(strip) >= LEAST_SOLAR_COSINE) : strips
  if (unit === 'counts' || shown.length === 0) return null
  const middle = shown[shown.length >> 1]
  const values = SCALE_GREYS.map((grey) => {
    const words = new Uint16Array(band.detectors).fill(Math.round((black + grey * (white - black)) / band.imageScale))
    const level = median(levels.of(middle.slot, words, [0])) ?? NaN
    return unit === '%' ? (100 * level) / sunAt(middle) : level || NaN
  })
  // Some words have no value: those below the dark, those saturated, and those between the two gains.
  let last = values.find(Number.isFinite)
  if (last === undefined) return null
  const rising: number[] = []
  for (const value of values) rising.push((last = Number.isFinite(value) ? Math.max(value, last) : last))
  return { unit, values: rising.map(rounded) }
}

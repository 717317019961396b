// A dish's figure of merit, G/T, at the downlink frequency.
import { DOWNLINK_HZ } from './links'
import type { Dish } from './orbit'

export const WAVELENGTH_M = 299_792_458 / DOWNLINK_HZ

/** At 5° elevation: as entered, else from the aperture and the noise temperature. */
export function gOverTOf({ gOverTDbK, diameterM, efficiency, noiseTemperatureK }: Omit<Dish, 'sky'>): number {
  const gain = efficiency * ((Math.PI * diameterM) / WAVELENGTH_M) ** 2
  return gOverTDbK ?? 10 * Math.log10(gain / noiseTemperatureK)
}

/** Between the half-power points, by the usual rule for a tapered feed: 70° × wavelength / diameter. */
export const beamwidthOf = ({ diameterM }: Pick<Dish, 'diameterM'>): number => (70 * WAVELENGTH_M) / diameterM

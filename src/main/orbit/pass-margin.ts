// A pass's link margin: the dish's link budget against the decoding threshold at the radio's sample rate.
import { gOverTOf } from '../../shared/dish'
import type { LinkId } from '../../shared/links'
import type { Dish } from '../../shared/orbit'
import { rateNeed, type Margin, type PassMargin } from '../../shared/pass-margin'
import { linkBudget } from './link-budget'

export interface PassMarginInputs {
  link: LinkId
  sampleRateHz: number
  dish: Dish
  minElevationDeg: number
}

type ProfilePoint = Omit<Margin, 'kind'>

/** The spacecraft's antenna makes up for range, so the margin need not rise with elevation. */
function marginOver(profile: ProfilePoint[]): Margin {
  const aboveLastShortfall = profile.slice(profile.findLastIndex(({ marginDb }) => marginDb < 0) + 1)
  if (aboveLastShortfall.length === 0) {
    return { kind: 'best', ...profile.reduce((best, point) => (point.marginDb > best.marginDb ? point : best)) }
  }
  const marginDb = Math.min(...aboveLastShortfall.map((point) => point.marginDb))
  return { kind: 'least', marginDb, elevationDeg: aboveLastShortfall[0].elevationDeg }
}

/**
 * Returns a function that gives the margin of a pass with that peak, from the budget at the mask and each degree above
 * it.
 */
export function passMarginByPeak(inputs: PassMarginInputs): (maxElevationDeg: number) => PassMargin {
  const { link, sampleRateHz, dish, minElevationDeg } = inputs
  const need = rateNeed(link, sampleRateHz)
  if (!need.works) return () => ({ ...need, margin: null })
  const station = { link, sampleRateHz, gOverTDbK: gOverTOf(dish), sky: dish.sky }
  const degrees = Array.from({ length: 91 }, (_, degree) => degree).filter((degree) => degree > minElevationDeg)
  const profile = [minElevationDeg, ...degrees].map((elevationDeg) => ({
    elevationDeg,
    marginDb: linkBudget({ ...station, elevationDeg }).thresholdMarginDb,
  }))
  return (maxElevationDeg) => ({
    ...need,
    margin: marginOver(profile.filter(({ elevationDeg }, at) => at === 0 || elevationDeg <= maxElevationDeg)),
  })
}

import { expect, it } from 'vitest'
import { linkBudget } from '../../src/main/orbit/link-budget'
import { gOverTOf } from '../../src/shared/dish'

it('computes Appendix A of the interface document', () => {
  const budget = linkBudget({ elevationDeg: 5 })
  expect(Math.round(budget.slantRangeKm)).toBe(2835)
  expect([budget.eirpDbm, budget.pathLossDb].map((value) => value.toFixed(1))).toEqual(['42.4', '179.4'])
  const expected = { cn0DbHz: 79.26, ebN0Db: 8.08, marginDb: 1.18 }
  for (const [key, value] of Object.entries(expected)) expect(budget[key], key).toBeCloseTo(value, 2)
  expect(budget.ebN0Db - budget.esN0Db).toBeCloseTo(0.58, 2)
})

it.each([
  [5, 43.1, 22.7],
  [40, 35.2, 23.59],
  [55, 34.4, 23.62],
  [70, 33.6, 23.65],
  [90, 31.2, 23.66],
])('follows Table 4-1 at %i°', (elevationDeg, eirpDbm, gOverTDbK) => {
  expect(linkBudget({ elevationDeg, sky: 'clear' })).toMatchObject({
    eirpDbm: expect.closeTo(eirpDbm),
    gOverTDbK: expect.closeTo(gOverTDbK),
  })
  expect(linkBudget({ elevationDeg }).eirpDbm).toBeCloseTo(eirpDbm - 0.68)
})

it('scales the rain by the path through the air, and stays finite below the horizon', () => {
  expect(linkBudget({ elevationDeg: 90 })).toMatchObject({
    slantRangeKm: expect.closeTo(824),
    airLossDb: expect.closeTo(0.33, 1),
  })
  expect(Object.values(linkBudget({ elevationDeg: -30, rangeKm: 8000 })).every(Number.isFinite)).toBe(true)
})

it("spreads the same power over NOAA-21's faster symbols", () => {
  const esN0Db = (link) => linkBudget({ elevationDeg: 30, link }).esN0Db
  expect(esN0Db('jpss1') - esN0Db('jpss2')).toBeCloseTo(10 * Math.log10(25 / 15))
})

it('estimates G/T from the dish unless it is entered', () => {
  const dish = { gOverTDbK: null, diameterM: 3, efficiency: 0.55, noiseTemperatureK: 100 }
  expect(gOverTOf(dish)).toBeCloseTo(45.21 - 20, 1)
  expect(gOverTOf({ ...dish, gOverTDbK: 18 })).toBe(18)
})

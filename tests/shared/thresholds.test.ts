import { describe, expect, test } from 'vitest'
import { LINK_IDS, LINKS } from '../../src/shared/links'
import { thresholdEsN0Db, THRESHOLDS, widebandThresholdEsN0Db } from '../../src/shared/thresholds'

describe.each(LINK_IDS)('the threshold of %s', (link) => {
  const rows = THRESHOLDS[link]

  test('is tabled by rising rate, from the lowest that works', () => {
    const rates = rows.map(([rateHz]) => rateHz)
    expect(rates).toEqual([...new Set(rates)].sort((a, b) => a - b))
    expect(rates[0]).toBe(LINKS[link].minSampleRateHz)
  })

  test('meets each row, and lies on the line between two', () => {
    for (const [rateHz, esN0Db] of rows) expect(thresholdEsN0Db(link, rateHz)).toBeCloseTo(esN0Db, 9)
    const [[lowHz, lowDb], [highHz, highDb]] = rows
    expect(thresholdEsN0Db(link, 0.75 * lowHz + 0.25 * highHz)).toBeCloseTo(0.75 * lowDb + 0.25 * highDb, 9)
  })

  test('stays level beyond the table', () => {
    expect(thresholdEsN0Db(link, 200e6)).toBe(widebandThresholdEsN0Db(link))
  })

  test('is null for a rate that cannot work', () => {
    for (const rateHz of [LINKS[link].minSampleRateHz - 1, 0, NaN]) expect(thresholdEsN0Db(link, rateHz)).toBeNull()
  })
})

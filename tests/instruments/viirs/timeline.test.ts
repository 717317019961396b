import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { MAX_SCANS, ScanTimeline } from '../../../src/main/instruments/viirs/timeline'

// NOAA-21's, which is not the nominal one.
const PERIOD_US = 1_789_730
const START_US = Date.UTC(2023, 0, 1) * 1000
const scan = (periods, scanNumber = 500 + periods) => ({ timeUs: START_US + periods * PERIOD_US, scanNumber })
const at = (timeUs, scanNumber) => ({ timeUs, scanNumber: 500 + scanNumber })

/** Each scan's slot, or why it has none. */
function run(scans) {
  const outcomes = new Map()
  const timeline = new ScanTimeline(
    (placed) => outcomes.set(placed.scan, placed.slot),
    (refused, why) => outcomes.set(refused, why),
  )
  scans.forEach((next) => timeline.push(next))
  timeline.flush()
  return scans.map((given) => outcomes.get(given))
}

describe('placing scans', () => {
  it.each([
    ['a lost scan leaves a gap', [0, 1, 3, 4].map((n) => scan(n)), [0, 1, 3, 4]],
    ['so does a long fade', [0, 1, 330, 331].map((n) => scan(n)), [0, 1, 330, 331]],
    ['the scan number wraps', [scan(0, 2 ** 32 - 1), scan(2, 1), scan(3, 2)], [0, 2, 3]],
    ['time alone shows a gap', [scan(0, 7), scan(1, 7), scan(4, 7), scan(5, 7), scan(8, 7)], [0, 1, 4, 5, 8]],
    ['a time of zero', [scan(0), scan(1), at(0, 2), scan(3)], [0, 1, 2, 3]],
    ['a time far in the future', [scan(0), scan(1), at(4e15, 2), scan(3)], [0, 1, 2, 3]],
    ['a time five minutes ahead', [scan(0), scan(1), scan(170, 502), scan(3), scan(4)], [0, 1, 2, 3, 4]],
    ['a time five minutes back', [scan(0), scan(1), scan(-170, 502), scan(3), scan(4)], [0, 1, 2, 3, 4]],
    ['a wild first time', [at(0, 0), scan(1), scan(2)], [0, 1, 2]],
    ['a first time five minutes early', [scan(-170, 500), scan(1), scan(2)], [0, 1, 2]],
    ['a wild last time', [scan(0), scan(1), scan(200, 502)], [0, 1, 2]],
    ['two wild times in a row', [scan(0), scan(1), at(0, 2), at(9e15, 3), scan(4)], [0, 1, 2, 3, 4]],
    ['every time zero', [0, 1, 3, 4].map((n) => at(0, n)), [0, 1, 3, 4]],
    ['time and number both wild', [scan(0), scan(1), at(0, 9e6), scan(3)], [0, 1, 2, 3]],
    ['a wild scan with no room for it', [scan(0), at(0, 9e6), scan(1)], [0, 'wild', 1]],
    ['a wild scan at the end', [scan(0), scan(1), at(0, 9e6)], [0, 1, 'wild']],
    ['scans that come again', [0, 1, 2, 1, 2, 3].map((n) => scan(n)), [0, 1, 2, 'repeated', 'repeated', 3]],
    ['the next orbit follows a short break', [0, 1, 3400, 3401].map((n) => scan(n)), [0, 1, 6, 7]],
    ['so does an earlier one', [3400, 3401, 0, 1].map((n) => scan(n)), [0, 1, 6, 7]],
  ])('%s', (_, scans, slots) => expect(run(scans)).toEqual(slots))

  it('mends a wild time, so that the scan is mapped where it belongs', () => {
    const scans = [at(0, 0), scan(1), scan(2), at(4e15, 3), scan(4)]
    run(scans)
    scans.forEach(({ timeUs }, n) => expect(Math.abs(timeUs - scan(n).timeUs)).toBeLessThan(10_000))
  })

  it('stops at the limit of a picture', () => {
    const outcomes = run(Array.from({ length: MAX_SCANS + 2 }, (_, n) => scan(n)))
    expect(outcomes.slice(-3)).toEqual([MAX_SCANS - 1, 'over-limit', 'over-limit'])
  })

  it('answers for every scan, with rising slots within the limit, whatever the times', () => {
    const step = fc.oneof(fc.integer({ min: -5, max: 30 }), fc.integer({ min: -2000, max: 2000 }), fc.integer())
    const scans = fc.array(fc.tuple(step, fc.option(step)), { maxLength: 40 })
    fc.assert(
      fc.property(scans, (steps) => {
        const outcomes = run(steps.map(([periods, number]) => scan(periods, (500 + (number ?? periods)) >>> 0)))
        const slots = outcomes.filter((outcome) => typeof outcome === 'number')
        expect(outcomes).not.toContain(undefined)
        expect(slots.every((slot, i) => slot > (slots[i - 1] ?? -1) && slot < MAX_SCANS)).toBe(true)
      }),
      { seed: 5, numRuns: 2000 },
    )
  })
})

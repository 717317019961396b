import { describe, expect, it } from 'vitest'
import { orbitNumber, passOrbitNumber } from '../../src/main/orbit/orbit-number'

describe('the orbit number', () => {
  it.each([
    ['NOAA-21', '2026-04-12T00:00:34Z', 17716, "as in a published file's name"],
    ['NOAA-20', '2025-03-12T03:20:44Z', 37892, 'likewise'],
    ['NOAA-21', '2020-01-01T00:00:00Z', 1, 'before its launch'],
    ['JPSS-4', '2028-01-01T00:00:00Z', 1, 'for want of a known node'],
  ])('of %s at %s is %d, %s', (spacecraft, time, orbit) => {
    expect(orbitNumber(spacecraft, Date.parse(time))).toBe(orbit)
  })

  it('is one for all files of a pass across the equator, and another for the next pass', () => {
    const startMs = Date.parse('2026-11-17T11:25:00Z')
    const after = (minutes) => passOrbitNumber('NOAA-21', startMs + minutes * 60_000, startMs)
    expect([-1, 10, 100].map(after)).toEqual([20829, 20829, 20830])
  })
})

import { describe, expect, it } from 'vitest'
import { readPacket } from '../../src/main/ccsds/packet'
import { SCAN_PERIOD_US } from '../../src/main/instruments/viirs/geometry'
import { LAND_ROWS, landMask } from '../../src/main/simulator/land-mask'
import { simulatePass } from '../support/viirs'

const megabitsPerSecond = (scan) => (8 * scan.reduce((sum, bytes) => sum + bytes.length, 0)) / SCAN_PERIOD_US

describe('the simulated VIIRS', () => {
  it.each([
    ['the open Pacific', -10, -140],
    ['the Sahara', 24, 10],
    ['the North Atlantic', 55, -25],
    ['Greenland', 72, -40],
  ])('sends 479 packets a scan over %s, at a rate that leaves room on the link', (_, latDeg, lonDeg) => {
    const [scan] = simulatePass({ latDeg, lonDeg, count: 1 }).scans
    expect(scan).toHaveLength(479)
    expect(scan.slice(0, 2).map((bytes) => readPacket(bytes).apid)).toEqual([826, 821])
    expect(megabitsPerSecond(scan)).toBeGreaterThan(7)
    expect(megabitsPerSecond(scan)).toBeLessThan(10)
  })

  it('sends 244 at night', () => {
    expect(simulatePass({ latDeg: 0, lonDeg: 0, count: 1, hours: 11 }).scans[0]).toHaveLength(244)
  })

  it('sends the same for one seed, and other weather for another', () => {
    const [a, b, c] = [1, 1, 2].map((seed) =>
      Buffer.concat(simulatePass({ latDeg: 0, lonDeg: 0, count: 1, seed }).scans[0]),
    )
    expect([a.equals(b), a.equals(c)]).toEqual([true, false])
  })
})

describe('the made-up Earth', () => {
  it.each([
    ['Madison', 43.07, -89.41, 1],
    ['Corsica', 42.2, 9.1, 1],
    ['the sea beside it', 42.2, 10.2, 0],
    ['Chukotka, west of the date line', 67, 179.99, 1],
    ['Chukotka, east of it', 67, -179.99, 1],
    ['the Bering Sea on it', 58, -179.99, 0],
    ['the Ross Sea on it', -72, 179.99, 0],
    ['the South Pole', -89.9, 30, 1],
    ['the North Pole', 89.9, 30, 0],
  ])('knows %s', (_, latDeg, lonDeg, land) => {
    const cell =
      Math.floor(((90 - latDeg) / 180) * LAND_ROWS) * 2 * LAND_ROWS + Math.floor((lonDeg / 180 + 1) * LAND_ROWS)
    expect((landMask()[cell >> 5] >>> (cell % 32)) & 1).toBe(land)
  })
})

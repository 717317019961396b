import { describe, expect, test } from 'vitest'
import { apidOf, buildPacket, readPacket } from '../../src/main/ccsds/packet'
import { writeTimeUs } from '../../src/main/ccsds/time'
import { AtmsCalibration } from '../../src/main/instruments/atms/calibration'
import { AtmsScans, MAX_ROWS } from '../../src/main/instruments/atms/scans'
import { atmsGenerator } from '../../src/main/simulator/atms-packets'
import { NoisePackets } from '../../src/main/simulator/noise-packets'
import { during, START_US } from '../products/support'

const SCAN_MS = 8000 / 3
const kelvinAt = (scan, view, channel) => 100 + 10 * scan + view + 2 * channel
const scene = (timeMs, angleDeg) => {
  const scan = Math.floor((timeMs - START_US / 1000 + 1) / SCAN_MS)
  return Array.from({ length: 22 }, (_, channel) => kelvinAt(scan, angleDeg / 1.11 + 47.5, channel))
}
const sent = () => during(15.9, atmsGenerator(START_US / 1000, scene, new NoisePackets(3)))
/** Changes the science packets, which are numbered from 0; null drops one. */
function altered(change) {
  let n = 0
  return sent()
    .map((bytes) => (apidOf(bytes) === 528 ? change(bytes, n++) : bytes))
    .filter(Boolean)
}

function decode(packets) {
  const [scans, calibration] = [new AtmsScans(), new AtmsCalibration()]
  for (const packet of packets.map(readPacket)) {
    scans.accept(packet)
    calibration.accept(packet)
  }
  const rows = scans.rows()
  return { rows, kelvin: calibration.temperatures(rows) }
}

/** For each row, the number of views that have the scene's temperatures. Any other must be blank. */
function rightViews({ kelvin }) {
  return kelvin.map((row, scan) => {
    const values = [...(row ?? [])].map((value, at) => value - kelvinAt(scan, Math.floor(at / 22), at % 22))
    expect(values.filter((error) => Math.abs(error) > 1.5)).toEqual([])
    return values.filter(Number.isFinite).length / 22
  })
}

describe('the simulated scene comes back in place', () => {
  const without = (from, to) => (bytes, n) => (n >= from && n < to ? null : bytes)
  const dated = (isWild, timeUs) => (bytes, n) => {
    if (isWild(n)) writeTimeUs(bytes, 6, timeUs)
    return bytes
  }
  const renumbered = (bytes, n) => bytes.with(2, 0xc0 | ((n + 16_200) >> 8)).with(3, n + 16_200)

  test.each([
    ['whole', (bytes) => bytes, [96, 96, 96, 96, 96, 96]],
    ['from mid-scan', without(0, 40), [56, 96, 96, 96, 96, 96]],
    ['without some views', without(110, 113), [96, 93, 96, 96, 96, 96]],
    ["without a scan's first packet", without(104, 105), [96, 95, 96, 96, 96, 96]],
    ["without a scan's calibration views", without(200, 208), [96, 96, 96, 96, 96, 96]],
    ['without a scan', without(208, 312), [96, 96, 0, 96, 96, 96]],
    ['as the counter wraps', renumbered, [96, 96, 96, 96, 96, 96]],
    ['with one wild time', dated((n) => n === 104, 3e15), [96, 96, 96, 96, 96, 96]],
    ['with a scan far in the future', dated((n) => n >= 104 && n < 208, 3e15), [96, 0, 96, 96, 96, 96]],
  ])('%s', (_, change, expected) => {
    expect(rightViews(decode(altered(change)))).toEqual(expected)
  })
})

test('without a kind of calibration packet there are counts and no temperatures', () => {
  for (const apid of [515, 530, 531]) {
    const { rows, kelvin } = decode(sent().filter((bytes) => apidOf(bytes) !== apid))
    expect([rows.length, kelvin]).toEqual([6, null])
  }
})

test('calibration follows a worked example', () => {
  const packet = (apid, length, words, sequenceCount = 0) => {
    const bytes = Buffer.from(buildPacket({ apid, sequenceCount, timeUs: START_US + sequenceCount * 18_000 }, length))
    for (const [word, value] of Object.entries(words)) bytes.writeUInt16BE(value, 14 + 2 * Number(word))
    return bytes
  }
  // One working thermometer per load: R0 2020 ohm, alpha 0.004, delta 1.5, beta 0.1, against a reference of 2420 ohm.
  // At 25 °C it has 2020 × (1 + 0.004 × (25 + 0.28125 + 0.00117)) = 2224.28 ohm, and at 0 °C 2020.
  const thermometer = (at) => ({ [at]: 40_000, [at + 1]: 40_000, [at + 2]: 30_000, [at + 3]: 35_000 })
  const calibration = [
    packet(515, 444, {
      0: 20_000,
      1: 20_000,
      ...thermometer(2),
      ...thermometer(34),
      62: 40_000,
      67: 20_000,
      66: 20_000,
    }),
    packet(530, 48, { 0: 1000 + 44_486, 8: 1000 + 48_400, 9: 1000 + 40_400, 16: 1000 + 48_400 }),
    packet(531, 162, { 45: 1000 }),
  ]
  const science = Array.from({ length: 104 }, (_, view) => {
    const count = view < 96 ? 15_000 : view < 100 ? 10_000 : 20_000
    return packet(528, 62, { 1: view === 0 ? 0x8000 : 0, 2: count, 3: count, 23: count }, view)
  })
  const [row] = decode([...calibration, ...science]).kelvin
  expect(row[0]).toBeCloseTo((298.15 - 0.3 + 2.73 + 0.3) / 2, 2)
  expect(row[1]).toBeCloseTo((298.15 + 2.73) / 2, 2)
  expect(row[21]).toBeCloseTo((273.15 - 0.15 + 2.73) / 2, 2)
})

test('times that creep away make no huge picture', () => {
  const packets = Array.from({ length: 500 }, (_, n) =>
    buildPacket({ apid: 528, sequenceCount: n * 104, timeUs: START_US + n * 600e6 }, 62).with(16, 0x80),
  )
  const { length } = decode(packets).rows
  expect(length).toBeGreaterThan(0)
  expect(length).toBeLessThanOrEqual(MAX_ROWS)
})

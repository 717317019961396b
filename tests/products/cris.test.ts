import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { apidOf, readPacket } from '../../src/main/ccsds/packet'
import { writeTimeUs } from '../../src/main/ccsds/time'
import { brightnessKelvin } from '../../src/main/instruments/cris/planck'
import { crisSight } from '../../src/main/instruments/sounder-geometry'
import { opacityAt, sceneKelvin } from '../../src/main/simulator/cris-scene'
import { interferogramOf } from '../../src/shared/instruments/cris'
import { crisPackets, crisProductsOf, surfaceK } from '../support/sounders'
import { readPng } from '../support/viirs'
import { START_US } from './support'

const secondsOf = (bytes) => (readPacket(bytes).timeUs - START_US) / 1e6
const typeOf = (bytes) => interferogramOf(apidOf(bytes))
const flagsOf = (quality) =>
  Object.fromEntries([...new Set(quality)].map((flag) => [flag, quality.filter((f) => f === flag).length]))

function sceneAt({ time }, spot) {
  const seconds = (time[Math.floor(spot / 9)] - START_US) / 1e6
  return surfaceK(seconds, crisSight((Math.floor(spot / 9) % 30) + 1, (spot % 9) + 1))
}

/** The largest error of the window channel, over the spots that have a value. */
function windowErrorK(variables) {
  const errors = [...variables.window_brightness_temperature].map((kelvin, spot) => kelvin - sceneAt(variables, spot))
  return errors
    .filter(Number.isFinite)
    .map(Math.abs)
    .reduce((worst, error) => Math.max(worst, error))
}

/** The largest error of the mean of `width` neighbouring channels, over every seventh spot. */
function spectrumErrorK(variables, band, width) {
  const wavenumbers = variables[`wavenumber_${band}`]
  const opacities = wavenumbers.map(opacityAt)
  let worst = 0
  for (let spot = 0; spot < variables.latitude.length; spot += 7) {
    const radiances = variables[`radiance_${band}`].subarray(spot * wavenumbers.length)
    const surface = sceneAt(variables, spot)
    for (let first = 0; first + width <= wavenumbers.length; first += width) {
      let sum = 0
      for (let at = first; at < first + width; at++)
        sum += brightnessKelvin(wavenumbers[at], radiances[at]) - sceneKelvin(surface, opacities[at])
      worst = Math.max(worst, Math.abs(sum / width))
    }
  }
  return worst
}

test("the scene's temperatures come back within 0.3 K, at both ends of a pass over which the gains drift", async () => {
  const { variables, ...summary } = await crisProductsOf([...crisPackets(72), ...crisPackets(72, 648)])
  expect(summary).toMatchObject({ scans: 18, calibratedBands: ['LW', 'MW', 'SW'] })
  expect(summary.notes).toEqual([expect.stringContaining('no CrIS map')])
  expect([...variables.scan].slice(8, 10)).toEqual([8, 81])
  expect(flagsOf(variables.quality_lw)).toEqual({ 0: 18 * 270 })
  expect(windowErrorK(variables)).toBeLessThan(0.3)
  expect(spectrumErrorK(variables, 'lw', 1)).toBeLessThan(0.3)
  expect(spectrumErrorK(variables, 'mw', 1)).toBeLessThan(0.3)
  // Rounding to the short wave's 8 bits puts more noise than that on one channel of a cold scene.
  expect(spectrumErrorK(variables, 'sw', 64)).toBeLessThan(0.3)

  const { width, height, pixels } = readPng(join(summary.folder, 'images/cris/window.png'))
  expect([width, height, pixels[90 * 3 * 40]]).toEqual([90, 270, 0])
  // The right of the flight is on the left, and the front row of a scan is its last.
  const corners = { 0: crisSight(30, 3), 89: crisSight(1, 1), [2 * 90 + 89]: crisSight(1, 7) }
  for (const [at, sight] of Object.entries(corners)) expect(pixels[at] / 100).toBeCloseTo(surfaceK(0, sight), 0)
})

describe('with packets missing or spoiled', () => {
  const sent = crisPackets(24)
  const without = (isLost) => sent.filter((bytes) => !isLost(bytes))
  const spoiled = (isHit, spoil) =>
    sent.map((bytes) => {
      if (!isHit(bytes)) return bytes
      const copy = bytes.slice()
      spoil(copy)
      return copy
    })
  const scrambled = (bytes) => bytes.subarray(34).reverse()

  test('the engineering packet may come last', async () => {
    const late = sent[1].slice()
    writeTimeUs(late, 6, START_US + 200e6)
    const { variables } = await crisProductsOf([...without((bytes) => apidOf(bytes) === 1290), late])
    expect(spectrumErrorK(variables, 'lw', 1)).toBeLessThan(0.3)
  })

  test.each([
    ['missing', without((bytes) => apidOf(bytes) === 1290), /APID 1290\) did not come/],
    [
      'nonsense',
      spoiled(
        (bytes) => apidOf(bytes) === 1290,
        (bytes) => bytes.fill(0xa5, 14),
      ),
      /implausible neon.*implausible thermometer/,
    ],
  ])('if it is %s, the bands with known tables are still calibrated', async (_, packets, cause) => {
    const { variables, notes, calibratedBands } = await crisProductsOf(packets)
    expect(calibratedBands).toEqual(['MW', 'SW'])
    expect(notes.join(' ')).toMatch(cause)
    expect(notes.join(' ')).toMatch(/no bit-trim table .*: 810 long wave\./)
    expect(spectrumErrorK(variables, 'mw', 16)).toBeLessThan(1)
  })

  test.each([
    ['no target temperature', without((bytes) => apidOf(bytes) === 1289), [], /APID 1289\) came/],
    [
      'dead thermometers',
      spoiled(
        (bytes) => apidOf(bytes) === 1289,
        (bytes) => bytes.fill(0, 14),
      ),
      [],
      /thermometers .* outside/,
    ],
    [
      'no mid-wave view of space',
      without((bytes) => /^SMW/.test(typeOf(bytes)?.name)),
      ['LW', 'SW'],
      /\(mid wave\) are in counts.*views of space/,
    ],
    [
      'mid-wave samples in another order',
      spoiled((bytes) => /^NMW/.test(typeOf(bytes)?.name), scrambled),
      ['LW', 'SW'],
      /\(mid wave\) are in counts.*phase/,
    ],
  ])('%s leaves the counts, and says why', async (_, packets, bands, cause) => {
    const { variables, notes, calibratedBands } = await crisProductsOf(packets)
    expect(calibratedBands).toEqual(bands)
    expect(notes.join(' ')).toMatch(cause)
    expect([variables.radiance_mw, variables.counts_mw.every(Number.isFinite)]).toEqual([undefined, true])
  })

  test('a fault costs only its own spectra', async () => {
    const is = (name, seconds) => (bytes) => typeOf(bytes)?.name === name && Math.abs(secondsOf(bytes) - seconds) < 0.01
    const packets = spoiled((bytes) => is('NLW2', 8.2)(bytes) || is('SLW5', 14)(bytes), scrambled).filter(
      (bytes) => !is('NLW3', 0)(bytes) && typeOf(bytes)?.name !== 'CLW7',
    )
    const { variables, notes } = await crisProductsOf(packets)
    expect(flagsOf(variables.quality_lw)).toEqual({ 0: 810 - 92, 1: 1, 3: 90, 4: 1 })
    expect([variables.quality_lw[2], variables.quality_lw[270 + 9 + 1]]).toEqual([1, 4])
    expect(variables.window_brightness_temperature.filter(Number.isNaN)).toHaveLength(92)
    expect(windowErrorK(variables)).toBeLessThan(0.3)
    expect(flagsOf(variables.quality_mw)).toEqual({ 0: 810 })
    expect(notes.join(' ')).toMatch(/did not come: 90 long wave.*phase.*: 1 long wave/)
  })

  test('packets with wild times or positions make no scans', async () => {
    const packets = sent.map((bytes) => bytes.slice())
    writeTimeUs(packets[100], 6, START_US + 86_400e6)
    writeTimeUs(packets[200], 6, START_US + 300e6)
    packets[300][16] = 45 << 2
    const { scans, notes, variables } = await crisProductsOf(packets)
    expect([scans, notes[0]]).toEqual([3, expect.stringMatching(/in no spectrum.*: 3\./)])
    expect(windowErrorK(variables)).toBeLessThan(0.3)
  })
})

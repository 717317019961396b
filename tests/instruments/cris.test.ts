import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { buildPacket, readPacket, viewOf } from '../../src/main/ccsds/packet'
import { readEngineering, targetKelvin } from '../../src/main/instruments/cris/engineering'
import { bitTrimTable, KNOWN_BIT_TRIMS, readInterferogram } from '../../src/main/instruments/cris/packets'
import { brightnessKelvin, planckRadiance } from '../../src/main/instruments/cris/planck'
import { atmsSight, crisSight, groundSeen, satelliteZenithDeg } from '../../src/main/instruments/sounder-geometry'
import { extrapolateState } from '../../src/main/instruments/viirs/geolocation'
import { dot } from '../../src/main/orbit/vector'
import { normalAt } from '../../src/main/products/imagery/projection'
import { chirpZ, packInterferogram, unpackInterferogram } from '../../src/native/cris'
import { pdsFiles } from '../products/support'
import { hrd, scratch } from '../support/hrd'
import { lacksShared, sharedPath } from '../support/needs'
import { variablesOf } from '../support/sounders'

function fourierSum(samples, origin, turnsPerSample) {
  const sum = [0, 0]
  for (let n = 0; 2 * n < samples.length; n++) {
    const angle = -2 * Math.PI * (n - origin) * turnsPerSample
    sum[0] += samples[2 * n] * Math.cos(angle) - samples[2 * n + 1] * Math.sin(angle)
    sum[1] += samples[2 * n] * Math.sin(angle) + samples[2 * n + 1] * Math.cos(angle)
  }
  return sum
}

describe.skipIf(lacksShared())('the real short-wave packet', () => {
  function samplesOf(bytes) {
    const samples = new Float32Array(2 * 808)
    unpackInterferogram(readInterferogram(readPacket(bytes)).trimmed, bitTrimTable(KNOWN_BIT_TRIMS.SW).widths, samples)
    return samples
  }

  let decoded
  async function decode() {
    const folder = scratch()
    await hrd(['decode', sharedPath('data/frames/snpp_7cadus_2vcids.dat'), '--out', folder])
    const { cris } = JSON.parse(readFileSync(`${folder}/report.json`, 'utf8')).products
    return { cris, bytes: pdsFiles(folder), variables: await variablesOf(`${folder}/${cris.file}`) }
  }

  test('has the known samples and the known strongest channel', async () => {
    const { bytes } = await (decoded ??= decode())
    expect(readInterferogram(readPacket(bytes))).toMatchObject({
      type: { band: 'SW', fieldOfView: 9, view: 'earth' },
      position: 16,
      sweep: 1,
    })
    const samples = samplesOf(bytes)
    const [re, im] = [0, 1].map((part) => [...samples.filter((_, at) => at % 2 === part)])
    const sum = (values) => values.reduce((a, b) => a + b)
    expect([re.slice(0, 4), sum(re), re[403]]).toEqual([[0, 2, -2, -2], 199, 674])
    expect([im.slice(0, 4), sum(im), im[403]]).toEqual([[0, -2, -1, -1], 151, 82])

    const spectrum = new Float32Array(2 * 808)
    chirpZ({ inputs: 808, outputs: 808, origin: 404, first: 3417 / 808, step: 1 / 808 })(samples, spectrum)
    const sizes = re.map((_, k) => Math.hypot(spectrum[2 * k], spectrum[2 * k + 1]))
    const strongest = sizes.indexOf(Math.max(...sizes))
    expect(3417 + strongest).toBe(3629)
    expect([...spectrum.subarray(2 * strongest, 2 * strongest + 2)]).toEqual(
      [-1522.6, -1586.8].map((part) => expect.closeTo(part, 1)),
    )
  })

  test('comes out of hrd decode as a spectrum in counts, with the reason', async () => {
    const { cris, bytes, variables } = await (decoded ??= decode())
    expect(cris).toMatchObject({ scans: 1, calibratedBands: [], pictures: [] })
    expect(cris.notes.join(' ')).toMatch(/APID 1290.*did not come.*in counts.*APID 1289/)
    const spot = 15 * 9 + 8
    expect([...variables.quality_sw.keys()].filter((n) => variables.quality_sw[n] === 0)).toEqual([spot])
    const counts = variables.counts_sw.subarray(spot * 633, (spot + 1) * 633)
    // The plain transform has a step of 0.615691 cm⁻¹, and this corner field reads 385 ppm low.
    const samples = samplesOf(bytes).map((part, at) => (Math.abs((at >> 1) - 404) <= 398 ? part : 0))
    for (const channel of [0, 60, 128, 300, 632]) {
      const bin = variables.wavenumber_sw[channel] / 1.000385 / 0.6156912
      expect(Math.abs(counts[channel] - Math.hypot(...fourierSum(samples, 404, bin / 808)))).toBeLessThan(2)
    }
  })
})

test.each([874, 876, 1052, 799, 3])('the chirp z-transform of %i samples is their Fourier sum', (inputs) => {
  const shape = { inputs, outputs: 713, origin: inputs >> 1, first: 1.2061, step: 0.00116 }
  const signals = Float32Array.from({ length: 19 * 2 * inputs }, (_, n) => Math.sin(n * n))
  const spectra = new Float32Array(19 * 2 * 713)
  chirpZ(shape)(signals, spectra)
  for (const signal of [0, 7, 18]) {
    for (const channel of [0, 1, 400, 712]) {
      const samples = signals.subarray(2 * signal * inputs, 2 * (signal + 1) * inputs)
      const sum = fourierSum(samples, shape.origin, shape.first + channel * shape.step)
      const at = 2 * (signal * 713 + channel)
      expect([...spectra.subarray(at, at + 2)]).toEqual(sum.map((part) => expect.closeTo(part, 3)))
    }
  }
})

test('samples of every width are packed and unpacked whole, and limited to their width', () => {
  const widths = Uint8Array.from({ length: 24 }, (_, n) => n + 1)
  const extremes = Float32Array.from([...widths].flatMap((bits) => [0 - 2 ** (bits - 1), 2 ** (bits - 1) - 1]))
  for (const excess of [0, 1000]) {
    const [bytes, back] = [new Uint8Array(4 * 19), new Float32Array(48)]
    packInterferogram(
      bytes,
      widths,
      extremes.map((value, at) => value + (at % 2 ? excess : -excess)),
    )
    unpackInterferogram(bytes, widths, back)
    expect(back).toEqual(extremes)
  }
})

test('the kernels refuse lengths that do not fit', () => {
  const unpack = (bytes, widths, parts) => () =>
    unpackInterferogram(new Uint8Array(bytes), Uint8Array.from(widths), new Float32Array(parts))
  expect(unpack(4, [8, 8], 4)).not.toThrow()
  for (const call of [unpack(2, [8, 8], 4), unpack(4, [8, 8], 2), unpack(4, [0, 16], 4), unpack(8, [25, 7], 4)])
    expect(call).toThrow(RangeError)
  const transform = chirpZ({ inputs: 4, outputs: 5, origin: 0, first: 0, step: 0.2 })
  expect(() => transform(new Float32Array(8), new Float32Array(8))).toThrow(RangeError)
  expect(() => transform(new Float32Array(10), new Float32Array(10))).toThrow(RangeError)
})

test("Planck's law has its known value, and an inverse", () => {
  expect(planckRadiance(900, 280)).toBeCloseTo(85.996, 3)
  expect(brightnessKelvin(900, 85.996)).toBeCloseTo(280, 3)
  expect(brightnessKelvin(900, -1)).toBeNaN()
})

test('the engineering packets are read at their published offsets', () => {
  const bytes = buildPacket({ apid: 1290, sequenceCount: 0, timeUs: 0 }, 7730)
  const view = viewOf(bytes)
  const floats = { 5632: 200, 5636: 0.004, 5640: -6e-7, 5644: 201, 5648: 0.004, 5652: -6e-7, 5656: 200, 5664: 240 }
  for (const [at, value] of Object.entries(floats)) view.setFloat32(Number(at), value)
  bytes.set([9, 2, 0, 100, 17, 0, 1, 44], 6162)
  bytes.set([0x1f, 0x31, 0, 1, 0x70, 0x34, 0x50, 0x00], 6434)
  ;[200, 150, 17_552, 50, 250].forEach((count, n) => view.setUint16(6450 + 2 * n, count))
  const { bitTrims, laserNm, thermometry } = readEngineering(bytes)
  expect([bitTrims.LW, bitTrims.SW]).toEqual([null, null])
  expect([...bitTrims.MW.widths]).toEqual([...Array(100).fill(8), ...Array(200).fill(18)])
  expect(laserNm).toBeCloseTo((703.45 * (17_552 + 0.75 - 0.2)) / (2 * 7985), 9)

  // At 10 °C the thermometers have 207.988 and 209.028 ohms, and an ohm is 250 counts above -5000.
  const readings = buildPacket({ apid: 1289, sequenceCount: 0, timeUs: 0 }, 560)
  const starts = [16, 26, 36, ...Array.from({ length: 31 }, (_, n) => 46 + 14 * n), 476, 486, 496, 506]
  for (const at of starts)
    [0, -5000, 5000, -3003, -2743].forEach((count, n) => viewOf(readings).setUint16(at + 2 * n, count & 0x3fff))
  expect(targetKelvin(readings, thermometry)).toBeCloseTo(283.15, 2)
})

// Figures from NOAA's geolocation products of 2018-10-22: GCRSO of NOAA-20's orbit 4790 and GATMO of Suomi NPP's orbit
// 36187, the second scan of each. The states are those of the middle of the earth views.
describe("spots lie where NOAA's own geolocation has them", () => {
  const noaa20 = { positionKm: [-6535.2315, -2108.8035, -2197.108], velocityKmPerS: [-2.640832, 0.919051, 6.992811] }
  const npp = { positionKm: [6052.885, 2219.126, 3213.78775], velocityKmPerS: [3.675192, -0.493592, -6.558837] }
  const cris = (regard, field) => [extrapolateState(noaa20, (regard - 15.5) * 0.2), crisSight(regard, field)]
  const atms = (view) => [extrapolateState(npp, (view - 47.5) * 0.018), atmsSight(view)]

  // Neighbouring spots are 16 km apart at nadir, and 30 km or more at the edge.
  test.each([
    [...cris(15, 1), -18.013, -162.463, 3.2, 4],
    [...cris(15, 3), -17.976, -162.164, 1.18, 4],
    [...cris(16, 7), -17.655, -162.06, 1.62, 4],
    [...cris(8, 9), -18.322, -165.537, 26.76, 5],
    [...cris(1, 1), -19.265, -172.469, 59.73, 9],
    [...cris(1, 3), -19.557, -171.778, 57.67, 9],
    [...cris(30, 2), -15.997, -152.187, 58.94, 9],
    [...cris(30, 9), -15.587, -152.677, 57.68, 9],
    [...atms(0), 24.238, 32.3236, 63.85, 10],
    [...atms(47), 26.6248, 20.2103, 0.6, 2],
    [...atms(95), 27.9462, 7.4435, 64.11, 10],
  ])('%#', (state, sight, latDeg, lonDeg, zenithDeg, withinKm) => {
    const ground = groundSeen(state, sight)
    expect(6371 * Math.acos(dot(ground, normalAt(latDeg, lonDeg)))).toBeLessThan(withinKm)
    expect(Math.abs(satelliteZenithDeg(state, ground) - zenithDeg)).toBeLessThan(0.3)
  })
})

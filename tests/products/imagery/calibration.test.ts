// A simulated scene comes back in kelvin and reflectance, and a pass whose calibration fails keeps its pictures.
import { beforeAll, describe, expect, it } from 'vitest'
import { buildPacket, readPacket } from '../../../src/main/ccsds/packet'
import { BAND, BANDS } from '../../../src/main/instruments/viirs/bands'
import { samplesPerView, VIEWED_BANDS } from '../../../src/main/instruments/viirs/calibration-packets'
import { ScanDecoder } from '../../../src/main/instruments/viirs/decode'
import { BandSubsamples } from '../../../src/main/products/imagery/band-subsamples'
import { BandResponse } from '../../../src/main/simulator/viirs-response'
import { viirs } from '../../../src/native/viirs'
import { scratch } from '../../support/hrd'
import { assemble, only, repaint, runImagery, simulatePass } from '../../support/viirs'

const THERMAL = ['M12', 'M13', 'M14', 'M15', 'M16', 'I04', 'I05'].map((name) => BAND[name])
const ITALY = { latDeg: 41, lonDeg: 13 }

describe('a night pass with a gap of four minutes, over which the gains drift', () => {
  const slots = [0, 1, 2, 3, 140, 141, 142, 143]
  const truths = []
  let night, pass
  beforeAll(async () => {
    const onScan = (sensor) => truths.push(new Map(THERMAL.map((band) => [band, sensor.kelvins(band).slice()])))
    night = simulatePass({ ...ITALY, count: 4, slots, hours: 11, onScan })
    pass = await runImagery(scratch(), night.scans.flat(), { diary: night.states })
  })

  it.each(THERMAL)("returns the scene's temperatures within 0.3 K in $name", (band) => {
    const { detectors, width } = band
    // The mean of each line is checked, and single pixels where noise allows. Near 4 µm it never does.
    const [coldest, noiseless] = band.wavelengthUm < 5 ? [250, Infinity] : [0, 270]
    const plane = new Float32Array(detectors * width)
    const worst = { line: 0, pixel: 0, lines: 0 }
    assemble(night.scans.flat()).scans.forEach(({ bands }, scan) => {
      pass.levels.get(band).rows(slots[scan], new ScanDecoder().decode(bands).get(band).samples, plane)
      for (let detector = 0; detector < detectors; detector++) {
        let [sum, count] = [0, 0]
        for (let column = 0; column < width; column++) {
          const truth = truths[scan].get(band)[detector * width + column]
          const error = plane[(detectors - 1 - detector) * width + column] - truth
          if (Number.isNaN(error) || truth < coldest) continue
          ;[sum, count] = [sum + error, count + 1]
          if (truth > noiseless) worst.pixel = Math.max(worst.pixel, Math.abs(error))
        }
        worst.lines += count > 100
        if (count > 100) worst.line = Math.max(worst.line, Math.abs(sum / count))
      }
    })
    expect(worst.lines).toBe(slots.length * detectors)
    expect(Math.max(worst.line, worst.pixel)).toBeLessThan(0.3)
  })

  it('has gains whose differences would each cost more than that', () => {
    const { timeUs } = night.states[0]
    const gains = (slot) =>
      new BandResponse(BAND.M15, 'NOAA-20').at(timeUs + slot * 1_786_400).filter((_, i) => i % 2 === 0)
    // At 290 K, 0.5% of M15's radiance is 0.3 K.
    const differs = (a, b) => Math.abs(a / b - 1) > 0.005
    expect(differs(Math.max(...gains(0)), Math.min(...gains(0))), 'detectors').toBe(true)
    expect(differs(gains(0)[0], gains(1)[0]), 'mirror sides').toBe(true)
    expect(
      [140, 280].some((slot) => differs(gains(0)[0], gains(slot)[0])),
      'drift',
    ).toBe(true)
  })

  it('says which bands have values, how good, and what the greys stand for', () => {
    expect(pass.calibration.map(({ band }) => band).sort()).toEqual(THERMAL.map(({ name }) => name).sort())
    expect(pass.calibration.find(({ band }) => band === 'M15').expectedError).toMatch(/1 K above 270 K/)
    const scaleOf = (name) => pass.pictures.find(({ path }) => path.endsWith(`/${name}.png`)).valueScale
    const kelvins = Float32Array.from(truths.flatMap((truth) => [...truth.get(BAND.M15)])).sort()
    const [cold, warm] = [0.004, 0.996].map((share) => kelvins[Math.floor(share * kelvins.length)])
    for (const values of [scaleOf('M15').values, scaleOf('infrared').values.toReversed()]) {
      expect(Math.abs(values[0] - cold)).toBeLessThan(4)
      expect(Math.abs(values.at(-1) - warm)).toBeLessThan(4)
    }
    expect(scaleOf('DNB')).toBeUndefined()
  })
})

describe('a day pass', () => {
  let day, whole
  beforeAll(async () => {
    day = simulatePass({ ...ITALY, count: 4 })
    whole = await run(only([800, 801, 802, 808, 811, 815, 818, 825, 826], day.scans.flat()))
  })
  const run = (packets) => runImagery(scratch(), packets, { diary: day.states })
  const few = () => only([800, 811, 815, 825, 826], day.scans.flat())

  it.each([
    ['M04', 1879],
    ['M05', 1529],
    ['I01', 1616],
  ])(
    "has %s's gains found, although its low gain, or an I band's only one, is 12% off the table",
    (name, irradiance) => {
      const band = BAND[name]
      const truth = new BandResponse(band, 'NOAA-20').at(day.states[0].timeUs)
      const { coefficients } = whole.levels.get(band)
      // In June the sun is 1.015 AU away.
      const white = irradiance / Math.PI / 1.015 ** 2
      const shares = [...truth].flatMap((gain, at) => (at % 2 ? [] : [gain * white * coefficients[at]]))
      expect(Math.max(...shares.map((share) => Math.abs(share - 1)))).toBeLessThan(0.04)
      if (band.kind === 'dual') expect(Math.abs(shares[1] / shares[0] - 1), 'the step').toBeLessThan(0.01)
    },
  )

  it('has the haze toward the edges taken out of true colour', () => {
    const { pixels, width, height } = whole.image('true-colour')
    const darkestBlue = (from, to) => {
      const blues = []
      for (let y = 0; y < height; y++) for (let x = from; x < to; x++) blues.push(pixels[3 * (y * width + x) + 2])
      return Uint8Array.from(blues).sort()[Math.floor(blues.length / 100)]
    }
    const [edges, nadir] = [Math.min(darkestBlue(0, 300), darkestBlue(3800, 4096)), darkestBlue(1500, 2600)]
    // Uncorrected, dark ground would be 85 at nadir and over 110 at the edges.
    expect(Math.max(edges, nadir)).toBeLessThan(60)
    expect(Math.abs(edges - nadir)).toBeLessThan(15)
  })

  const edited = (apid, edit) => few().map((bytes) => (readPacket(bytes).apid === apid ? edit(bytes.slice()) : bytes))

  /** With each calibration view's words as `level(band, view, old)` gives them. */
  const withViews = (level) =>
    edited(825, (bytes) => {
      const packet = readPacket(bytes)
      if (packet.position === 'first') return bytes
      const band = VIEWED_BANDS[bytes[24] - 1]
      const samples = samplesPerView(band)
      const old = new Float32Array(3 * band.detectors)
      viirs.viewLevels(bytes.subarray(98), samples, old)
      const records = new Uint8Array(30_000)
      let length = 0
      for (let first = 0; first < old.length; first += 6) {
        const words = new Uint16Array(6 * samples).map((_, i) => {
          const record = first + Math.floor(i / samples)
          return level(band, record % 3, old[record]) + (i % 4) / 4 + 0.125
        })
        for (let at = 0; at < words.length; at += samples) words[at] += 3
        length += viirs.encodeLine(words, new Uint16Array(6).fill(samples), records.subarray(length))
      }
      const rebuilt = buildPacket({ ...packet, timeUs: undefined }, 98 + length)
      rebuilt.set([...bytes.subarray(6, 98), ...records.subarray(0, length)], 6)
      return rebuilt
    })

  const kelvinOf = ({ levels }, band) => levels.get(band).of(1, Uint16Array.of(1500), [0])[0]

  it.each([
    ['views of 12 bits', () => withViews((band, view, old) => old / 4)],
    ['the gain flag the other way round', () => edited(826, (bytes) => bytes.fill(bytes[52] ^ 1, 52, 53))],
    ["a scan's first packet of views lost", () => few().filter((bytes, _, all) => bytes !== only([825], all)[48])],
  ])('gives the same temperatures with %s', async (_, packets) => {
    const pass = await run(packets())
    for (const band of [BAND.M13, BAND.M15])
      expect(Math.abs(kelvinOf(pass, band) - kelvinOf(whole, band))).toBeLessThan(0.3)
  })

  const warmBlackbody = (bytes) => bytes.fill(0x09, 3644, 3656)
  it.each([
    ['no views', () => only([800, 815, 826], few()), /no calibration views \(APID 825\) came: M15/, ['M04']],
    ['no engineering packets', () => only([800, 815, 825], few()), /no engineering packets \(APID 826\).*M15/, ['M04']],
    [
      'views in another layout',
      () => edited(825, (bytes) => bytes.copyWithin(96, 98)),
      /could not be read: M04, M13, M15/,
      [],
    ],
    ['views on an unknown scale', () => withViews((band, view, old) => old + 3000), /neither 12 nor 14 bits: M04/, []],
    ['a blackbody being warmed', () => edited(826, warmBlackbody), /not at its usual temperature: M13, M15/, ['M04']],
    [
      'a blackbody that looks like space',
      () => withViews((band, view, old) => Math.min(old, 900)),
      /blackbody are implausible: M13, M15/,
      ['M04'],
    ],
    [
      'a blackbody far too faint',
      () => withViews((band, view, old) => Math.min(old, band === BAND.M15 ? 1400 : old)),
      /temperatures that came out are implausible: M15/,
      ['M04', 'M13'],
    ],
    [
      'a scene far too bright',
      () => repaint(few(), BAND.M04, () => 8100),
      /reflectances that came out are implausible: M04/,
      ['M13', 'M15'],
    ],
  ])('with %s falls back on counts, says why, and keeps its pictures', async (_, packets, note, calibrated) => {
    const pass = await run(packets())
    expect(pass.notes.join('\n')).toMatch(note)
    expect(pass.calibration.map(({ band }) => band)).toEqual(calibrated)
    expect(pass.names('composite')).toEqual(['Visible', 'Infrared'])
    expect(pass.pictures[1].caption).toMatch(calibrated.includes('M15') ? /approximate/ : /uncalibrated/)
    expect(new Set(pass.image('infrared').pixels).size).toBeGreaterThan(200)
    expect(
      Buffer.compare(Buffer.from(pass.image('M15').pixels.buffer), Buffer.from(whole.image('M15').pixels.buffer)),
    ).toBe(0)
  })
})

describe('the subsample of a long pass', () => {
  it('stays bounded, and spread over the pass in pairs of scans', () => {
    const samples = new BandSubsamples()
    const band = BANDS.find(({ kind }) => kind === 'single')
    const scan = { band, samples: new Uint16Array(16 * 3200) }
    for (let slot = 0; slot < 1000; slot++) samples.add(slot, scan, null)
    const slots = samples.of(band).map(({ slot }) => slot)
    expect([samples.received(band), slots.length, ...slots.slice(0, 4), slots.at(-1)]).toEqual([
      1000, 64, 0, 1, 32, 33, 993,
    ])
  })
})

// The calibration's arithmetic against figures worked out apart from this code, and against real packets.
import { describe, expect, it } from 'vitest'
import { readPacket } from '../../../src/main/ccsds/packet'
import { BAND } from '../../../src/main/instruments/viirs/bands'
import { readCalibrationState, thermistorCounts } from '../../../src/main/instruments/viirs/calibration-packets'
import { DayNightBackground } from '../../../src/main/instruments/viirs/day-night-background'
import { ScanDecoder } from '../../../src/main/instruments/viirs/decode'
import { addWords, emptyHistogram, joinStages } from '../../../src/main/instruments/viirs/gain-switch'
import { BandLevels } from '../../../src/main/instruments/viirs/levels'
import { readEngineering } from '../../../src/main/instruments/viirs/packets'
import { planckOf, solarResponseOf, whiteRadiance } from '../../../src/main/instruments/viirs/radiometry'
import { rayleighDepth } from '../../../src/main/instruments/viirs/rayleigh'
import { stateAt } from '../../../src/main/orbit/state'
import { synthesizePass } from '../../../src/main/orbit/synthetic-orbit'
import { ABSENT, viirs } from '../../../src/native/viirs'
import { scratch } from '../../support/hrd'
import { lacksShared } from '../../support/needs'
import { assemble, only, realPackets, runImagery } from '../../support/viirs'

describe('the constants', () => {
  it.each([
    ['M15', 8.624, 254.32, 224.86],
    ['M12', 0.288882, 277.99, 264.84],
  ])(
    "give Suomi NPP's %s its blackbody radiance, and its kelvin at a half and a quarter",
    (name, radiance, ...kelvins) => {
      const planck = planckOf(BAND[name], 'Suomi NPP')
      expect(planck.radiance(292.5) / radiance).toBeCloseTo(1, 5)
      // Space at 200 counts, and the blackbody at 2200.
      const slope = planck.radiance(292.5) / 2000
      const coefficients = Float32Array.from({ length: 32 }, (_, i) => (i % 2 ? -200 * slope : slope))
      const levels = new BandLevels(BAND[name], 'Suomi NPP', 'K', coefficients)
      const got = levels.of(0, Uint16Array.of(1200, 700, 150, 4095, ABSENT), [0, 1, 2, 3, 4])
      kelvins.forEach((kelvin, i) => expect(Math.abs(got[i] - kelvin)).toBeLessThan(0.015))
      expect([...got.slice(2)]).toEqual([0, Infinity, NaN])
    },
  )

  it("have the sun nearest in January, and the air's optical depth of the tables", () => {
    const white = (date) => whiteRadiance({ irradiance: Math.PI }, Date.parse(date))
    expect(white('2026-01-03') ** -0.5).toBeCloseTo(0.9833, 3)
    expect(white('2026-07-06') ** -0.5).toBeCloseTo(1.0166, 3)
    expect(rayleighDepth(0.55)).toBeCloseTo(0.0973, 3)
  })
})

describe("a view's level", () => {
  it('passes over a spike, and is lost from a damaged record on', () => {
    const words = Uint16Array.from({ length: 6 * 48 }, (_, i) =>
      i === 7 ? 9000 : 800 + 100 * Math.floor(i / 48) + (i % 2),
    )
    words.fill(ABSENT, 96, 144)
    const records = new Uint8Array(1000)
    const length = viirs.encodeLine(words, new Uint16Array(6).fill(48), records)
    records[length - 12] ^= 1
    const levels = new Float32Array(6)
    viirs.viewLevels(records.subarray(0, length), 48, levels)
    expect([...levels].map((level) => Math.round(level * 10) / 10)).toEqual([800.5, 900.5, NaN, 1100.5, 1200.5, NaN])
  })
})

describe('the day-night band', () => {
  it('has its three stages joined, whatever their dark levels', () => {
    const wordOf = (light) => {
      if (light + 400 < 16_000) return light + 400
      return light / 250 + 310 < 8000 ? 0x4000 + light / 250 + 310 : 0x6000 + light / 92_925 + 150
    }
    const lights = Array.from({ length: 40_000 }, (_, i) => 1000 * 1.0003 ** i)
    const histogram = emptyHistogram()
    addWords(
      histogram,
      Uint16Array.from(lights, (light) => Math.round(wordOf(light))),
    )
    const pairs = joinStages(histogram)
    for (const light of [15_000, 17_000, 1.8e6, 2.2e6, 1e8]) {
      const word = Math.round(wordOf(light))
      const joined = word * pairs[2 * (word >> 13)] + pairs[2 * (word >> 13) + 1]
      expect(Math.abs(joined / (light + 400) - 1), `${light}`).toBeLessThan(0.04)
    }
  })

  it("has each aggregation mode's dark level found in a long night, and not in a short one", () => {
    const background = new DayNightBackground()
    // The outermost mode has 80 pixels. Moonlit cloud covers two scans in three.
    const scan = (index) =>
      new Uint16Array(16 * 4064).map((_, at) => (at % 4064 < 80 ? 520 : 370) + (index % 3 ? 900 : 0))
    for (let index = 0; index < 30; index++) {
      expect(index % 29 > 0 || background.columnDarks('NOAA-21') === null).toBe(true)
      background.add(scan(index))
    }
    const darks = background.columnDarks('NOAA-21')
    const levels = new BandLevels(
      BAND.DNB,
      'NOAA-21',
      'counts',
      new Float32Array(128).map((_, i) => 1 - (i % 2)),
      darks,
    )
    const plane = new Float32Array(16 * 4064)
    levels.rows(0, scan(0), plane)
    expect([...new Set(plane)]).toEqual([370])
  })
})

describe.skipIf(lacksShared())('real packets', () => {
  const engineering = (name) => only([826], realPackets(name))
  const ofScan = (name, number) =>
    engineering(name).find((bytes) => readEngineering(readPacket(bytes)).scanNumber === number)

  it.each([
    ['viirs_packets.dat', 1492478, [1006, 958, 1024, 973, 974, 974], 0],
    ['out.pds', 2027659, [1060, 1013, 1057, 1044, 1071, 1078], 1],
  ])('of %s have the blackbody at its set point in scan %d', (name, number, counts, mirrorSide) => {
    expect(thermistorCounts(ofScan(name, number))).toEqual(counts)
    expect(readCalibrationState(ofScan(name, number))).toEqual({ mirrorSide, gainFlag: 0, blackbodyAtSetPoint: true })
  })

  it("change the views' gain every second scan, and give one mirror side in both kinds of packet", () => {
    const states = engineering('out.pds').map(readCalibrationState)
    expect(states.map(({ gainFlag }) => gainFlag)).toEqual([0, 1, 1, 0, 0, 1])
    const { scans } = assemble(realPackets('out.pds'))
    const sideOf = (bytes) =>
      scans.find((scan) => scan.scanNumber === readEngineering(readPacket(bytes)).scanNumber).mirrorSide
    expect(engineering('out.pds').map(sideOf)).toEqual(states.map(({ mirrorSide }) => mirrorSide))
  })

  /** Radiance with a dark of 200 and the table's gains. */
  function byTable(band) {
    const pairs = solarResponseOf(band, 'NOAA-21').gains.flatMap((gain, low) => [1 / gain, -(200 + 4096 * low) / gain])
    return new BandLevels(
      band,
      'NOAA-21',
      '%',
      Float32Array.from({ length: 64 }, (_, i) => pairs[i % 4]),
    )
  }

  it.each([
    ['M04', [978, 4904], [20.95, 127.7]],
    ['M05', [653, 4718], [8.89, 81.9]],
  ])("of NOAA-21's %s give the known radiances", (name, words, radiances) => {
    const coded = assemble(realPackets('out.pds')).scans.find(({ scanNumber }) => scanNumber === 2027659)
    const { samples } = new ScanDecoder().decode(coded.bands).get(BAND[name])
    const found = Uint16Array.from([3152, 100], (sample) => samples[8 * 6304 + sample])
    expect([...found]).toEqual(words)
    byTable(BAND[name])
      .of(0, found, [0, 1])
      .forEach((radiance, i) => expect(radiance / radiances[i]).toBeCloseTo(1, 2))
  })

  /**
   * Bright cloud has all brightnesses, so a step shows as a gap or a pile in their histogram where the gains meet. This
   * is its fullest bin over its emptiest, within 25% of that place, once the histogram's own slope is taken out.
   */
  function unevenness(levels) {
    const [high, all] = [[], []]
    const columns = Array.from({ length: 6304 }, (_, column) => column)
    assemble(realPackets('out.pds')).scans.forEach(({ bands }, slot) => {
      const samples = new ScanDecoder().decode(bands).get(levels.band)?.samples
      if (!samples) return
      levels.of(slot, samples, columns).forEach((level, at) => {
        all.push(level)
        if (samples[at] === 3600) high.push(level)
      })
    })
    const bins = new Array(10).fill(0)
    for (const level of all) {
      const bin = Math.floor(5.5 + Math.log(level / high[0]) / 0.05)
      if (bin >= 0 && bin < 10) bins[bin]++
    }
    const flat = bins.map((count, bin) => count / (bins[0] * (bins[9] / bins[0]) ** (bin / 9)))
    return Math.max(...flat) / Math.min(...flat)
  }

  it('of NOAA-21 show no step where the gain switches, in counts or in reflectance', async () => {
    const packets = realPackets('out.pds')
    const [{ timeUs }] = assemble(packets).scans
    // These scans came without their diary. They show Florida, so any orbit over it gives about the right sun.
    const { orbit } = synthesizePass({
      noradId: 54234,
      location: { latDeg: 26, lonDeg: -68, altM: 0 },
      tcaMs: timeUs / 1000,
    })
    const { positionKm, velocityKmPerS } = stateAt(orbit, timeUs / 1000)
    const diary = [
      { timeUs, positionM: positionKm.map((km) => km * 1e3), velocityMPerS: velocityKmPerS.map((km) => km * 1e3) },
    ]
    const counts = await runImagery(scratch(), packets, { spacecraftId: 177 })
    const reflectance = await runImagery(scratch(), packets, { spacecraftId: 177, diary })
    expect(counts.notes.join()).toMatch(/Left in counts, because reflectance needs the sun's height.*M04, M05/)
    expect(reflectance.notes.join()).toMatch(/dark level taken as 200 counts.*M04, M05/)

    // These ratios are from the outermost counts of each gain, which noise puts a few hundredths too far apart.
    for (const [band, ratio] of [
      [BAND.M04, 8.26],
      [BAND.M05, 12.45],
    ]) {
      const both = [counts, reflectance].map(({ levels }) => levels.get(band))
      expect(both.map(({ unit }) => unit)).toEqual(['counts', '%'])
      for (const levels of both) {
        expect(Math.abs(levels.coefficients[2] / levels.coefficients[0] / ratio - 1)).toBeLessThan(0.04)
        expect(unevenness(levels)).toBeLessThan(1.15)
      }
      expect(unevenness(byTable(band))).toBeGreaterThan(1.3)
    }
  })
})

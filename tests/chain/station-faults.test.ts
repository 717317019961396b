// The faults of a real station, found and undone with nothing to tune. Each Es/N0 is near the fault's threshold.
import { describe, expect, it } from 'vitest'
import { Demodulator } from '../../src/native/modem'
import { roundTrip, samplesOf, samplesPerFrame, streamOf } from '../support/signal'

const FRAMES = 160
const HACKRF = { sampleRateHz: 20e6, filter: { edgeHz: 7.5e6 } }
const NOAA21_HACKRF = { ...HACKRF, link: 'jpss2', dc: 0.05 }
const RADAR = { relativeDb: 25, offsetHz: 1e6, widthSeconds: 20e-6, periodSeconds: 1e-3 }
const BEACON = { relativeDb: 15, offsetHz: -2e6, widthSeconds: 3.5e-6, periodSeconds: 370e-6 }
const COMB = { relativeDb: -15, offsetHz: 0.3e6, spacingHz: 1e6 }
const IN_BAND = { relativeDb: 0, offsetHz: 4e6, widthHz: 1e6 }
const NEIGHBOUR = { relativeDb: 20, offsetHz: 12.5e6, widthHz: 3e6 }

function expectAllFrames(signal, frames = FRAMES) {
  const result = roundTrip(frames, signal)
  expect(result).toMatchObject({ wrong: 0, link: signal.link ?? 'jpss1' })
  expect(result.exact + result.frames.fill).toBeGreaterThanOrEqual(frames - 1)
  return result
}

describe('is corrected, and costs most frames if it is not:', () => {
  it.each([
    ["a HackRF's filter", { ...HACKRF, esN0Db: 1.85 }],
    ['a filter off centre, and a slope', { filter: { edgeHz: 7e6, centreHz: 1.5e6 }, slopeDb: -5, esN0Db: 1.9 }],
    ['a long echo', { echo: { relativeDb: -10, delayNs: 500 }, esN0Db: 1.8 }],
    ['group delay', { groupDelayNs: 40, mirrored: true, esN0Db: 1.8 }],
    ['group delay across the wider NOAA-21', { link: 'jpss2', sampleRateHz: 40e6, groupDelayNs: 40, esN0Db: 2.1 }],
    ['radar', { pulses: RADAR, level: 0.1, esN0Db: 2.3 }],
    ['a comb', { comb: COMB, esN0Db: 1.8 }],
    [
      'a dense comb in a wide recording',
      { sampleRateHz: 80e6, comb: { ...COMB, spacingHz: 5e5 }, level: 0.08, esN0Db: 2.6 },
    ],
    ['a transmitter in the band', { transmitters: [IN_BAND], esN0Db: 2.3 }],
    ['a neighbour', { sampleRateHz: 30e6, transmitters: [NEIGHBOUR], level: 0.035, esN0Db: 1.9 }],
    [
      "a narrow neighbour in the side lobes of a wide recording's fixed filter",
      {
        sampleRateHz: 100e6,
        transmitters: [{ relativeDb: 9, offsetHz: -12.4e6, widthHz: 1.4e6 }],
        pulse: 'rrc',
        level: 0.09,
        esN0Db: 1.8,
      },
    ],
    [
      'pulses under a neighbour',
      { sampleRateHz: 30e6, transmitters: [NEIGHBOUR], pulses: BEACON, level: 0.03, esN0Db: 2.4 },
    ],
    [
      "the radio's I/Q error, which mirrors a neighbour into the band",
      {
        sampleRateHz: 40e6,
        carrierOffsetHz: -9e6,
        transmitters: [NEIGHBOUR],
        radioIq: { gainDb: 1.5, phaseDeg: 6, skewNs: 4 },
        level: 0.03,
        esN0Db: 2,
      },
    ],
  ])('%s', (_name, signal) => {
    const samples = samplesOf(FRAMES, signal)
    const { exact, wrong } = roundTrip(0, signal, { damage: () => samples })
    expect(exact).toBeGreaterThanOrEqual(FRAMES - 1)
    const uncorrected = roundTrip(0, signal, { damage: () => samples, uncorrected: true })
    expect(uncorrected.exact).toBeLessThan(0.75 * FRAMES)
    expect([wrong, uncorrected.wrong]).toEqual([0, 0])
  })
})

describe('the signal is found', () => {
  it.each([
    ['1.2 MHz aside', { carrierOffsetHz: 1.2e6 }],
    ['a quarter of the symbol rate aside, where its carrier aliases to the centre', { carrierOffsetHz: -3.75e6 }],
    ['at the centre of a steep slope, whose top looks like a signal', { slopeDb: 5, esN0Db: 7 }],
    [
      'on a slope with group delay, where a carrier a quarter of the symbol rate off shows the code',
      { slopeDb: 4, groupDelayNs: 40, esN0Db: 14 },
    ],
    [
      'beside an interferer on a slope',
      { slopeDb: 3.5, transmitters: [{ ...IN_BAND, offsetHz: -1.6e6, widthHz: 3e5 }], esN0Db: 5 },
    ],
    ['near the edge of 125 Msps', { sampleRateHz: 125e6, carrierOffsetHz: -44e6 }],
    [
      'on NOAA-21, aside in 61.44 Msps',
      { link: 'jpss2', sampleRateHz: 61.44e6, carrierOffsetHz: 11e6, mirrored: true },
    ],
  ])('%s', (_name, changes) => {
    const signal = { esN0Db: 1.9, carrierOffsetHz: 35e3, ...changes }
    const result = expectAllFrames(signal, 80)
    expect(Math.abs(result.signal.carrierOffsetHz - signal.carrierOffsetHz)).toBeLessThan(100)
  })
})

describe('interference that comes and goes', () => {
  it.each([
    ['a transmitter', { transmitters: [IN_BAND] }],
    ['a comb', { comb: COMB }],
    ['radar', { pulses: RADAR }],
  ])('%s', (_name, interference) => {
    // On in the middle of the first block only, and at the ends of the next ones only.
    const isOn = (seconds) => (seconds > 0.012 && seconds < 0.027) || (seconds > 0.07 && seconds < 0.093)
    const { exact, wrong } = roundTrip(240, {
      esN0Db: 3,
      level: 0.1,
      at: (seconds) => (isOn(seconds) ? interference : {}),
    })
    expect(wrong).toBe(0)
    expect(exact).toBeGreaterThanOrEqual(236)
  })
})

describe('fewer samples than symbols', () => {
  it.each([
    ['NOAA-21 on a HackRF', { ...NOAA21_HACKRF, esN0Db: 5.6 }],
    [
      'mirrored, with a slow clock',
      { ...NOAA21_HACKRF, mirrored: true, clockOffsetPpm: -400, carrierOffsetHz: -9e5, esN0Db: 6 },
    ],
    ['strong', { ...NOAA21_HACKRF, esN0Db: 25 }],
    ['behind that filter at 40 Msps', { ...NOAA21_HACKRF, sampleRateHz: 40e6, esN0Db: 6 }],
    ['NOAA-21 at one sample a symbol', { link: 'jpss2', sampleRateHz: 25e6, filter: { edgeHz: 11e6 }, esN0Db: 2.9 }],
    ['NOAA-20 at one sample a symbol', { sampleRateHz: 15e6, filter: { edgeHz: 7e6 }, esN0Db: 3 }],
    ['constant fill, whose lines look like carriers and tones', { ...NOAA21_HACKRF, isFill: () => true, esN0Db: 15 }],
  ])('%s', (_name, signal) => {
    const { signal: measured } = expectAllFrames(signal)
    expect(measured.mirrored).toBe(signal.mirrored ?? false)
    if (signal.esN0Db < 20) expect(Math.abs(measured.esN0Db - signal.esN0Db)).toBeLessThan(0.5)
  })

  it('the test sequence, which has no marker', () => {
    const { prbs } = roundTrip(FRAMES, { ...NOAA21_HACKRF, next: 'prbs', esN0Db: 12 }, { prbs: true })
    expect(prbs.bits).toBeGreaterThan(0.97 * FRAMES * 10232)
    expect(prbs.ber).toBeLessThan(1e-4)
  })

  it('at most 3 frames are lost beyond a gap', () => {
    const signal = { ...NOAA21_HACKRF, esN0Db: 7 }
    const [samples, frame] = [samplesOf(90, signal), samplesPerFrame(signal)]
    for (const [from, length] of [
      [12.3, 1e-4],
      [44.6, 0.4],
      [70.1, 7.7],
    ]) {
      const cut = (frames) => 2 * Math.ceil(frames * frame)
      const damage = () => Buffer.concat([samples.subarray(0, cut(from)), samples.subarray(cut(from) + cut(length))])
      const { exact, wrong } = roundTrip(0, signal, { damage })
      expect(wrong).toBe(0)
      expect(90 - exact - length).toBeLessThanOrEqual(3)
    }
  })

  it('turbo equalization rescues frames a decibel under the linear threshold', () => {
    const signal = { ...NOAA21_HACKRF, esN0Db: 4.4 }
    const [plain, rescued] = [roundTrip(100, signal, { rescue: false }), roundTrip(100, signal)]
    expect(plain.exact).toBeLessThan(15)
    expect(rescued.exact).toBeGreaterThanOrEqual(98)
    expect([plain.wrong, rescued.wrong]).toEqual([0, 0])
  })

  it('noise behind the filter lights no carrier lamp', () => {
    const { everLocked } = roundTrip(600, { ...NOAA21_HACKRF, ...streamOf(NOAA21_HACKRF), esN0Db: -Infinity })
    expect(everLocked).toMatchObject({ carrier: false, viterbi: false })
  })
})

it('finds no fault in a clean signal, whatever its strength, or across steps in the gain', () => {
  for (const signal of [
    { esN0Db: 2 },
    { esN0Db: 25 },
    { esN0Db: 4, level: 0.1, gainSteps: { stepDb: 8, everySeconds: 0.0131 } },
  ]) {
    const { pulses, tones, imageRatio } = new Demodulator().load(samplesOf(FRAMES, signal), 0, 0.044)
    expect([pulses, tones]).toEqual([0, []])
    expect(imageRatio).toBeLessThan(1e-3)
  }
})

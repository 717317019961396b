import { describe, expect, it } from 'vitest'
import { randomize } from '../../src/native/coding'
import {
  caduNumber,
  randomFrom,
  receive,
  roundTrip,
  samplesOf,
  samplesPerFrame,
  softSymbolsOf,
  streamOf,
} from '../support/signal'

const NOAA21 = { link: 'jpss2', sampleRateHz: 40e6 }

describe('every frame, from the first', () => {
  it.each([
    ['the lowest rate', { sampleRateHz: 18e6 }],
    ['the lowest rate, 1 MHz off', { sampleRateHz: 18e6, carrierOffsetHz: -1e6 }],
    ['the highest rate', { sampleRateHz: 62e6, format: 'cs16' }],
    ['exactly two samples a symbol', { sampleRateHz: 30e6, carrierOffsetHz: 0 }],
    ['unsigned bytes', { format: 'cu8' }],
    ['32-bit integers', { format: 'cs32' }],
    ['floats far below full scale', { format: 'cf32', level: 1e-6 }],
    ['a fast clock', { clockOffsetPpm: 400 }],
    ['a slow clock', { clockOffsetPpm: -400 }],
    ['a carrier that moves 20 kHz a second', { at: (seconds) => ({ carrierOffsetHz: 990e3 + 20e3 * seconds }) }],
    ['a mirrored spectrum', { mirrored: true }],
    ['root-raised-cosine pulses', { pulse: 'rrc' }],
    ["the transmitter's limits of I against Q", { gainImbalanceDb: 1, phaseImbalanceDeg: -4.5, skewSymbols: 0.05 }],
    ['50 Hz of linewidth', { linewidthHz: 50 }],
    ['2% of full scale under 8% of DC', { level: 0.02, dc: 0.08 }],
    ['0.3% of full scale in 16 bits', { format: 'cs16', level: 0.003, dc: 0.08 }],
    ['heavy clipping', { level: 1.2, esN0Db: 6 }],
    ['a tone 3 dB above the signal', { tone: { offsetHz: -3.3e6, relativeDb: 3 } }],
    ['that tone beside the carrier', { tone: { offsetHz: 95e3, relativeDb: 3 } }],
    ['no noise', { esN0Db: 90 }],
    ['the randomizer off', { randomized: false }],
    ['an unknown spacecraft', { spacecraftId: 42 }],
    ['NOAA-21 at its lowest rate', { ...NOAA21, sampleRateHz: 35e6, carrierOffsetHz: 1e6, clockOffsetPpm: -400 }],
    ['NOAA-21 mirrored, with phase noise', { ...NOAA21, mirrored: true, linewidthHz: 50 }],
    ['NOAA-21 with the randomizer off', { ...NOAA21, randomized: false, pulse: 'rrc' }],
    ['NOAA-20 at a rate that NOAA-21 could have', { sampleRateHz: 50e6, esN0Db: 20 }],
  ])('%s', (_name, signal) => {
    const result = roundTrip(200, { esN0Db: 3, ...signal })
    expect(result).toMatchObject({
      exact: 200,
      wrong: 0,
      link: signal.link ?? 'jpss1',
      frames: { uncorrectable: 0, missing: 0 },
    })
    expect(result.signal.mirrored).toBe(signal.mirrored ?? false)
  })

  it('between stretches of constant fill, randomized or not', () => {
    for (const randomized of [true, false]) {
      const result = roundTrip(400, { randomized, isFill: (count) => count % 100 < 80 })
      expect(result).toMatchObject({ exact: 80, wrong: 0, randomized, now: { tonesHz: [] } })
    }
  })

  it.each([0, 80e3])(
    'of nothing but constant fill with the randomizer off, %d Hz from the centre',
    (carrierOffsetHz) => {
      const { frames } = roundTrip(200, { randomized: false, isFill: () => true, carrierOffsetHz, esN0Db: 12 })
      expect(frames.fill).toBeGreaterThanOrEqual(198)
    },
  )

  it("with 3% asymmetry and 1% jitter in the pulses' edges", () => {
    const signal = { sampleRateHz: 50e6, format: 'cf32' }
    const samplesPerSymbol = 50 / 15
    const cadus = Array.from({ length: 31 }, (_, count) => caduNumber(count))
    cadus.forEach(randomize)
    const levels = softSymbolsOf(Buffer.concat(cadus), 1)
    const random = randomFrom(5)
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random())
    // Each sample is the mean of the square wave over its time, so an edge shows as a step shared by two samples.
    const values = new Float32Array(2 * Math.floor(30.1 * 8192 * samplesPerSymbol))
    for (let k = 0; k < levels.length; k++) {
      const step = levels[k] - (levels[k - 2] ?? 0)
      const edge = ((k >> 1) + 1 - 0.03 * Math.sign(step) + 0.01 * normal()) * samplesPerSymbol
      values[2 * Math.floor(edge) + (k & 1)] += step * (1 - (edge % 1))
      values[2 * Math.floor(edge) + 2 + (k & 1)] += step * (edge % 1)
    }
    for (let k = 2; k < values.length; k++) values[k] += values[k - 2]
    const deviation = Math.sqrt(samplesPerSymbol / 10 ** 0.3)
    const damage = () => new Uint8Array(values.map((value) => value + deviation * normal()).buffer)
    expect(roundTrip(0, signal, { damage })).toMatchObject({ exact: 30, wrong: 0 })
  })

  it('of a recording that holds only one', () => {
    expect(roundTrip(1, { esN0Db: 5 })).toMatchObject({ exact: 1, wrong: 0 })
  })

  it('with samples that are not numbers', () => {
    const damage = (bytes) => {
      const values = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)
      for (let k = 0; k < values.length; k += 997) values[k] = [NaN, Infinity, -Infinity, 3e38][k % 4]
      return bytes
    }
    expect(roundTrip(100, { format: 'cf32' }, { damage })).toMatchObject({ exact: 100, wrong: 0 })
  })
})

describe('measurements', () => {
  it.each([1.5, 6, 12])('Es/N0 of %d dB, carrier, clock, level and tone', (esN0Db) => {
    const tone = { offsetHz: 2e6, relativeDb: -6 }
    const { signal, now, spectrumDb } = roundTrip(200, {
      esN0Db,
      carrierOffsetHz: -171e3,
      clockOffsetPpm: 120,
      level: 0.1,
      tone,
    })
    expect(Math.abs(signal.esN0Db - esN0Db)).toBeLessThan(0.4)
    expect(Math.abs(signal.carrierOffsetHz + 171e3)).toBeLessThan(5)
    expect(Math.abs(now.clockOffsetPpm - 120)).toBeLessThan(1)
    expect(Math.abs(now.levelDbfs + 19.3)).toBeLessThan(0.4)
    expect(now.tonesHz.map((hertz) => Math.round(hertz / 1e4))).toEqual([200])
    expect(spectrumDb.indexOf(Math.max(...spectrumDb))).toBe(Math.round(512 + (1024 * 2) / 25))
  })

  it('a fade that gives no frames counts in the mean Es/N0 for its length and no more', () => {
    const half = (300 * samplesPerFrame({})) / streamOf({}).sampleRateHz
    const { signal } = roundTrip(600, { at: (seconds) => ({ esN0Db: seconds < half ? 10 : -1 }) })
    expect(Math.abs(signal.esN0Db - 4.5)).toBeLessThan(0.8)
  })

  it.each([
    ['uniform', (value) => 256 * value],
    ['clipped', (value) => (value < 0.5 ? 127 : 128)],
  ])('%s noise is no carrier', (_, shape) => {
    const random = randomFrom(5)
    const bytes = new Uint8Array(20_000_000).map(() => shape(random()))
    expect(receive(bytes, { format: 'cs8', sampleRateHz: 25e6 }).everLocked).toMatchObject({
      signal: false,
      carrier: false,
    })
  })

  it('noise and silence light no lamp', () => {
    for (const samples of [samplesOf(600, { ...NOAA21, esN0Db: -Infinity }), new Uint8Array(3e6)]) {
      const result = receive(samples, streamOf(NOAA21))
      expect(Object.values(result.everLocked)).toEqual([false, false, false, false, false])
      expect(result.spectrumDb.every(Number.isFinite)).toBe(true)
    }
  })

  it('a stream with no markers locks up to Viterbi and no further', () => {
    const random = randomFrom(3)
    const { everLocked, prbs } = roundTrip(200, { next: () => new Uint8Array(1024).map(() => 256 * random()) })
    expect(everLocked).toEqual({ signal: true, carrier: true, viterbi: true, frameSync: false, reedSolomon: false })
    expect(prbs).toBeNull()
  })
})

describe('coming back', () => {
  it.each([{}, NOAA21])('within 15 ms after a fade, to another frequency (%o)', (link) => {
    const at = (seconds) => (seconds < 0.05 ? {} : { esN0Db: seconds < 0.15 ? -Infinity : 3, carrierOffsetHz: -40e3 })
    const framesPerSecond = streamOf(link).sampleRateHz / samplesPerFrame(link)
    const { exact, wrong } = roundTrip(600, { ...link, at })
    expect(wrong).toBe(0)
    expect(exact).toBeGreaterThan(600 - 0.115 * framesPerSecond)
  })

  it.each([{ sampleRateHz: 20e6 }, NOAA21])('at most 3 frames beyond a gap of any length (%o)', (link) => {
    const samples = samplesOf(100, { ...link, esN0Db: 3 })
    const frame = samplesPerFrame(link)
    const random = randomFrom(7)
    for (let trial = 0; trial < 40; trial++) {
      const [from, length] = [Math.floor(random() * 60 * frame), Math.ceil((30 * frame) ** random())]
      const damage = () => Buffer.concat([samples.subarray(0, 2 * from), samples.subarray(2 * (from + length))])
      const { exact, wrong } = roundTrip(0, link, { damage })
      expect(wrong).toBe(0)
      expect(100 - exact - length / frame, `${length} samples from ${from}`).toBeLessThanOrEqual(3)
    }
  })
})

describe('below the textbook threshold', () => {
  it('extra effort rescues most of the frames that fail, and none wrongly', () => {
    const plain = roundTrip(600, { esN0Db: 1.4 }, { rescue: false })
    const rescued = roundTrip(600, { esN0Db: 1.4 })
    expect(plain.exact).toBeLessThan(520)
    expect(rescued.exact).toBeGreaterThan(580)
    expect(rescued.frames.rescued).toBeGreaterThanOrEqual(rescued.exact - plain.exact - 2)
    expect([plain.wrong, rescued.wrong, plain.frames.rescued]).toEqual([0, 0, 0])
  })

  it.each([1, 0.6, -1])('no wrong frame at %d dB', (esN0Db) => {
    const { wrong, everLocked } = roundTrip(400, { esN0Db })
    expect([wrong, everLocked.carrier]).toEqual([0, true])
  })
})

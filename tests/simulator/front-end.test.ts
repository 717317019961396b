import { describe, expect, it } from 'vitest'
import { randomStation, samplesOf } from '../support/signal'
import {
  correlation,
  decibels,
  densityDb,
  difference,
  linePower,
  meanPower,
  record,
  transfer,
  wrapDegrees,
} from './measure'

const [COUNT, RATE_HZ] = [1 << 19, 25e6]
const SIGNAL_POWER = 2 * 0.1 ** 2
const near = (value, wanted, within) => expect(Math.abs(value - wanted), `${value} for ${wanted}`).toBeLessThan(within)

/** The textbook's power gain of a Chebyshev filter of odd order with 0.5 dB of ripple. */
function chebyshevGain(x, order = 5) {
  const polynomial = Math.abs(x) < 1 ? Math.cos(order * Math.acos(x)) : Math.cosh(order * Math.acosh(Math.abs(x)))
  return 1 / (1 + 0.122 * polynomial ** 2)
}

const clean = record(COUNT)

describe('the passband', () => {
  const noisy = { esN0Db: 0 }
  const flat = record(COUNT, noisy)
  const responseOf = (options) => {
    const output = record(COUNT, { ...noisy, ...options })
    return (hz) => transfer(output, flat, hz / RATE_HZ)
  }

  it('slopes, for signal and noise alike', () => {
    const at = responseOf({ slopeDb: -4 })
    for (const hz of [-10e6, -7.5e6, 0, 3e6, 7.5e6]) near(at(hz).gainDb, (-4 * hz) / 15e6, 0.05)
  })

  it('ripples with an echo', () => {
    const at = responseOf({ echo: { relativeDb: -10, delayNs: 500, phaseDeg: 90 } })
    for (const hz of [-5.5e6, 0.5e6, 6.5e6]) near(at(hz).gainDb, 2 * decibels(1 + 10 ** -0.5), 0.1)
    for (const hz of [-4.5e6, 1.5e6, 7.5e6]) near(at(hz).gainDb, 2 * decibels(1 - 10 ** -0.5), 0.1)
  })

  it('has a parabolic group delay', () => {
    const at = responseOf({ groupDelayNs: 40 })
    const delayNs = (hz) => (-1e9 * wrapDegrees(at(hz + 100e3).degrees - at(hz - 100e3).degrees)) / 360 / 200e3
    for (const hz of [-7.5e6, 3.75e6, 7.5e6]) near(delayNs(hz) - delayNs(0), 40 * (hz / 7.5e6) ** 2, 2)
    near(at(7.5e6).gainDb, 0, 0.05)
  })

  it.each([
    [20e6, { edgeHz: 7.5e6 }],
    [20e6, { edgeHz: 14e6 }],
    [15e6, { edgeHz: 7e6, order: 7, centreHz: 1.5e6 }],
    [125e6, { edgeHz: 9e6, centreHz: -1e6 }],
  ])('at %d sps, shapes noise by the filter %o and folds in what that lets by', (sampleRateHz, filter) => {
    const noise = record(COUNT, { sampleRateHz, filter, esN0Db: -Infinity })
    const gain = (hz) => chebyshevGain((hz - (filter.centreHz ?? 0)) / filter.edgeHz, filter.order)
    for (const hz of [-9.9e6, -7e6, -3e6, 0, 5e6, 8.5e6]) {
      const folded = [-2, -1, 0, 1, 2].reduce((sum, image) => sum + gain(hz + image * sampleRateHz), 0)
      near(densityDb(noise, hz / sampleRateHz, 512), decibels(SIGNAL_POWER * folded), 0.6)
    }
  })

  it('aliases a tone from beyond half the rate', () => {
    const tone = { offsetHz: 11e6, relativeDb: 30 }
    const samples = record(COUNT, { sampleRateHz: 20e6, filter: { edgeHz: 9e6 }, tone })
    near(decibels(linePower(samples, -9 / 20) / SIGNAL_POWER), 30 + decibels(chebyshevGain(11 / 9)), 0.1)
  })

  it.each([
    ['jpss2', 20e6],
    ['jpss1', 15e6],
  ])('has the Es/N0 of %s at %d sps before the filter', (link, sampleRateHz) => {
    // At its centre, a root-raised-cosine signal has the density Es.
    const radio = { link, sampleRateHz, filter: { edgeHz: 7e6 }, pulse: 'rrc' }
    const [signal, noise] = [record(COUNT, radio), record(COUNT, { ...radio, esN0Db: -Infinity })]
    const both = record(COUNT, { ...radio, esN0Db: 5 })
    const share = (part) => correlation(both, part).size / meanPower(part)
    const densityRatioDb = densityDb(signal, 0, 32) - densityDb(noise, 0, 32)
    near(2 * decibels(share(signal) / share(noise)) + densityRatioDb, 5, 0.15)
  })
})

describe('interference', () => {
  const alone = (options) => difference(record(COUNT, options), clean)

  it('comes in pulses', () => {
    const pulses = alone({ pulses: { relativeDb: 30, offsetHz: -2e6, widthSeconds: 20e-6, periodSeconds: 1e-3 } })
    for (let start = 0; start + 25_000 < COUNT; start += 25_000) {
      near(decibels(meanPower(pulses, start + 1, start + 499) / SIGNAL_POWER), 30, 0.01)
      expect(meanPower(pulses, start + 501, start + 24_999)).toBeLessThan(1e-12)
    }
    near(correlation(pulses.subarray(2), pulses, 1, 400).degrees, (360 * -2e6) / RATE_HZ, 0.01)
  })

  it('comes as a comb', () => {
    const comb = alone({ comb: { relativeDb: -15, offsetHz: 5.3e6, spacingHz: 2e6 } })
    for (const hz of [-10.7e6, -0.7e6, 1.3e6, 9.3e6])
      near(decibels(linePower(comb, hz / RATE_HZ, 1024) / SIGNAL_POWER), -15, 0.1)
    expect(decibels(linePower(comb, 0.3e6 / RATE_HZ) / SIGNAL_POWER)).toBeLessThan(-80)
  })

  it('comes from transmitters, each with its own power and width', () => {
    const transmitters = [
      { relativeDb: 20, offsetHz: -9e6, widthHz: 3e6 },
      { relativeDb: 0, offsetHz: 4e6, widthHz: 1e6 },
    ]
    const both = alone({ transmitters })
    near(decibels(meanPower(both) / SIGNAL_POWER), decibels(101), 0.08)
    for (const { relativeDb, offsetHz, widthHz } of transmitters) {
      const heightDb = relativeDb + decibels((SIGNAL_POWER * RATE_HZ) / widthHz)
      const at = (widths) => densityDb(both, (offsetHz + widths * widthHz) / RATE_HZ, 512)
      for (const widths of [-0.35, 0, 0.35]) near(at(widths), heightDb, 0.6)
      for (const widths of [-0.7, 0.7]) expect(at(widths)).toBeLessThan(heightDb - 25)
    }
  })

  it('comes and goes in mid-signal, through the passband', () => {
    const transmitters = [{ relativeDb: 10, offsetHz: 7.5e6, widthHz: 1e6 }]
    const at = (seconds) => (seconds > 0.005 && seconds < 0.015 ? { transmitters } : {})
    const added = difference(record(COUNT, { slopeDb: 6, at }), record(COUNT, { slopeDb: 6 }))
    const powerDb = (from, to) => decibels(meanPower(added, from * 25_000, to * 25_000) / SIGNAL_POWER)
    expect(powerDb(0, 5)).toBeLessThan(-50)
    near(powerDb(6, 15), 13, 0.2)
    expect(powerDb(16, 20)).toBeLessThan(-50)
  })
})

describe('converter and radio', () => {
  const phases = (options, every) => {
    const samples = record(COUNT, options)
    return Array.from({ length: COUNT / every - 2 }, (_, k) => {
      return correlation(samples, clean, (k + 2) * every, (k + 3) * every).degrees
    })
  }

  it('adds a plateau of phase noise', () => {
    const degrees = phases({ plateau: { dbcPerHz: -70, cornerHz: 30e3 } }, 32)
    const pairs = Float64Array.from(degrees.flatMap((value) => [(value * Math.PI) / 180, 0]))
    const dbcPerHz = (hz) => densityDb(pairs, (32 * hz) / RATE_HZ, 128) - decibels(RATE_HZ / 32)
    for (const hz of [6e3, 30e3, 90e3]) near(dbcPerHz(hz), -70 - decibels(1 + (hz / 30e3) ** 2), 1.2)
  })

  it('hums', () => {
    phases({ hum: { peakDeg: 120, frequencyHz: 100 } }, 1024).forEach((degrees, k) =>
      near(degrees, 120 * Math.sin((2 * Math.PI * 100 * (k + 2.5) * 1024) / RATE_HZ), 0.5),
    )
  })

  it('steps in frequency, with no jump in phase', () => {
    phases({ frequencySteps: { stepHz: 2030, everySeconds: 0.008 } }, 64).forEach((degrees, k) => {
      const secondsUp = Math.min(0.008, Math.max(0, ((k + 2.5) * 64) / RATE_HZ - 0.008))
      near(wrapDegrees(degrees - 360 * 2030 * secondsUp), 0, 1)
    })
  })

  it('steps in gain', () => {
    const samples = record(COUNT, { gainSteps: { stepDb: 8, everySeconds: 0.008 } })
    const gainDb = (first) => decibels(meanPower(samples, first, first + 50) / meanPower(clean, first, first + 50))
    for (const first of [199_950, 400_000]) near(gainDb(first), 0, 0.05)
    for (const first of [200_000, 399_950]) near(gainDb(first), 8, 0.05)
  })

  it.each([
    [{ gainDb: 1.5 }, 4e6],
    [{ phaseDeg: 6 }, 4e6],
    [{ skewNs: 4 }, 8e6],
    [{ gainDb: -1, phaseDeg: 5, skewNs: 3 }, -6e6],
  ])('makes an image with the I/Q error %o', (radioIq, offsetHz) => {
    const samples = record(COUNT, { radioIq, tone: { offsetHz, relativeDb: 40 } })
    const { gainDb = 0, phaseDeg = 0, skewNs = 0 } = radioIq
    const gain = 10 ** (gainDb / 20)
    const cross = 2 * gain * Math.cos((phaseDeg * Math.PI) / 180 - 2 * Math.PI * offsetHz * skewNs * 1e-9)
    const image = linePower(samples, -offsetHz / RATE_HZ) / linePower(samples, offsetHz / RATE_HZ)
    // The rails' impulse responses are cut off at -53 dB, which leaves errors of a few thousandths.
    near(Math.sqrt(image), Math.sqrt((1 + gain ** 2 - cross) / (1 + gain ** 2 + cross)), 0.005)
  })

  it('adds DC after the passband', () => {
    const samples = record(COUNT, { dc: 0.05, echo: { relativeDb: -6, delayNs: 100 } })
    near(samples.reduce((sum, value) => sum + value) / samples.length, 0.05, 0.001)
  })
})

it('draws random stations that differ, at a level that an operator would choose', () => {
  const stations = Array.from({ length: 24 }, (_, seed) => randomStation(seed, seed % 2 ? 'jpss2' : 'jpss1'))
  expect(new Set(stations.flatMap(({ impairments }) => impairments)).size).toBeGreaterThanOrEqual(10)
  for (const station of stations) {
    const bytes = Uint8Array.from(samplesOf(4, { ...station, format: 'cf32', pulses: undefined, dc: 0 }))
    const rms = Math.sqrt(meanPower(new Float32Array(bytes.buffer)) / 2)
    expect(rms, JSON.stringify(station)).toBeLessThan(0.3)
    expect(rms, JSON.stringify(station)).toBeGreaterThan(0.02)
  }
})

// The front end's arithmetic, on measurements made from formulas.
import { describe, expect, test } from 'vitest'
import { findCombs } from '../../src/main/chain/front-end/combs'
import { FrontEndMeter } from '../../src/main/chain/front-end/front-end-meter'
import { costRows, passbandWidthHz } from '../../src/shared/front-end-text'
import { near } from '../support/near'
import { randomFrom } from '../support/signal'

const [RATE, SYMBOL_RATE, POWER] = [40e6, 15e6, 0.05]
const fromDb = (decibels) => 10 ** (decibels / 10)
const random = randomFrom(2)
/** A raised cosine with a roll-off of a half, whose folded spectrum is flat. */
const ideal = (hz) => Math.cos(Math.PI * Math.min(0.5, Math.max(0, Math.abs(hz) / SYMBOL_RATE - 0.25))) ** 2

/** `gain` shapes signal and noise. `extra` is other noise, against the amplifier's. The grid and the phase vary. */
function block({ esN0Db = 6, carrierHz = 0, gain = () => 1, turns = () => 0, extra = () => 0, ...rest } = {}) {
  const bins = random() < 0.5 ? 256 : 512
  const binHz = (2 * SYMBOL_RATE) / bins
  const firstHz = carrierHz - SYMBOL_RATE + random() * binHz
  const over = (count, first, step, at) => Float32Array.from({ length: count }, (_, bin) => at(first + bin * step))
  const signal = (hz) => (POWER / SYMBOL_RATE) * ideal(hz - carrierHz) * gain(hz)
  const noise = (hz) => (POWER / SYMBOL_RATE / fromDb(esN0Db)) * (gain(hz) + extra(hz))
  const [delay, turned] = [200e-9 * (random() - 0.5), random()]
  const channel = {
    ...{ firstFrequency: firstHz / RATE, binWidth: binHz / RATE, carrier: carrierHz / RATE, staggered: false },
    ...{ samplesPerSymbol: RATE / SYMBOL_RATE, esN0Db, equalizedDb: 5, unequalizedDb: 4 },
    signal: over(bins, firstHz, binHz, (hz) => binHz * signal(hz)),
    noise: over(bins, firstHz, binHz, (hz) => binHz * noise(hz)),
    phase: over(bins, firstHz, binHz, (hz) => (turns(hz) - hz * delay + turned) % 1),
    ideal: over(bins, firstHz, binHz, (hz) => ideal(hz - carrierHz)),
    ...rest.channel,
  }
  const spectrum = over(1024, -RATE / 2, RATE / 1024, (hz) => (1.5 * RATE * (signal(hz) + noise(hz))) / 1024)
  const quiet = {
    rms: 0.2,
    clippedFraction: 0,
    tones: [],
    tonePowers: [],
    pulses: 0,
    blankedFraction: 0,
    pulsePower: 0.5,
    pulseFrequency: 0.1,
    imageRatio: 0,
  }
  return { samples: 0.05 * RATE, link: 'jpss1', channel, survey: { ...quiet, spectrum, ...rest.survey } }
}

/** Each of `windows` lasts half a second. */
function measure(windows, tunedHz = null) {
  const meter = new FrontEndMeter(RATE, tunedHz)
  const results = windows.flatMap((options) => Array.from({ length: 10 }, () => meter.enter(block(options))))
  return meter.end() ?? results.findLast(Boolean)
}

const pointAt = ({ firstOffsetHz, stepHz }, hz) => Math.round((hz - firstOffsetHz) / stepHz)
const band = (centreHz, widthHz, height) => (hz) => (Math.abs(hz - centreHz) < widthHz / 2 ? height : 0)

/** With a share of the folded band lost, the rest must make up the equalizer's mean square error. */
function costOfLosing(share) {
  const threshold = fromDb(1.65)
  return 10 * Math.log10(((1 - share) / (1 / (1 + threshold) - share) - 1) / threshold)
}

describe('the passband', () => {
  test('costs nothing while it shapes signal and noise alike, and is drawn where it lies', () => {
    const gain = (hz) => fromDb((4 * hz) / 15e6)
    const turns = (hz) => (-40e-9 * (hz - 3e6) ** 3) / (3 * 7.5e6 ** 2)
    const { passband, interferers, costDb } = measure([{ carrierHz: 3e6, gain, turns }]).pass
    expect([interferers, costDb]).toEqual([[], near(0, 0.03)])
    const [low, middle, high] = [-4.5e6, 3e6, 10.5e6].map((hz) => pointAt(passband, hz))
    expect([passband.gainDb[low], passband.gainDb[high]]).toEqual([near(-2, 0.2), near(2, 0.2)])
    expect(passband.groupDelayNs[high] - passband.groupDelayNs[middle]).toEqual(near(40, 1.5))
  })

  test('costs what it cuts off: offset QPSK loses a whole edge, which QPSK partly gets back from the other', () => {
    const cut = { gain: (hz) => (hz < 3.75e6 ? 1 : 1e-9), extra: () => 1e-4 }
    const [plain, offset] = [false, true].map((staggered) => measure([{ ...cut, channel: { staggered } }]).pass)
    expect([plain.interferers, offset.interferers]).toEqual([[], []])
    // A quarter of the band, give or take the bin that the edge falls in.
    expect(offset.passband.costDb).toBeGreaterThan(costOfLosing(0.24))
    expect(offset.passband.costDb).toBeLessThan(costOfLosing(0.26))
    expect(offset.thresholdEsN0Db).toBeCloseTo(1.65 + offset.passband.costDb, 1)
    expect(plain.passband.costDb).toBeGreaterThan(1)
    expect(plain.passband.costDb).toBeLessThan(offset.passband.costDb - 1)
  })

  test('has a width only if both its edges are seen', () => {
    const widthWith = (gain) => passbandWidthHz(measure([{ gain, extra: () => 1e-4 }]).pass.passband)
    expect(widthWith((hz) => (Math.abs(hz) < 6e6 ? 1 : 1e-9))).toEqual(near(12e6, 0.4e6))
    expect(widthWith(() => 1)).toBeNull()
  })
})

describe('interferers', () => {
  test.each([2, 14])('a band that drowns a tenth of the signal costs the same at %d dB', (esN0Db) => {
    const { passband, interferers } = measure([{ esN0Db, extra: band(-2e6, 1.5e6, 1000) }], 1212e6).now
    expect(passband.costDb).toBeLessThan(0.05)
    expect(interferers).toMatchObject([
      {
        kind: 'band',
        frequencyHz: near(1210e6, 50e3),
        widthHz: near(1.5e6, 0.1e6),
        strengthDb: near(20 - esN0Db, 0.3),
        costDb: near(costOfLosing(0.1), 0.15),
      },
    ])
  })

  test('a band too weak to stand out of the spectrum is found under the signal', () => {
    const { interferers } = measure([{ esN0Db: 10, extra: band(1e6, 2e6, 2) }]).now
    expect(interferers).toMatchObject([{ kind: 'band', offsetHz: near(1e6, 0.1e6), strengthDb: near(-15.7, 0.5) }])
  })

  test('a neighbour is blamed for clipping only if it holds most of the power', () => {
    const clipped = (height) =>
      measure([{ extra: band(15e6, 3e6, height), survey: { clippedFraction: 0.05 } }]).now.interferers
    expect(clipped(1000)).toMatchObject([{ kind: 'neighbour', clips: true, costDb: near(0, 0.02) }])
    expect(clipped(10)).toMatchObject([{ kind: 'neighbour', clips: false }])
  })

  test('those that come and go keep their share of the pass', () => {
    const radar = { survey: { pulses: 50, blankedFraction: 0.02 } }
    const tone = { survey: { tones: [0.05], tonePowers: [POWER / 10] } }
    const { now, pass } = measure([radar, tone, {}, tone])
    expect(now.interferers).toMatchObject([{ kind: 'tone', presentFraction: 1 }])
    expect(pass.blankedFraction).toBeCloseTo(0.005, 4)
    expect(costRows(pass).slice(1)).toMatchObject([
      { cause: 'Pulses', detail: '1000 a second, 2.0% blanked', present: '25%' },
      { cause: 'Tone', frequency: '+2.00 MHz', strength: '−10 dB', present: '50%', cost: '0.0 dB' },
    ])
  })

  test('one that begins at a quiet station is seen within two seconds, and pulses at once', () => {
    const secondsUntilSeen = (options) => {
      const meter = new FrontEndMeter(RATE, null)
      for (let count = 0; count < 50; count++) meter.enter(block())
      const results = Array.from({ length: 60 }, () => meter.enter(block(options)))
      return 0.05 * (1 + results.findIndex((result) => result?.now.interferers.length))
    }
    expect(secondsUntilSeen({ extra: band(2e6, 1e6, 30) })).toEqual(near(2, 0.01))
    expect(secondsUntilSeen({ survey: { pulses: 50, blankedFraction: 0.02 } })).toEqual(near(0.5, 0.01))
  })

  test('a tone that never stays put does not grow the list without end', () => {
    const hopping = Array.from({ length: 70 }, (_, hop) => ({ survey: { tones: [hop / 200], tonePowers: [1e-3] } }))
    expect(measure(hopping).pass.interferers).toHaveLength(16)
  })

  test('a comb is told from stray lines, through its holes', () => {
    const comb = [-5, -4, -2, -1, 0, 1, 3, 4].map((line) => 0.3e6 + 1.25e6 * line + 20e3 * (random() - 0.5))
    const lines = [...comb, -5.4e6, 2.1e6].map((offsetHz) => ({ offsetHz }))
    const { combs, others } = findCombs(lines, 60e3)
    expect(combs).toMatchObject([{ spacingHz: near(1.25e6, 5e3), lines: { length: 8 } }])
    expect(others).toEqual([{ offsetHz: -5.4e6 }, { offsetHz: 2.1e6 }])
  })

  test('a measurement that is not a number is left out', () => {
    expect(measure([{ channel: { esN0Db: NaN } }]).pass).toMatchObject({ passband: null, costDb: null })
  })
})

// From simulated samples with known faults, through the receiver, to what the operator is told.
import { describe, expect, test } from 'vitest'
import { BlockDecoder } from '../../src/main/chain/block-decoder'
import { FrontEndMeter } from '../../src/main/chain/front-end/front-end-meter'
import { passbandWidthHz } from '../../src/shared/front-end-text'
import { near } from '../support/near'
import { samplesOf, streamOf } from '../support/signal'

const FRAMES = 120
const BLOCKS = 3

function frontEndOf(signal) {
  const stream = streamOf(signal)
  const decoder = new BlockDecoder({ stream, links: [signal.link ?? 'jpss1'], prbs: false })
  const meter = new FrontEndMeter(stream.sampleRateHz, null)
  const bytes = samplesOf(FRAMES, signal)
  const samples = Math.floor(bytes.length / 2 / BLOCKS)
  for (let block = 0; block < BLOCKS; block++) {
    const piece = bytes.subarray(2 * block * samples, 2 * (block + 1) * samples)
    meter.enter({ ...decoder.decode(piece, { continued: false, rescue: false }), samples })
  }
  return meter.end().pass
}

const transmitter = (relativeDb, offsetHz, widthHz) => ({ transmitters: [{ relativeDb, offsetHz, widthHz }] })
const pulses = { relativeDb: 20, offsetHz: 1e6, widthSeconds: 20e-6, periodSeconds: 1e-3 }
const comb = { relativeDb: -15, offsetHz: 0.3e6, spacingHz: 1.5e6 }
const hackRf = { sampleRateHz: 20e6, filter: { edgeHz: 7.5e6 } }
const pointAt = ({ firstOffsetHz, stepHz }, hz) => Math.round((hz - firstOffsetHz) / stepHz)

test.each([
  ['a weak signal', { esN0Db: 2 }],
  ['a strong one', { esN0Db: 25 }],
  ['the faster link', { link: 'jpss2', sampleRateHz: 40e6, esN0Db: 12 }],
  ['aliases of a very strong one', { sampleRateHz: 20e6, filter: { edgeHz: 9e6 }, esN0Db: 30 }],
  ['constant fill', { esN0Db: 15, isFill: () => true }],
  ['stretches of fill with no randomizer', { esN0Db: 6, isFill: (count) => count % 40 < 30, randomized: false }],
  ['the test sequence', { esN0Db: 15, next: 'prbs' }],
  ['a rippled, sloping passband', { ...hackRf, esN0Db: 14, slopeDb: 5, echo: { relativeDb: -10, delayNs: 400 } }],
  ['the same with no signal', { ...hackRf, esN0Db: -40, slopeDb: 5, echo: { relativeDb: -10, delayNs: 400 } }],
])('no interferer is seen in %s', (_, signal) => {
  expect(frontEndOf(signal)).toMatchObject({ interferers: [], signalAtEdge: null, narrowFilterHz: null })
})

describe('with a signal to measure by', () => {
  test('a clean station costs next to nothing', () => {
    expect(frontEndOf({ sampleRateHz: 40e6, esN0Db: 6 }).costDb).toBeLessThan(0.2)
  })

  test('slope and group delay are drawn as they were set', () => {
    const { passband } = frontEndOf({ esN0Db: 14, slopeDb: 4, groupDelayNs: 40, mirrored: true })
    const around = (curve, hz) => {
      const points = curve.slice(pointAt(passband, hz - 1e6), pointAt(passband, hz + 1e6) + 1)
      return points.reduce((sum, value) => sum + value) / points.length
    }
    expect(around(passband.gainDb, 6e6) - around(passband.gainDb, -6e6)).toEqual(near(3.2, 0.4))
    expect(around(passband.groupDelayNs, 6e6) - around(passband.groupDelayNs, 0)).toEqual(near(40 * 0.8 ** 2, 6))
  })

  test('the faster link behind a HackRF is cut by the sample rate', () => {
    const { passband, thresholdEsN0Db, interferers } = frontEndOf({ ...hackRf, link: 'jpss2', esN0Db: 9 })
    expect([passband.limit, passbandWidthHz(passband), interferers]).toEqual(['rate', near(15.8e6, 0.8e6), []])
    expect(thresholdEsN0Db).toEqual(near(5.5, 0.8))
  })

  test.each([
    ['band', transmitter(0, 4e6, 1e6), { offsetHz: near(4e6, 0.1e6), strengthDb: near(0, 1), costDb: near(0.7, 0.3) }],
    [
      'neighbour',
      { sampleRateHz: 30e6, level: 0.06, ...transmitter(15, -12e6, 3e6) },
      { offsetHz: near(-12e6, 0.1e6), widthHz: near(3e6, 0.3e6), strengthDb: near(15, 1), costDb: near(0.1, 0.2) },
    ],
    ['tone', { tone: { relativeDb: -3, offsetHz: 2e6 } }, { offsetHz: near(2e6, 20e3), strengthDb: near(-3, 1) }],
    ['comb', { comb }, { spacingHz: near(1.5e6, 10e3), strengthDb: near(-15, 1.5) }],
    ['pulses', { pulses, level: 0.12 }, { costDb: near(0.3, 0.1) }],
    // (gain error² + phase error²) / 4, in nepers and radians.
    ['image', { radioIq: { gainDb: 1.5, phaseDeg: 6 } }, { strengthDb: near(-19.9, 1.5) }],
  ])('%s: listed alone, as it was set', (kind, signal, expected) => {
    expect(frontEndOf({ esN0Db: 6, ...signal }).interferers).toMatchObject([{ kind, ...expected }])
  })
})

test('the mirror image of a tone is put down to the I/Q error', () => {
  const signal = { esN0Db: 10, tone: { relativeDb: 3, offsetHz: 9e6 }, radioIq: { gainDb: 1.5, phaseDeg: 6 } }
  expect(
    frontEndOf(signal)
      .interferers.map(({ kind }) => kind)
      .sort(),
  ).toEqual(['image', 'tone'])
})

describe('from the spectrum alone', () => {
  const silent = { esN0Db: -10, level: 0.1 }

  test.each([
    ['band', transmitter(10, 4e6, 1e6), { offsetHz: near(4e6, 0.1e6) }],
    ['neighbour', { sampleRateHz: 50e6, ...transmitter(25, -17e6, 9e6) }, { widthHz: near(9e6, 0.7e6) }],
    ['comb', { comb: { ...comb, relativeDb: -5 } }, { spacingHz: near(1.5e6, 10e3) }],
    ['pulses', { pulses: { ...pulses, relativeDb: 32 } }, {}],
  ])('%s: listed', (kind, signal, expected) => {
    const frontEnd = frontEndOf({ ...silent, ...signal })
    expect(frontEnd).toMatchObject({ passband: null, signalAtEdge: null })
    expect(frontEnd.interferers).toMatchObject([{ kind, strengthDb: null, ...expected }])
  })

  test.each([
    [{ sampleRateHz: 30e6, filter: { edgeHz: 13.5e6 }, carrierOffsetHz: -14e6, esN0Db: 3 }, { signalAtEdge: 'lower' }],
    [{ filter: { edgeHz: 2.5e6 }, esN0Db: -3 }, { narrowFilterHz: near(5.3e6, 0.7e6) }],
  ])('a signal that is cut off is no interferer: %j', (signal, expected) => {
    expect(frontEndOf(signal)).toMatchObject({ interferers: [], ...expected })
  })
})

// The short cuts must give the frames of the full path, and leave to it whatever they cannot decode.
import { describe, expect, it } from 'vitest'
import { viterbi } from '../../src/native/coding'
import { near } from '../support/near'
import { caduNumber, randomFrom, receive, roundTrip, samplesOf, softSymbolsOf, streamOf } from '../support/signal'

const afterFirst = { shortCut: (block) => block > 0 }
const never = { shortCut: () => false }
const FRAMES = 250
const HACKRF = { sampleRateHz: 20e6, filter: { edgeHz: 7.5e6 } }
const BEACON = { relativeDb: 18, offsetHz: 1e6, widthSeconds: 3.5e-6, periodSeconds: 370e-6 }
const FAULTY = { ...HACKRF, echo: { relativeDb: -12, delayNs: 200 }, pulses: BEACON, level: 0.15, esN0Db: 2.8 }
const IN_BAND = { relativeDb: 0, offsetHz: 4e6, widthHz: 1e6 }

it.each([
  ['NOAA-20 at 25 Msps', { esN0Db: 6, clockOffsetPpm: 400, carrierOffsetHz: -900e3, dopplerRateHzPerS: 20e3 }],
  ['a signal a dB above threshold', { esN0Db: 2.7, sampleRateHz: 20e6 }],
  ['a faulty station, through an earlier equalizer', { ...FAULTY, dopplerRateHzPerS: 3e3 }],
  ['NOAA-21 on a HackRF, likewise', { ...HACKRF, link: 'jpss2', esN0Db: 6.5, mirrored: true }],
  ['20 Msps, mirrored, with DC', { esN0Db: 7, sampleRateHz: 20e6, mirrored: true, dc: 0.06, format: 'cu8' }],
  ['NOAA-21 at 40 Msps', { esN0Db: 7, link: 'jpss2', sampleRateHz: 40e6, clockOffsetPpm: -300, format: 'cs16' }],
  ['root-raised-cosine pulses at 62.5 Msps', { esN0Db: 9, sampleRateHz: 62.5e6, pulse: 'rrc', format: 'cf32' }],
])('the short cut takes %s, and Es/N0 reads as without it', (_, signal) => {
  const result = roundTrip(FRAMES, signal, afterFirst)
  expect(result).toMatchObject({ exact: FRAMES, wrong: 0, signal: { mirrored: signal.mirrored ?? false } })
  expect(result.unmeasuredBlocks).toBeGreaterThan(1)
  expect([result.signal.esN0Db, result.now.esN0Db]).toEqual([near(signal.esN0Db, 0.4), near(signal.esN0Db, 0.4)])
  expect(result.now.carrierOffsetHz).toEqual(near(signal.carrierOffsetHz ?? 80e3, 4e3))
})

describe('it costs no frame', () => {
  const burst = (from, to, fault) => (seconds) => (seconds > from && seconds < to ? fault : {})
  const radar = { relativeDb: 25, offsetHz: 1e6, widthSeconds: 20e-6, periodSeconds: 1e-3 }

  it.each([
    ['near threshold', { esN0Db: 1.6 }],
    ['through a fade at the end of a block', { esN0Db: 8, at: burst(0.07, 0.085, { esN0Db: 1.8 }) }],
    ['when pulses come beside the middle of a block', { esN0Db: 8, at: burst(0.045, 0.055, { pulses: radar }) }],
    [
      'when a transmitter comes on after the training',
      { ...FAULTY, esN0Db: 4, at: burst(0.06, 1, { transmitters: [IN_BAND] }) },
    ],
    ['behind a poor passband', { esN0Db: 5, groupDelayNs: 40, echo: { relativeDb: -10, delayNs: 200 } }],
  ])('%s', (_, signal) => {
    const samples = samplesOf(FRAMES, signal)
    const [quick, full] = [afterFirst, never].map((options) => receive(samples, streamOf(signal), options))
    expect(full.cadus.length).toBeGreaterThan(FRAMES - 3)
    expect(Buffer.concat(quick.cadus).equals(Buffer.concat(full.cadus))).toBe(true)
  })

  it('beside a gap in the samples', () => {
    const damage = (samples) => Buffer.concat([samples.subarray(0, 3_600_000), samples.subarray(3_600_246)])
    const [quick, full] = [afterFirst, never].map((options) => roundTrip(FRAMES, { esN0Db: 8 }, { damage, ...options }))
    expect([quick.exact, quick.wrong, full.exact]).toEqual([FRAMES - 1, 0, FRAMES - 1])
  })
})

it.each([1, 3, 40])('Viterbi metrics of a byte decode %i frames with one sign in 40 wrong', (frames) => {
  const sent = Buffer.concat(Array.from({ length: frames }, (_, count) => caduNumber(count)))
  const random = randomFrom(frames)
  const soft = softSymbolsOf(sent, 24).map((value, k) => (k % 40 === 7 ? -value / 2 : value) + 16 * (random() - 0.5))
  const bits = new Uint8Array(sent.length)
  viterbi(soft, { swapped: false, negated: false, lag: 0 }, true, bits, true)
  expect(Buffer.compare(bits.subarray(1, -1), sent.subarray(1, -1))).toBe(0)
})

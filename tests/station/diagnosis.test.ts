import { expect, test } from 'vitest'
import { diagnose } from '../../src/main/station/pass/diagnosis'
import { blankReport, withOutcome, NO_FRAMES } from '../../src/main/station/pass/report'
import { STAGES } from '../../src/shared/signal'

const totalsOf = ({ frames = {}, dropped = 0, ...rest }) => ({
  ...{ spacecraftId: 159, overrunSamples: 0, prbs: null, signal: { droppedSamples: dropped }, ...rest },
  frames: { ...NO_FRAMES, good: 100, ...frames },
})

/** `lit` is how many lamps are, in signal order. */
function symptoms({ lit, esN0Db = lit > 1 ? 8 : null, now = {}, totals = {}, ...rest }) {
  const locks = Object.fromEntries(STAGES.map((stage, at) => [stage, at < lit]))
  const chain = { now: { locks, esN0Db, levelDbfs: -18, clippedFraction: 0, ...now }, totals: totalsOf(totals) }
  return {
    replay: false,
    source: 'streaming',
    before: totalsOf({}),
    predicted: null,
    thresholdEsN0Db: 1.65,
    chain,
    ...rest,
  }
}

const HIGH = { elevationDeg: 32.2, esN0Db: 9.1 }
const PRBS = { bits: 2e6, errors: 1000, ber: 5e-4, withinLimit: false }

const interferer = (kind, more) => ({
  ...{ kind, offsetHz: 12.5e6, frequencyHz: 1224.5e6, powerFraction: 0, presentFraction: 1, costDb: null, ...more },
})
const station = (more) => ({
  ...{ passband: null, interferers: [], blankedFraction: 0, costDb: null, signalAtEdge: null, narrowFilterHz: null },
  ...more,
})
const passband = (limit, costDb) => ({
  ...{ limit, costDb, carrierOffsetHz: -6e6, symbolRateHz: 15e6, stepHz: 5e6, gainDb: [-20, 0, 0, -20] },
})
const costing = (limit, costDb, interferers = []) => ({
  frontEnd: station({ passband: passband(limit, costDb), interferers }),
  thresholdEsN0Db: 5,
})
const unlocked = (more) => ({ lit: 0, predicted: HIGH, frontEnd: station(more) })
const NEIGHBOUR = interferer('neighbour', { powerFraction: 0.99, clips: true })

test.each([
  [unlocked({ interferers: [NEIGHBOUR] }), /a neighbour at 1224\.50 MHz clips the radio: fit a band-pass filter/],
  [
    unlocked({ interferers: [interferer('band', { powerFraction: 0.8, frequencyHz: null })] }),
    /\+12\.50 MHz from the centre holds 80%/,
  ],
  [unlocked({ blankedFraction: 0.3 }), /pulsed interference blanks 30% of the time/],
  [unlocked({ signalAtEdge: 'upper' }), /partly outside the recording, at its upper edge: tune higher/],
  [unlocked({ narrowFilterHz: 5e6 }), /only 5 MHz wide: widen/],
  [
    { lit: 3, esN0Db: 4, ...costing('rate', 3.3) },
    /4\.0 dB, and frames need 5 dB, as the low sample rate costs 3\.3 dB/,
  ],
  [{ lit: 2, esN0Db: -0.5, thresholdEsN0Db: 5.5 }, /frames need 5\.5 dB, as the sample rate is low/],
  [{ lit: 3, esN0Db: 4, ...costing('tuning', 3.3) }, /partly outside the recording.*tune 6 MHz lower/],
  [{ lit: 3, esN0Db: 4, ...costing('filter', 3.3) }, /the passband is only 10 MHz wide/],
  [
    { lit: 4, esN0Db: 4, ...costing('filter', 0.3, [interferer('pulses', { costDb: 3 })]) },
    /pulsed interference costs 3\.0 dB/,
  ],
  [{ lit: 4, esN0Db: 0.5, ...costing('filter', 0, [NEIGHBOUR]) }, /neighbour .* clips the radio/],
  [
    { lit: 5, esN0Db: 4, predicted: HIGH, ...costing('filter', 0, [NEIGHBOUR]) },
    /^Decoding.*neighbour .* clips the radio/,
  ],
  [
    { lit: 5, totals: { frames: { uncorrectable: 3 } }, ...costing('filter', 0, [interferer('band', { costDb: 2 })]) },
    /3 frames just failed, and an interferer at 1224\.50 MHz costs 2\.0 dB/,
  ],
])('a fault of the station is named, and the dish is not blamed: %#', (state, cause) => {
  const { text } = diagnose(symptoms(state))
  expect(text).toMatch(cause)
  expect(text).not.toMatch(/pointing|peak the dish/)
})

test.each([
  [
    { good: 0, uncorrectable: 900 },
    /^No frames: .* 4\.0 dB where 5 dB is needed, as the low sample rate .*\. Sample faster/,
  ],
  [{ good: 9, uncorrectable: 900 }, /^Decoded 9 frames.* Most frames failed, and the low sample rate costs 3\.3 dB/],
  [{ good: 900, uncorrectable: 9 }, /^Decoded 900 frames from NOAA-20, none missing\.$/],
])('the summary of a pass with %j at a costly station', (frames, summary) => {
  const pass = { endedAt: '', spacecraftId: 159, signal: { esN0Db: 4 }, everLocked: { carrier: true } }
  const report = { ...blankReport(new Date()), ...pass, ...costing('rate', 3.3), frames: { ...NO_FRAMES, ...frames } }
  expect(withOutcome(report).summary).toMatch(summary)
})

test('clipping within blanked pulses asks for no less gain, but clipping beyond them does', () => {
  const textWith = (clippedFraction) => {
    const frontEnd = station({ interferers: [interferer('pulses')], blankedFraction: 0.01, clippedFraction })
    return diagnose(symptoms({ lit: 5, now: { clippedFraction: 0.06 }, frontEnd })).text
  }
  expect(textWith(0.012)).toBe('Decoding NOAA-20 at 8.0 dB.')
  expect(textWith(0.08)).toMatch(/clip: lower the gain/)
})

test.each([
  [unlocked({ interferers: [interferer('tone', { powerFraction: 0.1 })], blankedFraction: 0.01 }), /check pointing/],
  [{ lit: 3, esN0Db: 0.2, ...costing('filter', 0.8) }, /peak the dish/],
])('a signal that a perfect station would miss too is blamed on the dish: %#', (state, advice) => {
  expect(diagnose(symptoms(state)).text).toMatch(advice)
})

test.each([
  [
    { lit: 0, predicted: HIGH },
    'error',
    /^No signal at 32° elevation, where 9 dB is predicted: check pointing and converter power\.$/,
  ],
  [{ lit: 0, predicted: { elevationDeg: -4, esN0Db: 0 } }, 'waiting', /below the horizon/],
  [{ lit: 0, predicted: { elevationDeg: 8, esN0Db: -1 } }, 'waiting', /too weak for this dish/],
  [{ lit: 0, predicted: HIGH, now: { levelDbfs: -45 } }, 'error', /very low: raise the gain/],
  [{ lit: 0, replay: true }, 'warning', /recording/],
  [{ lit: 1 }, 'error', /carrier does not lock/],
  [{ lit: 2, esN0Db: 0.4 }, 'warning', /0\.4 dB, and frames need 1\.65 dB: peak the dish/],
  [{ lit: 2 }, 'error', /Viterbi decoder is not/],
  [{ lit: 3 }, 'error', /frame sync finds no markers/],
  [
    { lit: 3, totals: { prbs: PRBS } },
    'warning',
    /1,000 errors in 2,000,000 bits, a rate of 5\.0e-4, over the limit of 1e-4/,
  ],
  [{ lit: 3, totals: { prbs: { bits: 0 } } }, 'error', /not the test sequence.*start again without/],
  [{ lit: 4 }, 'error', /Reed-Solomon cannot correct/],
  [{ lit: 5, totals: { frames: { good: 0, fill: 9 } } }, 'waiting', /^Locked, fill only: NOAA-20/],
  [{ lit: 5, totals: { frames: { good: 0, fill: 9, uncorrectable: 60 } } }, 'warning', /60 frames just failed/],
  [{ lit: 5, predicted: HIGH }, 'good', /^Decoding NOAA-20 at 8\.0 dB\.$/],
  [{ lit: 5, predicted: HIGH, esN0Db: 4 }, 'warning', /5 dB under the prediction: check pointing/],
  [{ lit: 5, now: { clippedFraction: 0.2 } }, 'warning', /20% of the samples clip: lower the gain/],
  [{ lit: 5, totals: { frames: { uncorrectable: 3 } } }, 'warning', /3 frames just failed/],
  [{ lit: 5, totals: { dropped: 9 } }, 'warning', /radio is losing samples/],
  [{ lit: 5, totals: { dropped: 9, overrunSamples: 9 } }, 'warning', /decoder is falling behind/],
  [{ lit: 5, totals: { dropped: 9 }, before: totalsOf({ dropped: 9 }) }, 'good', /^Decoding/],
  [
    { lit: 5, esN0Db: null, totals: { signal: null, spacecraftId: 7 } },
    'good',
    /^Decoding an unknown spacecraft \(id 7\)\.$/,
  ],
  [{ lit: 5, source: 'disconnected' }, 'error', /plug it in again/],
])('%j', (state, level, text) => {
  expect(diagnose(symptoms(state))).toEqual({ level, text: expect.stringMatching(text) })
})

test('a weak pass of which only fill came through does not say that the spacecraft sent no data', () => {
  const frames = { ...NO_FRAMES, fill: 31, uncorrectable: 1935 }
  const ended = { endedAt: new Date().toISOString(), spacecraftId: 177, signal: { esN0Db: 4.5 }, thresholdEsN0Db: 5.1 }
  expect(withOutcome({ ...blankReport(new Date()), ...ended, frames })).toMatchObject({
    outcome: 'fill-only',
    summary: expect.stringMatching(/^No data: 1,935 frames could not be corrected.*4\.5 dB where 5\.1 dB/),
  })
})

import { expect, test } from 'vitest'
import { diagnose } from '../../src/main/station/pass/diagnosis'
import { NO_FRAMES } from '../../src/main/station/pass/report'
import { STAGES } from '../../src/shared/signal'

const totalsOf = ({ frames = {}, dropped = 0, ...rest }) => ({
  ...{ spacecraftId: 159, overrunSamples: 0, prbs: null, signal: { droppedSamples: dropped }, ...rest },
  frames: { ...NO_FRAMES, good: 100, ...frames },
})

/** `lit` is how many lamps are, in signal order. */
function symptoms({ lit, esN0Db = lit > 1 ? 8 : null, now = {}, totals = {}, ...rest }) {
  const locks = Object.fromEntries(STAGES.map((stage, at) => [stage, at < lit]))
  const chain = { now: { locks, esN0Db, levelDbfs: -18, clippedFraction: 0, ...now }, totals: totalsOf(totals) }
  return { replay: false, source: 'streaming', before: totalsOf({}), predicted: null, chain, ...rest }
}

const HIGH = { elevationDeg: 32.2, esN0Db: 9.1 }
const PRBS = { bits: 2e6, errors: 1000, ber: 5e-4, withinLimit: false }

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

import { mean, range } from 'd3-array'
import { expect, test } from 'vitest'
import { NoiseMeter } from '../../src/main/commissioning/noise-meter'
import { isClipped } from '../../src/main/commissioning/radiometer'
import { near } from '../support/near'
import { randomFrom } from '../support/signal'

const STORES = {
  cs8: (values) => Int8Array.from(values, (value) => Math.round(127 * value)),
  cu8: (values) => Uint8Array.from(values, (value) => 128 + Math.round(127 * value)),
  cs16: (values) => Int16Array.from(values, (value) => Math.round(32_767 * value)),
  cs32: (values) => Int32Array.from(values, (value) => Math.round(2_147_483_647 * value)),
  cf32: (values) => Float32Array.from(values),
}
const random = randomFrom(3)
const NOISE = range(2 ** 17).map(() => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()))
/** `at` counts I and Q in turn. */
const tone = (turns, at) => Math.cos(2 * Math.PI * turns * (at >> 1) - ((at & 1) * Math.PI) / 2)

/** Gives the level of noise of any RMS, as measured once the meter has settled on a first one. */
function meterOf({ format = 'cs16', rate = 1e6, add = () => 0, limit = 1 } = {}) {
  const meter = new NoiseMeter(format, rate)
  const added = range(2 * meter.blockSamples).map(add)
  const block = (rms) => {
    const from = Math.floor(random() * NOISE.length)
    const values = added.map((more, at) =>
      Math.max(-limit, Math.min(limit, rms * NOISE[(from + at) % NOISE.length] + more)),
    )
    return new Uint8Array(STORES[format](values).buffer)
  }
  for (const first = block(0.04); !meter.measure(first););
  return (rms) => meter.measure(block(rms))
}

test.each([
  ...Object.keys(STORES).map((format) => [format, { format }]),
  ['a slow stream', { rate: 100e3 }],
  ['DC and a spur 17 dB over the noise', { add: (at) => 0.08 + 0.4 * tone(0.1234, at) }],
  ['a comb', { add: (at) => ((at >> 1) % 16 === 0 ? 0.2 : 0) }],
  ['a transmitter in a tenth of the band', { add: (at) => 0.2 * tone(0.1 + 0.00005 * ((at >> 1) % 1000), at % 2000) }],
  ['pulses', { add: (at) => (at % 10_000 < 100 ? 0.9 * NOISE[at % 777] : 0) }],
])('the noise and its rise are measured truly with %s', (_, options) => {
  const level = meterOf(options)
  const [cold, hot] = [0.04, 0.12].map((rms) => 10 * Math.log10(mean(range(3), () => level(rms).power)))
  expect(hot - cold).toEqual(near(9.54, 0.15))
  expect(cold).toEqual(near(-27.96, 0.25))
})

test.each([
  ['at full scale', { format: 'cs8' }, 0.25, 0.45],
  ['of a 12-bit converter in 16-bit samples', { limit: 1 / 16 }, 0.015, 0.03],
])('sees clipping %s', (_, options, clean, clipped) => {
  const level = meterOf(options)
  expect([clean, clipped].map((rms) => isClipped(level(rms)))).toEqual([false, true])
})

test('does not take the few steps of a weak signal for clipping', () => {
  expect(isClipped(meterOf({ format: 'cs8' })(0.003))).toBe(false)
})

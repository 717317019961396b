import { Payload } from '../../src/main/simulator/payload'
import { Transmitter } from '../../src/main/simulator/transmitter'
import { randomize } from '../../src/native/coding'
import { BYTES_PER_SAMPLE } from '../../src/shared/formats'
import { LINKS } from '../../src/shared/links'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { noise } from './support'
import { bytesOf } from './writers'

export const START_MS = Date.parse('2025-03-05T13:04:09Z')

const sent = {}

/** The first CADUs that a spacecraft on this link sends, not randomized. */
export function cadusOf(link = 'jpss1') {
  if (!sent[link]) {
    const payload = new Payload({
      spacecraft: SPACECRAFT.findLast((craft) => craft.link === link),
      startMs: START_MS,
      seed: 1,
    })
    sent[link] = Array.from({ length: 120 }, () => Buffer.from(payload.next()))
  }
  return sent[link]
}

/** `noiseFirst` is the share of the samples that come before the signal. The rest goes to transmitter and channel. */
export function signal({
  link = 'jpss1',
  rate = 25e6,
  format = 'cs8',
  samples = 600_000,
  noiseFirst = 0,
  ...options
} = {}) {
  let count = 0
  const next = () => cadusOf(link)[count++ % 120]
  const transmitter = () =>
    new Transmitter({ link: LINKS[link], sampleRateHz: rate, format, seed: 1, next, ...options })
  const bytes = Buffer.alloc(samples * BYTES_PER_SAMPLE[format])
  const start = Math.round(noiseFirst * samples) * BYTES_PER_SAMPLE[format]
  const channel = { esN0Db: 8, carrierOffsetHz: 120e3, ...options }
  transmitter().generate(bytes.subarray(start), channel)
  if (start > 0) transmitter().generate(bytes.subarray(0, start), { ...channel, esN0Db: -Infinity })
  return bytes
}

/** What a demodulator makes of them: one point per symbol, on the diagonals. */
export function softSymbols(esN0Db) {
  const outputs = (register, taps) => [...(register & taps).toString(2)].filter((bit) => bit === '1').length % 2
  const cadus = cadusOf().map((cadu) => Buffer.from(cadu))
  cadus.forEach(randomize)
  const bytes = Buffer.concat(cadus)
  const soft = noise(8 * bytes.length, 3, 6000 / 10 ** (esN0Db / 20))
  const table = Array.from({ length: 128 }, (_, state) => [
    2 * outputs(state, 0o171) - 1,
    1 - 2 * outputs(state, 0o133),
  ])
  for (let bit = 0, level = 0, register = 0; bit < 8 * bytes.length; bit++) {
    level ^= (bytes[bit >> 3] >> (7 - (bit & 7))) & 1
    register = (register >> 1) | (level << 6)
    for (const rail of [0, 1]) soft[2 * bit + rail] = soft[2 * bit + rail] / 100 + 60 * table[register][rail]
  }
  return bytesOf(Int8Array.from(soft, (value) => Math.max(-127, Math.min(127, value))))
}

/** Moves everything later by some bits. */
export function delayed(bytes, bits) {
  const padded = Buffer.concat([Buffer.alloc(1 + (bits >> 3)), bytes, Buffer.alloc(1)])
  return padded.map((byte, at) => (((padded[at - 1] ?? 0) << 8) | byte) >> (bits & 7))
}

import { spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { viirs } from '../../src/native/viirs'
import { lacks } from '../support/needs'

const SEED = { seed: 121 }

/** Stretches of every roughness from flat to full-scale noise, so that each coding option is called for. */
const lines = fc
  .array(
    fc.record({
      blocks: fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 140 })),
      level: fc.oneof(fc.constantFrom(0, 16383, 16384, 32767), fc.nat(32767)),
      noise: fc.constantFrom(0, 0, 1.1, 2, 5, 20, 100, 600, 5000, 70_000),
      seed: fc.integer(),
    }),
    { minLength: 1, maxLength: 6 },
  )
  .map((stretches) =>
    Uint16Array.from(
      stretches.flatMap(({ blocks, level, noise, seed }) =>
        Array.from({ length: 8 * blocks }, () => {
          seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0
          return Math.min(Math.max(level + (seed / 2 ** 32) * noise - Math.floor(noise / 2), 0), 32767)
        }),
      ),
    ),
  )

function encode(samples) {
  const coded = new Uint8Array(2 * samples.length + 8)
  return coded.subarray(0, Math.ceil(viirs.riceEncode(samples, coded) / 8))
}

function decode(coded, count) {
  const samples = new Uint16Array(count)
  return viirs.riceDecode(coded, samples) ? samples : null
}

const fromBits = (text) =>
  Uint8Array.from(text.replaceAll(' ', '').match(/.{1,8}/g), (byte) => parseInt(byte.padEnd(8, '0'), 2))
const hex = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('hex')

describe('Rice coding', () => {
  it('gives back what was coded', () => {
    fc.assert(
      fc.property(lines, (samples) => hex(decode(encode(samples), samples.length)) === hex(samples)),
      { ...SEED, numRuns: 500 },
    )
  })

  it('notices a stream that is cut short anywhere', () => {
    fc.assert(
      fc.property(lines, fc.nat(), (samples, cut) => {
        const coded = encode(samples)
        expect(decode(coded.subarray(0, cut % coded.length), samples.length)).toBeNull()
      }),
      { ...SEED, numRuns: 500 },
    )
  })

  it('makes only 15-bit samples of any bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 20, maxLength: 200 }), (coded) => {
        expect(Math.max(...(decode(coded, 32) ?? [0]))).toBeLessThan(0x8000)
      }),
      { ...SEED, numRuns: 1000 },
    )
  })

  it.each([
    ['a run of zero blocks past the end', '0000 0 000000011000111 001', 16],
    ['a value of more than 15 bits', `1110 000000011000111 00001 111111 ${'0'.repeat(7 * 13)}`, 8],
  ])('refuses %s', (_, bits, count) => expect(decode(fromBits(bits), count)).toBeNull())

  it('refuses lengths that do not fit', () => {
    expect(() => viirs.riceDecode(new Uint8Array(9), new Uint16Array(9))).toThrow(RangeError)
    expect(() => viirs.riceEncode(new Uint16Array(16), new Uint8Array(16))).toThrow(RangeError)
    expect(() => viirs.riceDecode(new Uint16Array(8), new Uint16Array(8))).toThrow(TypeError)
  })
})

// Each line in is the samples and our code for them; each line out is its reading of our code, and its own code.
const LIBAEC = `
import ctypes as c, sys
class Stream(c.Structure):
    _fields_ = [(n, c.c_size_t) for n in 'source have read target room written'.split()] + [
        (n, c.c_uint) for n in 'bits block interval flags'.split()] + [('state', c.c_void_p)]
aec = c.CDLL('libaec.so.0')
def run(call, data, room):
    source, target = c.create_string_buffer(data), c.create_string_buffer(room)
    stream = Stream(c.addressof(source), len(data), 0, c.addressof(target), room, 0, 15, 8, 128, 8)
    call(c.byref(stream))
    return target.raw[:stream.written].hex()
for line in sys.stdin:
    samples, coded = map(bytes.fromhex, line.split())
    print(run(aec.aec_buffer_decode, coded, len(samples)), run(aec.aec_buffer_encode, samples, 2 * len(samples) + 64))
`
const libaec = (input) => spawnSync('python3', ['-c', LIBAEC], { input, encoding: 'utf8', maxBuffer: 1 << 26 })

describe.skipIf(lacks('python3 with libaec0', libaec('').status === 0))('libaec', () => {
  it('reads our code, and we read its', () => {
    const cases = fc.sample(lines, { ...SEED, numRuns: 300 })
    const answers = libaec(cases.map((samples) => `${hex(samples)} ${hex(encode(samples))}\n`).join('')).stdout
    cases.forEach((samples, index) => {
      const [read, coded] = answers.split('\n', index + 1)[index].split(' ')
      expect(read).toBe(hex(samples))
      expect(hex(decode(Buffer.from(coded, 'hex'), samples.length))).toBe(hex(samples))
    })
  })
})

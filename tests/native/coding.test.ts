import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterAll, describe, expect, it } from 'vitest'
import * as coding from '../../src/native/coding'
import { copyBytes } from '../../src/native/memory'
import { Demodulator, instructionSets, levelSoftSymbols, useInstructionSet } from '../../src/native/modem'
import { Modulator } from '../../src/native/modulator'
import { hrd, scratch } from '../support/hrd'
import { lacksShared, sharedPath } from '../support/needs'
import { caduNumber, roundTrip, samplesOf } from '../support/signal'

const errorsIn = (minLength, maxLength) =>
  fc.uniqueArray(fc.tuple(fc.nat(254), fc.integer({ min: 1, max: 255 })), {
    minLength,
    maxLength,
    size: 'max',
    selector: ([index]) => index,
  })

function damaged(cadu, errorsByWord) {
  const copy = cadu.slice()
  errorsByWord.forEach((errors, word) =>
    errors.forEach(([index, flips]) => (copy[4 + word + index * errorsByWord.length] ^= flips)),
  )
  return copy
}

describe.each([
  ['jpss1', 4],
  ['jpss2', 5],
])('Reed-Solomon of %s', (link, depth) => {
  const upTo16 = (words) => fc.array(errorsIn(0, 16), { minLength: words, maxLength: words })

  it('corrects up to 16 errors in each codeword, and counts their bits', () => {
    const holds = (count, errors) => {
      const sent = caduNumber(count, { link })
      const cadu = damaged(sent, errors)
      const bits = errors.flat().reduce((sum, [, flips]) => sum + flips.toString(2).replaceAll('0', '').length, 0)
      return coding.correctCadu(cadu) === bits && Buffer.compare(cadu, sent) === 0
    }
    fc.assert(fc.property(fc.nat(0xffffff), upTo16(depth), holds), { seed: 1, numRuns: 500 })
  })

  it('refuses more, and then changes nothing', () => {
    const holds = (errors, tooMany) => {
      const received = damaged(caduNumber(1, { link }), [...errors, tooMany])
      const cadu = received.slice()
      return coding.correctCadu(cadu) === -1 && Buffer.compare(cadu, received) === 0
    }
    fc.assert(fc.property(upTo16(depth - 1), errorsIn(17, 40), holds), { seed: 2, numRuns: 500 })
  })
})

it.skipIf(lacksShared())("our parity is that of NOAA-21's real frame", () => {
  const real = readFileSync(sharedPath('data/frames/jpss2_block.dat'))
  coding.randomize(real)
  const ours = Buffer.from(real).fill(0, 1119)
  coding.completeCadu(ours)
  expect(ours).toEqual(real)
})

it('the randomizer begins as the interface document says', () => {
  const bytes = Buffer.alloc(12)
  coding.randomize(bytes)
  expect(bytes.toString('hex')).toBe('00000000ff480ec09a0d70bc')
})

describe('instruction sets', () => {
  afterAll(() => useInstructionSet(instructionSets().at(-1)))

  it.each(instructionSets())('%s can be forced, and decodes at threshold', (name) => {
    expect(useInstructionSet(name)).toBe(true)
    expect(roundTrip(100, { esN0Db: 1.65, tone: { offsetHz: 3e6, relativeDb: 0 } })).toMatchObject({
      exact: 100,
      wrong: 0,
    })
  })

  it('one that the processor lacks is refused by name', async () => {
    const path = join(scratch(), 'pass.cs8')
    writeFileSync(path, samplesOf(10))
    const { status, stderr } = await hrd(['ber', path, '--rate', '25M'], { HRD_ISA: 'mmx' })
    expect([status, stderr]).toEqual([2, expect.stringMatching(/HRD_ISA is "mmx".*portable/)])
  })
})

describe('the addon refuses', () => {
  const way = { swapped: false, negated: false, lag: 0 }
  const waveform = { samplesPerSymbol: 2, staggered: false, frameSymbols: 8192 }
  const loaded = () => {
    const demodulator = new Demodulator()
    demodulator.load(new Uint8Array(200_000), 0, 0.05)
    return demodulator
  }
  const modulator = () =>
    new Modulator({ samplesPerSymbol: 2, square: true, delayQ: 0, gainQ: 1, angleErrorQ: 0, mirrored: false, seed: 1 })
  const channel = { signal: 1, noise: 0, carrier: 0, phaseWalk: 0, tone: 0, toneFrequency: 0, dc: 0 }

  it.each([
    ['a CADU of no whole codewords', () => coding.correctCadu(new Uint8Array(1000))],
    ['a CADU too deep', () => coding.completeCadu(new Uint8Array(4 + 9 * 255))],
    ['too little room for bits', () => coding.viterbi(new Int8Array(160), way, true, new Uint8Array(9))],
    ['a lag out of range', () => coding.viterbi(new Int8Array(160), { ...way, lag: 5 }, true, new Uint8Array(10))],
    ['the wrong kind of array', () => coding.findOrientation(new Float32Array(4), false)],
    ['no array', () => coding.countPrbs(null)],
    ['a negative place', () => coding.findMarker(new Uint8Array(8), -1, 8, 0, false)],
    [
      'a place that is not a number',
      () => coding.rescueCadu(new Int8Array(2), way, NaN, true, -1, new Uint8Array(1024)),
    ],
    ['an unknown format', () => new Demodulator().load(new Uint8Array(8), 9, 0.05)],
    ['times outside the block', () => loaded().demodulate(waveform, 0, 0, 100_001, new Int16Array(1e6), 3)],
    ['too little room for symbols', () => loaded().demodulate(waveform, 0, 0, 100_000, new Int16Array(50_000), 3)],
    ['an unknown effort', () => loaded().demodulate(waveform, 0, 0, 100_000, new Int16Array(1e6), 4)],
    [
      'a channel with a ratio that is not a number',
      () => coding.rescueCadu(new Int8Array(2), way, 0, true, -1, new Uint8Array(1024), Float32Array.of(NaN), false),
    ],
    ['too little room for levelled symbols', () => levelSoftSymbols(new Int8Array(4), new Int8Array(2))],
    ['too little room for a copy', () => copyBytes(new Uint8Array(4), new Uint8Array(3))],
    ['more samples than were sent for', () => modulator().generate(channel, 0, new Uint8Array(1000))],
  ])('%s', (_name, call) => {
    expect(call).toThrow(/is not|do not fit|CADU is|more samples/)
  })
})

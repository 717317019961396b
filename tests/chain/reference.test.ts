// Signals that we did not make: the independent transmitter's, and the one recording from the sky.
import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { findMarker, findOrientation, randomize, readBytes, viterbi } from '../../src/native/coding'
import { Demodulator, symbolCapacity } from '../../src/native/modem'
import { SAMPLE_FORMATS } from '../../src/shared/formats'
import { HRD, scratch } from '../support/hrd'
import { lacksReference, lacksShared, sharedPath } from '../support/needs'

describe.skipIf(lacksReference())('the reference scenarios', () => {
  it.each([
    ['chain', 'scenarios', 15],
    ['tuned', 'scenarios', 8],
    ['station', 'stations', 14],
    ['narrow', 'stations', 5],
    ['noaa21-hackrf-iterated', 'stations', 1],
  ])('%s', { timeout: 600_000 }, async (group, file, count) => {
    const words = [group, '--hrd', `'${process.execPath}' '${HRD}'`, '--seed', process.env.HRD_TEST_SEED ?? '1']
    words.push('--file', sharedPath(`reference/${file}.json`))
    const env = { ...process.env, HRD_HOME: scratch() }
    const output = await new Promise((done) =>
      execFile(sharedPath('reference/scenarios.py'), words, { env }, (_error, ...texts) => done(texts.join(''))),
    )
    expect(output).toContain(`${count} of ${count} hold`)
  })
})

/** Whether the bytes are a codeword of RS(255,223) in the conventional basis: zero at all 32 roots. */
function isConventionalCodeword(bytes) {
  const powers = [1]
  while (powers.length < 255) powers.push((powers.at(-1) << 1) ^ (powers.at(-1) & 0x80 ? 0x187 : 0))
  const times = (value, exponent) => (value ? powers[(powers.indexOf(value) + exponent) % 255] : 0)
  return Array.from({ length: 32 }, (_, k) => 11 * (112 + k)).every(
    (root) => bytes.reduce((sum, byte) => times(sum, root) ^ byte, 0) === 0,
  )
}

it.skipIf(lacksShared())(
  'the demodulator and Viterbi decoder recover the frames of an off-air Meteor recording',
  () => {
    const samples = readFileSync(sharedPath('data/recordings/lrptSample.wav')).subarray(44)
    const count = samples.length / 4
    const waveform = { samplesPerSymbol: 150 / 72, staggered: false, carrierRange: 0.05 }
    const demodulator = new Demodulator()
    demodulator.load(samples, SAMPLE_FORMATS.indexOf('cs16'), waveform.carrierRange)
    const pairs = new Int16Array(symbolCapacity(count))
    const run = demodulator.demodulate(waveform, count / 2, 0, count, pairs)
    const soft = new Int8Array(pairs.buffer, 0, 2 * run.symbols)
    const bits = new Uint8Array(run.symbols / 8)
    viterbi(soft, findOrientation(soft, false), false, bits)
    // Meteor has no NRZ-M to undo a half turn.
    if (findMarker(bits, 0, run.symbols, 0, false) < 0) bits.forEach((byte, k) => (bits[k] = ~byte))

    const counts = []
    for (let at = 0; (at = findMarker(bits, at, run.symbols, 1, false)) >= 0; at += 8192) {
      const cadu = Buffer.alloc(1024)
      readBytes(bits, at, cadu)
      randomize(cadu)
      const clean = [0, 1, 2, 3].every((word) =>
        isConventionalCodeword(cadu.subarray(4).filter((_, k) => k % 4 === word)),
      )
      if (clean) counts.push(cadu.readUIntBE(6, 3))
    }
    expect(counts).toEqual([482302, 482303, 482304, 482305, 482306, 482307, 482308, 482309])
  },
)

// Damaged headers must open or be refused with an InputError; nothing else may be thrown, and nothing may hang.
// FUZZ_RUNS and FUZZ_SEED make a longer or another run.
import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { DamagedStream } from '../../src/main/recordings/container'
import { parseFileName } from '../../src/main/recordings/file-name-metadata'
import { findSymbolLines } from '../../src/native/probe'
import { lacksTool } from '../support/needs'
import { AS, noise, readAll } from './support'
import { binaryAuxi, chunk, save, sigmfMeta, tar, wav, xmlAuxi, ziq } from './writers'

const options = { numRuns: Number(process.env.FUZZ_RUNS ?? 150), seed: Number(process.env.FUZZ_SEED ?? 7812) }
const samples = AS.cs16(noise(300, 1, 50))
const captures = [
  { sample_start: 0, header_bytes: 4, datetime: '2026-03-05T13:04:09Z' },
  { sample_start: 99, global_index: 200 },
]

const edits = fc.array(
  fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0xff, 0x39)), fc.integer({ min: 1, max: 4 })),
  { maxLength: 4 },
)

function damage(content, reach, changes, keep) {
  const bytes = Buffer.from(content)
  for (const [place, value, count] of changes) bytes.subarray(place % reach, (place % reach) + count).fill(value)
  return bytes.subarray(0, keep ?? bytes.length)
}

/** Whether it opened. */
async function survives(path) {
  try {
    const { stream, startMs, durationSeconds, chunks } = await readAll(path)
    expect(Number.isFinite(stream.sampleRateHz ?? 0) && Number.isFinite(durationSeconds ?? 0)).toBe(true)
    expect(new Date(startMs ?? 0).getTime()).not.toBeNaN()
    expect(chunks.every(({ firstSample, progress }) => Number.isSafeInteger(firstSample) && progress <= 1)).toBe(true)
    return true
  } catch (error) {
    if (error.name !== 'InputError' && !(error instanceof DamagedStream)) throw error
    return false
  }
}

async function fuzz(name, content, reach) {
  const path = save({ [name]: content, 'a.sigmf-data': samples })
  const outcomes = new Set()
  const property = fc.asyncProperty(edits, fc.option(fc.nat(content.length), { freq: 2 }), async (changes, keep) => {
    writeFileSync(path, damage(content, reach, changes, keep))
    outcomes.add(await survives(path))
  })
  await fc.assert(property, options)
  expect(outcomes).toEqual(new Set([true, false]))
}

describe('fuzzing', () => {
  it.each([
    ['a.wav', wav(samples, { before: [binaryAuxi(1e9), chunk('JUNK', 'abc')], extensible: true }), 260],
    ['b.wav', wav(samples, { rf64: true, before: [xmlAuxi({ UTCSeconds: 1772715849, PreviousFile: 'b.wav' })] }), 320],
    ['a.ziq', ziq(samples), 26],
    ['a.sigmf-meta', Buffer.from(sigmfMeta({}, captures)), 380],
    ['a.sigmf', tar({ 'a.sigmf-meta': sigmfMeta({}, captures), 'a.sigmf-data': samples }, { pax: true }), 3584],
  ])('%s', fuzz)

  it.skipIf(lacksTool('zstd'))('a zstd stream', () =>
    fuzz('a.ziq', ziq(spawnSync('zstd', { input: samples }).stdout, { compressed: true }), 200),
  )

  it('SigMF fields of any type', async () => {
    const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.nat(400), fc.constantFrom(1e300, 2 ** 53))
    const fields = (...keys) => fc.dictionary(fc.constantFrom(...keys), value, { maxKeys: 2 })
    const global = fields('datatype', 'sample_rate', 'offset', 'trailing_bytes', 'dataset', 'num_channels')
    const capture = fields('sample_start', 'global_index', 'header_bytes', 'length', 'datetime', 'frequency')
    const path = save({ 'a.sigmf-meta': '', 'a.sigmf-data': samples })
    const property = fc.asyncProperty(global, fc.array(capture, { maxLength: 3 }), async (...parts) => {
      writeFileSync(path, sigmfMeta(...parts))
      await survives(path)
    })
    await fc.assert(property, options)
  })

  it('file names', () => {
    const piece = fc.oneof(fc.string(), fc.nat().map(String), fc.constantFrom('sps', 'MHz', '_', '2026-03-05_', '.cs8'))
    const property = fc.property(fc.array(piece), (pieces) => {
      const { sampleRateHz, centreHz, startMs } = parseFileName(pieces.join(''))
      return [sampleRateHz, centreHz, startMs].every((value) => value === null || (value > 0 && Number.isFinite(value)))
    })
    fc.assert(property, options)
  })

  it('the line search, with any floats and any length', () => {
    const property = fc.property(
      fc.float32Array({ minLength: 1, maxLength: 40 }),
      fc.nat(20_000),
      (pattern, length) => {
        const lines = findSymbolLines(Float32Array.from({ length }, (_, at) => pattern[at % pattern.length]))
        return lines.every(
          (line) => line.symbolsPerSample > 0 && line.symbolsPerSample < 1 && Number.isFinite(line.power),
        )
      },
    )
    fc.assert(property, options)
    expect(() => findSymbolLines(new Int16Array(9))).toThrow(TypeError)
    expect(() => findSymbolLines(new Float32Array(2 ** 22 + 1))).toThrow(RangeError)
  })
})

import { spawnSync } from 'node:child_process'
import { describe, expect, it } from 'vitest'
import { DamagedStream } from '../../src/main/recordings/container'
import { lacksTool } from '../support/needs'
import { AS, noise, readAll, refusal } from './support'
import { save, ziq } from './writers'

const values = noise(200_000, 1, 500)
const samples = AS.cs16(values)
const BLOCK_BYTES = 2 ** 17

describe('ZIQ', () => {
  it.each([
    [8, 'cs8'],
    [16, 'cs16'],
    [32, 'cf32'],
  ])('reads %i-bit samples', async (bits, format) => {
    const { stream, bytes } = await readAll(save({ 'a.ziq': ziq(AS[format](values), { bits, rate: 40e6 }) }))
    expect(stream).toEqual({ format, sampleRateHz: 40e6 })
    expect(bytes.equals(AS[format](values))).toBe(true)
  })

  it('reads a frame that was never finished, to the end of its last block', async () => {
    // Stored blocks, none marked as the last, of sizes that are no multiple of a sample.
    const sizes = [1001, BLOCK_BYTES, BLOCK_BYTES - 1]
    let end = 0
    const blocks = sizes.flatMap((size) => [
      Buffer.from([size << 3, size >> 5, size >> 13]),
      samples.subarray(end, (end += size)),
    ])
    const frame = Buffer.concat([Buffer.from('28b52ffd0058', 'hex'), ...blocks])
    const { bytes } = await readAll(save({ 'a.ziq': ziq(frame, { compressed: true }) }))
    expect(bytes.equals(samples.subarray(0, end))).toBe(true)
  })

  it.each([
    ['ZIQ2', Buffer.from('ZIQ2'.padEnd(99)), /ZIQ2 format, which is not read/],
    ['half a header', ziq(samples).subarray(0, 10), /header is damaged/],
    ['an unknown depth', ziq(samples, { bits: 12 }), /header is damaged/],
    ['an endless note', ziq(samples, { noteBytes: 2 ** 60 }), /more than 16,777,216 bytes/],
  ])('refuses %s', async (_, content, message) => {
    expect(await refusal(save({ 'a.ziq': content }))).toMatch(message)
  })
})

describe.skipIf(lacksTool('zstd'))('compressed ZIQ', () => {
  const compress = () => spawnSync('zstd', ['-1', '--no-check'], { input: samples }).stdout
  const open = (stream, from) => readAll(save({ 'a.ziq': ziq(stream, { compressed: true }) }), {}, from)

  it('gives the samples back', async () => {
    expect(compress().length).toBeLessThan(0.9 * samples.length)
    expect((await open(compress())).bytes.equals(samples)).toBe(true)
  })

  it('gives every whole block of a stream that ends abruptly', async () => {
    const { bytes } = await open(compress().subarray(0, -50))
    expect(bytes.equals(samples.subarray(0, samples.length - (samples.length % BLOCK_BYTES)))).toBe(true)
  })

  it('seeks, and knows where it is', async () => {
    const { bytes, chunks } = await open(compress(), 0.6)
    const { firstSample } = chunks.find((chunk) => chunk.bytes.length > 0)
    expect(firstSample).toBeGreaterThan(0)
    expect(bytes.equals(samples.subarray(4 * firstSample))).toBe(true)
  })

  it('stops at damage instead of spinning', async () => {
    await expect(open(compress().fill(0xff, 100_000, 400_000))).rejects.toBeInstanceOf(DamagedStream)
  })
})

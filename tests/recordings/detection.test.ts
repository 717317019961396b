import { spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { inspectRecording } from '../../src/main/recordings/recording'
import { SAMPLE_FORMATS } from '../../src/shared/formats'
import { scratch } from '../support/hrd'
import { lacksShared, sharedPath } from '../support/needs'
import { cadusOf, delayed, signal, softSymbols } from './signals'
import { AS, noise, readAll, refusal } from './support'
import { bytesOf, save } from './writers'

const streamOf = async (content, request = {}, name = 'pass.bin') =>
  (await inspectRecording({ path: save({ [name]: content }), ...request })).stream

describe('the sample format', () => {
  const conditions = [
    { level: 0.02, dc: 0.08 },
    { level: 0.25 },
    { level: 1, dc: 0.08 },
    { level: 0.6, esN0Db: 40 },
    { esN0Db: -Infinity },
  ]

  it.each(SAMPLE_FORMATS)('%s is found at any level, whatever is stated', async (format) => {
    for (const condition of conditions) {
      const path = save({ 'pass.bin': signal({ format, samples: 20_000, ...condition }) })
      for (const stated of [null, ...SAMPLE_FORMATS]) {
        const { stream, notes } = await inspectRecording({ path, format: stated, sampleRateHz: 25e6 })
        expect([stream.format, notes.length], JSON.stringify([condition, stated])).toEqual([
          format,
          +(stated !== format),
        ])
      }
    }
  })

  const values = noise(20_000)
  it.each([
    ['12 bits at the bottom of 16', values.map((value) => value >> 4), 'cs16'],
    ['12 bits at the top of 16', values.map((value) => value & ~15), 'cs16'],
    ['8 bits at the top of 16', values.map((value) => value & ~255), 'cs16'],
    ['a very weak 16-bit signal', noise(20_000, 1, 8), 'cs16'],
    ['24 bits in 32', Int32Array.from(values, (value, at) => 256 * value + (at % 251)), 'cs32'],
    ['floats made of bytes', Float32Array.from(values, (value) => (value >> 8) / 128), 'cf32'],
    ['floats that are not scaled', Float32Array.from(values), 'cf32'],
    ['floats that are mostly NaN', Float32Array.from(values, (value, at) => (at % 3 ? NaN : value / 1e8)), 'cf32'],
  ])('is found for %s', async (_, stored, format) => {
    expect((await streamOf(bytesOf(stored), { sampleRateHz: 25e6 })).format).toBe(format)
  })

  it('stands as stated where the bytes say nothing, and is asked for where none is stated', async () => {
    expect((await streamOf(Buffer.alloc(99_999), { sampleRateHz: 25e6 }, 'a.cs16')).format).toBe('cs16')
    expect(await refusal(save({ 'a.bin': randomBytes(99_999) }))).toMatch(/not recognized.*--format/)
  })
})

describe('the sample rate', () => {
  const faults = { gainImbalanceDb: 1, phaseImbalanceDeg: 4.5, skewSymbols: 0.05, linewidthHz: 50, dc: 0.08 }

  it.each([
    { rate: 18e6, pulse: 'rrc', clockOffsetPpm: 400 },
    { rate: 20e6, clockOffsetPpm: -400, carrierOffsetHz: -1e6 },
    { rate: 25e6, noiseFirst: 0.9, samples: 3e6 },
    { rate: 25e6, next: 'prbs' },
    { rate: 30e6, ...faults },
    { rate: 30.72e6, tone: { offsetHz: 3.1e6, relativeDb: 3 } },
    { rate: 60e6, mirrored: true },
    { rate: 23.45e6 },
    { link: 'jpss2', rate: 35e6, pulse: 'rrc', carrierOffsetHz: 1e6 },
    { link: 'jpss2', rate: 40e6, noiseFirst: 0.6, samples: 1e6, ...faults },
    { link: 'jpss2', rate: 50e6, tone: { offsetHz: -7e6, relativeDb: 3 } },
    { link: 'jpss2', rate: 62e6, clockOffsetPpm: 400 },
  ])('is found at Es/N0 2 dB, mended when wrong and kept when right: %j', async (options) => {
    const path = save({ 'pass.cs8': signal({ esN0Db: 2, ...options }) })
    const found = { stream: { format: 'cs8', sampleRateHz: options.rate }, link: options.link ?? 'jpss1' }
    expect(await inspectRecording({ path })).toMatchObject({ ...found, notes: [{ text: /judging by its signal/ }] })
    expect(await inspectRecording({ path, sampleRateHz: options.rate })).toMatchObject({ ...found, notes: [] })

    // 20 and 60 Msps would be the same but for the interpolation.
    const wrongHz = options.rate === 20e6 ? 60e6 : 20e6
    const { stream, said } = await readAll(path, { sampleRateHz: wrongHz })
    expect(stream.sampleRateHz).toBe(options.rate === 23.45e6 ? wrongHz : options.rate)
    expect(said).toContain(`${options.rate / 1e6} Msps`)
  })

  it('is kept exactly as stated while the symbol clock can account for the difference', async () => {
    expect((await streamOf(signal(), { sampleRateHz: 25_005_000 })).sampleRateHz).toBe(25_005_000)
  })

  it('is not made up from noise or from tones', async () => {
    const tones = noise(600_000).map((value, at) => value + 4000 * Math.cos(0.7 * at) + 4000 * Math.cos(1.3 * at))
    for (const content of [AS.cs16(noise(600_000)), AS.cs16(tones)]) {
      expect(await refusal(save({ 'a.cs16': content }))).toMatch(/states no sample rate.*--rate/)
    }
  })

  it('is refused when stated too low, with the rate that the signal suggests', async () => {
    expect(await refusal(save({ 'a.cs8': signal() }), { sampleRateHz: 10e6 })).toMatch(/at least 15.*suggests 25 Msps/)
  })
})

describe('other content', () => {
  it.each([2, 12])('soft symbols at %i dB are told from samples, under either name', async (esN0Db) => {
    const soft = softSymbols(esN0Db)
    for (const name of ['a.soft', 'a.cs8', 'a.bin']) expect((await streamOf(soft, {}, name)).format).toBe('soft')
  })

  it.each(['a.soft', 'a.cadu', 'a.pds'])('samples are known as such in %s', async (name) => {
    expect(await streamOf(signal(), {}, name)).toEqual({ format: 'cs8', sampleRateHz: 25e6 })
  })

  it('frames are found at any bit offset and in either polarity, and one frame is enough', async () => {
    expect((await streamOf(cadusOf('jpss2')[0])).format).toBe('cadu')
    for (let bits = 8; bits < 16; bits++) {
      const cadus = delayed(Buffer.concat(cadusOf(bits % 2 ? 'jpss1' : 'jpss2').slice(0, 9)), bits)
      for (const content of [cadus, cadus.map((byte) => ~byte)]) {
        expect((await streamOf(content, {}, 'a.cs8')).format).toBe('cadu')
      }
    }
  })

  it.skipIf(lacksShared()).each([
    ['frames/snpp_synchronized_cadus.dat', 'cadu'],
    ['frames/snpp_7cadus_2vcids.dat', 'cadu'],
    ['frames/jpss2_block.dat', 'cadu'],
    ['packets/viirs_packets.dat', 'packets'],
    ['packets/viirs_merge1.dat', 'packets'],
    ['packets/out.pds', 'packets'],
    ['packets/J01_G011_LZ_2021-04-09T00-00-00Z_V01.DAT1', 'packets'],
  ])('the real %s is known by its content', async (file, format) => {
    expect((await streamOf(readFileSync(sharedPath('data', file)))).format).toBe(format)
  })

  it("a PDS construction record opens its data set's packets", async () => {
    const packet = Buffer.concat([Buffer.from('080bc0000040', 'hex'), Buffer.alloc(65)])
    const stem = 'P1590011AAAAAAAAAAAAAS260641304090'
    const { stream, bytes } = await readAll(save({ [`${stem}00.PDS`]: 'record', [`${stem}01.PDS`]: packet }))
    expect([stream.format, bytes.equals(packet)]).toEqual(['packets', true])
  })
})

describe('what is no recording', () => {
  it.each([
    ['missing', () => {}, /does not exist/],
    ['a folder', (path) => mkdirSync(path), /is a folder/],
    ['a circle of links', (path) => symlinkSync(path, path), /leads in a circle/],
    ['a pipe', (path) => spawnSync('mkfifo', [path]), /is a pipe.*hrd receive/],
  ])('is named as %s', async (_, make, message) => {
    const path = join(scratch(), 'pass.cs8')
    make(path)
    expect(await refusal(path)).toMatch(message)
  })

  it.each([
    ['empty', '', /pass.cs8 is empty/],
    ['half a sample', 'x', /ends before its first sample/],
    ['compressed', Buffer.from('fd377a585a00', 'hex'), /compressed with xz/],
  ])('is named as %s', async (_, content, message) => {
    expect(await refusal(save({ 'pass.cs8': content }), { sampleRateHz: 25e6 })).toMatch(message)
  })
})

import { appendFileSync, readFileSync, truncateSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { readWav } from '../../src/main/recordings/wav'
import { lengthOf, wholeFile } from '../../src/main/system/extents'
import { lacksShared, sharedPath } from '../support/needs'
import { AS, noise, readAll, refusal } from './support'
import { binaryAuxi, bytesOf, chunk, save, wav, wavFormat, xmlAuxi } from './writers'

const values = noise(5000)
const samples = AS.cs16(values)
const open = (content, name = 'pass.wav') => readAll(save({ [name]: content }))
const packed24 = Buffer.from(AS.cs32(values).filter((_, at) => at % 4 !== 0))

describe('WAV', () => {
  it.each([
    ['8-bit', AS.cu8(values), { bits: 8 }, 'cu8'],
    ['16-bit', samples, {}, 'cs16'],
    ['24-bit', packed24, { bits: 24 }, 'cs32'],
    ['32-bit', AS.cs32(values), { bits: 32 }, 'cs32'],
    ['float', AS.cf32(values), { bits: 32, float: true }, 'cf32'],
    ['double', bytesOf(Float64Array.from(values, (value) => value / 32768)), { bits: 64, float: true }, 'cf32'],
    ['extensible float', AS.cf32(values), { bits: 32, float: true, extensible: true }, 'cf32'],
    ['RF64', samples, { rf64: true, after: [chunk('LIST', 'INFO')] }, 'cs16'],
    ['an odd chunk first', samples, { before: [chunk('JUNK', 'abc')] }, 'cs16'],
    ['an odd chunk with no padding', samples, { before: [chunk('JUNK', 'abc', { padded: false })] }, 'cs16'],
    ['chunks after the samples', samples, { after: [chunk('LIST', 'INFOx'), chunk('id3 ', 'tag')] }, 'cs16'],
  ])('reads %s', async (_, stored, options, format) => {
    const { stream, bytes, said } = await open(wav(stored, { rate: 30e6, ...options }))
    expect(stream).toEqual({ format, sampleRateHz: 30e6 })
    expect(bytes.equals(AS[format](values))).toBe(true)
    expect(said).toBe('')
  })

  it.each([
    ['zero', { size: 0 }],
    ['stale', { size: 4096 }],
    ['too large', { size: 2 ** 32 - 1 }],
    ['zero in RF64', { size: 0, rf64: true }],
  ])('reads to the end when the length is %s, and says so', async (_, options) => {
    const { bytes, said } = await open(wav(samples, options))
    expect(bytes.equals(samples)).toBe(true)
    expect(said).toMatch(/Reading to the end of the file/)
  })

  it('finds the end and the chunks after it when the length has wrapped', async () => {
    const path = save({ 'long.wav': wav(samples) })
    truncateSync(path, 44 + 2 ** 33 + samples.length)
    appendFileSync(path, binaryAuxi(1212e6))
    const { segments, centreHz, notes } = await readWav([wholeFile(path)], 'long.wav')
    expect([lengthOf(segments[0].extents), centreHz]).toEqual([2 ** 33 + samples.length, 1212e6])
    expect(notes[0]).toMatch(/wrapped at 4 GiB/)
  })

  it('is known by its content under any name, and its header outweighs --format', async () => {
    const { bytes, said } = await readAll(save({ 'Überflug Nr. 7.CS8': wav(samples) }), { format: 'cf32' })
    expect(bytes.equals(samples)).toBe(true)
    expect(said).toMatch(/\(cs16\), not cf32 as was asked/)
  })

  it('notices signed bytes under a header that says unsigned', async () => {
    expect((await open(wav(AS.cs8(values), { bits: 8 }))).stream.format).toBe('cs8')
  })

  it('takes time and frequency from a binary auxi chunk, and a frequency too high for it from the name', async () => {
    const startMs = Date.parse('2026-03-05T13:04:09.250Z')
    expect(await open(wav(samples, { before: [binaryAuxi(1212e6)] }))).toMatchObject({ startMs, centreHz: 1212e6 })
    const wrapped = wav(samples, { before: [binaryAuxi(7812e6 % 2 ** 32)] })
    expect(await open(wrapped, 'SDRuno_20200101_000000Z_7812000kHz.wav')).toMatchObject({ startMs, centreHz: 7812e6 })
  })

  it("prefers SDR Console's UTC to the local time in the name", async () => {
    const auxi = xmlAuxi({ RadioCenterFreq: 1212e6, UTCSeconds: 1772715849 })
    const { startMs, said } = await open(wav(samples, { before: [auxi] }), '05-Mar-2026 070409.012 1212.000MHz.wav')
    expect([startMs, said]).toEqual([1772715849e3, ''])
  })

  it('keeps the samples when the XML is broken', async () => {
    const auxi = chunk('auxi', Buffer.from('<SDR-XML-Root><Definition a="', 'utf16le'))
    expect((await open(wav(samples, { before: [auxi] }))).bytes.equals(samples)).toBe(true)
  })

  it.each([
    ['audio', wav(samples, { channels: 1 }), /1 channel, where I\/Q samples need 2/],
    ['4-bit samples', wav(samples, { bits: 4 }), /4-bit samples/],
    ['a header cut short', wav(samples).subarray(0, 30), /no "data" chunk/],
    ['no format', chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), chunk('data', samples)])), /"fmt" chunk/],
    ['no samples', wav(Buffer.alloc(0)), /empty but for its header/],
    ['endless chunks', wav(samples, { before: Array(1001).fill(wavFormat({})) }), /more than 1,000 WAV chunks/],
    [
      'huge metadata',
      wav(samples, { before: [chunk('auxi', Buffer.alloc(2 ** 20 + 2))] }),
      /more than 1,048,576 bytes/,
    ],
  ])('refuses %s', async (_, content, message) => {
    expect(await refusal(save({ 'pass.wav': content }))).toMatch(message)
  })
})

describe.skipIf(lacksShared())('real WAV files', () => {
  it("reads SDR Console's metadata", async () => {
    const auxi = chunk('auxi', Buffer.from(readFileSync(sharedPath('data/recordings/auxi.xml'), 'utf8'), 'utf16le'))
    expect(await open(wav(samples, { before: [auxi] }))).toMatchObject({
      centreHz: 162.55e6,
      startMs: Date.parse('2020-01-20T01:50:24Z'),
    })
  })

  it("does not take another satellite's signal for ours at another rate", async () => {
    expect(await refusal(sharedPath('data/recordings/lrptSample.wav'))).toMatch(/at 0.15 Msps.*at least 15/)
  })
})

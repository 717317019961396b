// Recordings as they really come, through `hrd decode`.
import { appendFileSync, existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { randomize } from '../../src/native/coding'
import { hrd, scratch } from '../support/hrd'
import { cadusOf, delayed, signal, softSymbols } from './signals'
import { AS, readAll } from './support'
import { binaryAuxi, bytesOf, chunk, cut, save, sigmfMeta, tar, viewOf, wav, ziq } from './writers'

async function decode(path, ...words) {
  const out = join(scratch(), 'pass')
  const until = words.includes('--until') ? [] : ['--until', 'frames']
  const { status, stderr } = await hrd(['decode', path, '--out', out, ...until, ...words])
  const read = (name) => (existsSync(join(out, name)) ? readFileSync(join(out, name)) : null)
  const packetFiles = existsSync(join(out, 'packets')) ? readdirSync(join(out, 'packets')).sort() : []
  return {
    status,
    stderr,
    out,
    frames: read('frames.cadu'),
    report: JSON.parse(read('report.json')),
    packets: Buffer.concat(
      packetFiles.filter((name) => name.endsWith('01.PDS')).map((name) => read(`packets/${name}`)),
    ),
  }
}

const raw = signal({ format: 'cs16', samples: 1_200_000 })
const values = viewOf(Int16Array, raw)
const isFill = (cadu) => (cadu[5] & 0x3f) === 63
const sent = Buffer.concat(cadusOf().filter((cadu) => !isFill(cadu)))

describe('samples', () => {
  let expected
  beforeAll(async () => {
    expected = (await decode(save({ 'pass.cs16': raw }), '--rate', '25M')).frames
    expect(expected.length).toBeGreaterThan(40 * 1024)
    expect(sent.includes(expected)).toBe(true)
  })

  async function expectSameFrames(path, words, message) {
    const { status, stderr, frames } = await decode(path, ...words)
    expect(status, stderr).toBe(0)
    expect(frames.length).toBe(expected.length)
    expect(frames.equals(expected)).toBe(true)
    if (message) expect(stderr).toMatch(message)
  }

  const odd = { before: [chunk('JUNK', 'abc'), binaryAuxi(1212e6)], after: [chunk('LIST', 'INFOx')] }
  const parts = (pieces, extension) =>
    Object.fromEntries(pieces.map((piece, at) => [`pass_00${at}.${extension}`, piece]))
  const rate = ['--rate', '25M']

  it.each([
    ['a WAV of length 0', () => ({ 'a.wav': wav(raw, { size: 0 }) }), [], /Reading to the end of the file/],
    ['a WAV with extra and odd chunks', () => ({ 'a.wav': wav(raw, odd) }), []],
    ['a float RF64', () => ({ 'a.wav': wav(AS.cf32(values), { bits: 32, float: true, rf64: true }) }), []],
    [
      'a big-endian SigMF archive',
      () => ({
        'a.sigmf': tar({
          'a.sigmf-meta': sigmfMeta({ datatype: 'ci16_be' }),
          'a.sigmf-data': AS.cs16(values).swap16(),
        }),
      }),
      [],
    ],
    ['a ZIQ file', () => ({ 'a.ziq': ziq(raw) }), []],
    ["gqrx's file", () => ({ 'gqrx_20260305_130409_1212000000_25000000_fc.raw': AS.cf32(values) }), []],
    ['32-bit words that hold 16 bits', () => ({ 'a.cs32': bytesOf(Int32Array.from(values)) }), rate],
    ['floats that are not scaled', () => ({ 'a.cf32': bytesOf(Float32Array.from(values)) }), rate],
    ['very small floats', () => ({ 'a.cf32': bytesOf(Float32Array.from(values, (value) => value * 1e-9)) }), rate],
    ['a file that ends in half a sample', () => ({ 'a.cs16': Buffer.concat([raw, Buffer.alloc(3)]) }), rate],
    ['a wrong extension', () => ({ 'a.cs8': raw }), rate, /\(cs16\), not cs8 as its name says/],
    ['a wrong --format', () => ({ 'a.bin': AS.cu8(values) }), [...rate, '--format', 'cs8'], /\(cu8\), not cs8/],
    ['a wrong rate', () => ({ 'a.cs16': raw }), ['--rate', '30M'], /at 25 Msps, judging by its signal, not at 30/],
    ['neither format nor rate', () => ({ 'Überflug Nr. 7': raw }), [], /\(cs16\)[^]*25 Msps/],
    ['parts cut in mid-sample', () => parts(cut(raw, 1_000_001, 3_000_002), 'cs16'), rate, /Joining 3 parts/],
    [
      'parts with a header each',
      () =>
        parts(
          cut(raw, 1e6, 3e6).map((piece) => wav(piece)),
          'wav',
        ),
      [],
    ],
  ])('%s gives the frames of the raw file', (_, files, words, message) =>
    expectSameFrames(save(files()), words, message),
  )

  it('a WAV whose length has wrapped is read past 4 GiB', async () => {
    // The silence is a hole that takes no disk. It would take long to search, so reading starts near its end.
    const path = save({ 'long.wav': wav(Buffer.alloc(0), { size: raw.length }) })
    truncateSync(path, 44 + 2 ** 32)
    appendFileSync(path, raw)
    const { said, bytes } = await readAll(path, {}, 0.998)
    expect(said).toMatch(/wrapped at 4 GiB/)
    expect(bytes.subarray(-raw.length).equals(raw)).toBe(true)
  })

  it('NaN and infinite samples count as silence', () => {
    const floats = viewOf(Float32Array, AS.cf32(values))
    for (let at = 0; at < floats.length; at += 997) floats[at] = [NaN, Infinity, -Infinity][at % 3]
    return expectSameFrames(save({ 'a.cf32': bytesOf(floats) }), rate)
  })

  it('gaps that SigMF marks are counted, and cost only the frames they touch', async () => {
    const [before, , after] = cut(raw, 4 * 500_000, 4 * 550_000)
    const meta = sigmfMeta({}, [{ sample_start: 0 }, { sample_start: 500_000, global_index: 550_000 }])
    const { report } = await decode(save({ 'a.sigmf-meta': meta, 'a.sigmf-data': Buffer.concat([before, after]) }))
    expect(report.signal.droppedSamples).toBe(50_000)
    // The gap is 3.7 frames long.
    expect(report.frames.good).toBeGreaterThanOrEqual(expected.length / 1024 - 8)
  })

  it.each([
    ['noise with no rate', () => signal({ esN0Db: -Infinity }), [], /no sample rate.*--rate/],
    ['a rate too low', () => signal({ rate: 10e6 }), ['--rate', '10M'], /10 Msps.*at least 15/],
    [
      'a rate too low for --link',
      () => signal({ esN0Db: -Infinity }),
      ['--rate', '16M', '--link', 'jpss2'],
      /at least 20/,
    ],
  ])('%s is refused before starting', async (_, content, words, message) => {
    const { status, stderr, report } = await decode(save({ 'a.cs8': content() }), ...words)
    expect([status, report]).toEqual([2, null])
    expect(stderr).toMatch(message)
  })
})

it('soft symbols give the frames sent', async () => {
  const { frames } = await decode(save({ 'a.soft': softSymbols(5) }))
  expect(frames.length).toBeGreaterThanOrEqual(sent.length - 2 * 1024)
  expect(sent.includes(frames)).toBe(true)
})

describe.each([
  ['jpss1', 128],
  ['jpss2', 160],
])('CADUs of %s', (link, parityBytes) => {
  const plain = cadusOf(link)
  const randomized = plain.map((cadu) => Buffer.from(cadu))
  randomized.forEach(randomize)
  const bare = (cadus) => Buffer.concat(cadus.map((cadu) => cadu.subarray(0, -parityBytes)))
  const packetsOf = async (content) => (await decode(save({ 'a.dat': content }), '--until', 'packets')).packets
  let expected
  beforeAll(async () => {
    expected = await packetsOf(Buffer.concat(plain))
    expect(expected.length).toBeGreaterThan(30_000)
  })

  it.each([
    ['randomized', Buffer.concat(randomized)],
    ['unaligned and inverted', delayed(Buffer.concat(randomized), 803).map((byte) => ~byte)],
    ['without parity', bare(plain)],
    ['randomized and without parity', bare(randomized)],
  ])('%s give the same packets', async (_, content) => {
    expect((await packetsOf(content)).equals(expected)).toBe(true)
  })
})

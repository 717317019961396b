// Other programs' files must give exactly what the plain file gives, in every variation that their formats allow.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { buildPacket } from '../../src/main/ccsds/packet'
import { looksMispaired } from '../../src/main/recordings/pairing'
import { inspectRecording } from '../../src/main/recordings/recording'
import { trialScorer } from '../../src/main/sources/recording-score'
import { randomize } from '../../src/native/coding'
import { lacksTool } from '../support/needs'
import { caduNumber, randomFrom } from '../support/signal'
import {
  capture,
  cut,
  hex,
  int,
  ip,
  joined,
  metaHeader,
  packBits,
  padded,
  START_SECONDS,
  tcp,
  udp,
  udpCapture,
  vrt,
  vrtContext,
} from './foreign-writers'
import { delayed, signal } from './signals'
import { AS, readAll, refusal } from './support'
import { bytesOf, save, sigmfMeta, tar, viewOf, wav } from './writers'

const RATE = { sampleRateHz: 25e6 }
const shorts = signal({ format: 'cs16', samples: 48_000 })
const values = viewOf(Int16Array, shorts)
const topBits = (bits) => bytesOf(values.map((value) => (value >> (16 - bits)) << (16 - bits)))
const swapped = (bytes, size) => Buffer.from(bytes)[`swap${8 * size}`]()
const random = randomFrom(5)
const junk = (bytes) => Buffer.alloc(bytes).map(() => 256 * random())
const framesOf = (link, count = 40) => Array.from({ length: count }, (_, n) => Buffer.from(caduNumber(n, { link })))
const cadus = framesOf('jpss1')
const randomized = (cadu) => (randomize((cadu = Buffer.from(cadu))), cadu)
const bare = (cadu) => cadu.subarray(0, 4 + ((cadu.length - 4) / 255) * 223)

async function expectSame(content, expected, request = {}, name = 'a.bin') {
  const read = await readAll(save({ [name]: content }), request)
  expect(read.bytes.length).toBe(expected.length)
  expect(read.bytes.equals(expected)).toBe(true)
  return read
}

describe('raw samples', () => {
  const weak = bytesOf(values.map((value) => value >> 6))
  const floats = AS.cf32(values)
  const doubles = (scale) => bytesOf(Float64Array.from(values, (value) => (scale * value) / 32768))
  const packed = joined(
    cut(shorts, 4).map((pair) => int(((pair.readInt16LE(2) >> 4) << 12) | (pair.readUInt16LE(0) >> 4), 3, true)),
  )

  it.each([
    ['big-endian shorts', swapped(shorts, 2), shorts],
    ['weak big-endian shorts', swapped(weak, 2), weak],
    ['big-endian 32-bit integers', swapped(AS.cs32(values), 4), AS.cs32(values)],
    ['big-endian floats', swapped(floats, 4), floats],
    ['doubles', doubles(1), floats],
    ['big-endian doubles', swapped(doubles(1), 8), floats],
    ['packed 12-bit', packed, topBits(12)],
    ['packed 12-bit in the other byte order', packBits(values, 12), topBits(12)],
  ])('%s are known by their content, wherever the file was cut', async (_, content, expected) => {
    const [stored, given] = [content.length, expected.length].map((length) => length / 48_000)
    await expectSame(content, expected, RATE)
    for (const start of new Set([1, stored >> 1, stored - 1]))
      await expectSame(content.subarray(start), expected.subarray(given), RATE)
  })

  it.each(['cs8', 'cu8', 'cs16', 'cf32'])(
    '%s under its own name is paired rightly when cut at both ends',
    async (format) => {
      const bytes = AS[format](values)
      const size = bytes.length / 48_000
      await expectSame(bytes.subarray(size / 2, -size / 2), bytes.subarray(size, -size), RATE, `a.${format}`)
    },
  )

  it.each([
    ['jpss1', 20e6, 3, 0],
    ['jpss1', 25e6, 12, 0],
    ['jpss1', 30e6, 8, 120e3],
    ['jpss1', 40e6, 5, 3e6],
    ['jpss2', 40e6, 4, 100e3],
  ])('of %s at %d sps and %d dB keep their pairing, or get it back', async (link, rate, esN0Db, carrierOffsetHz) => {
    const bytes = signal({ link, rate, esN0Db, carrierOffsetHz, samples: 150_000 })
    const startOf = async (content) =>
      (await inspectRecording({ path: save({ 'a.cs8': content }), sampleRateHz: rate }, null, trialScorer)).segments[0]
        .extents[0].offset
    expect(looksMispaired(Float32Array.from(viewOf(Int8Array, bytes)))).toBe(false)
    expect(await startOf(bytes)).toBe(0)
    if (carrierOffsetHz > 0) expect(await startOf(bytes.subarray(1))).toBe(1)
  })

  it.each([1e-60, 1e-9, 32768, 1e200])('doubles at a scale of %d come within range', async (scale) => {
    const got = viewOf(Float32Array, (await readAll(save({ 'a.cf64': doubles(scale) }), RATE)).bytes)
    expect(Math.abs(Math.log10(got[100] / (values[100] / 32768)))).toBeLessThan(1)
    expect(got[7] / got[100]).toBeCloseTo(values[7] / values[100], 4)
  })
})

describe('samples as text', () => {
  const small = values.subarray(0, 8000).map((value) => value >> 3)
  const table = (line, end = '\n') =>
    cut(small, 2)
      .map(([i, q], n) => line(i, q, n) + end)
      .join('')
  const grouped = (value) => value.toLocaleString('de-DE')

  it.each([
    ["bladeRF's", table((i, q) => `${i}, ${q}`)],
    ['CRLF, with no end to the last line', table((i, q) => `${i}, ${q}`, '\r\n').trimEnd()],
    [
      'a title, a heading and empty rows',
      `\ufeffPass 12\nI,Q\n${table((i, q, n) => `${i},${q}${n % 99 ? '' : '\n,'}`)}`,
    ],
    ['quotes and an index column', `"",I,Q\n${table((i, q, n) => `${n},"${i}","${q}"`)}`],
    ['semicolons and decimal commas', table((i, q) => `${i},0;${q},0;`)],
    ['grouped thousands', table((i, q) => `${grouped(i)};${grouped(q)}`)],
    ['thousands grouped in one column', table((i, q) => `"${i.toLocaleString('en-US')}",${q}`)],
    ['other ways to write a minus', table((i, q) => `${i < 0 ? `(${-i})` : i},${String(q).replace('-', '−')}`)],
    ['spaces and exponents', table((i, q) => `  ${i.toExponential()}  ${q.toExponential()}`)],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${table((i, q) => `${i}\t${q}`, '\r\n')}`, 'utf16le')],
  ])('%s', (_, content) => expectSame(content, bytesOf(small), RATE))

  it('a line that is no sample keeps its place, and is named', async () => {
    const expected = bytesOf(small.slice().fill(0, 200, 202))
    const read = await expectSame(
      table((i, q, n) => (n === 100 ? 'N/A!' : `${i}, ${q}`)),
      expected,
      RATE,
    )
    expect(read.warned).toMatch(/1 in all.*line 101, "N\/A!"/)
  })
})

describe('GNU Radio metadata', () => {
  const withHeaders = (bytes, size, options = () => ({})) =>
    joined(
      cut(bytes, size).flatMap((part, turn) => [
        metaHeader(options(turn).stale ? 0 : part.length, { turn, ...options(turn) }),
        part,
      ]),
    )

  it.each([
    ['bytes', 0, AS.cs8(values)],
    ['shorts', 1, shorts],
    ['floats', 5, AS.cf32(values)],
  ])('of %s gives samples, rate, time and frequency', async (_, type, bytes) => {
    const read = await expectSame(
      withHeaders(bytes, 9000, () => ({ type, complex: type !== 1 })),
      bytes,
    )
    expect(read).toMatchObject({ stream: RATE, centreHz: 1212e6, startMs: 1000 * START_SECONDS })
  })

  it('reads empty segments and stale lengths, and counts the samples that a jump of the time shows lost', async () => {
    const options = (n) => ({ stale: n === 1 || n === 3, seconds: (12_000 * n + (n > 1 ? 500 : 0)) / 25e6 })
    const { chunks } = await expectSame(joined(metaHeader(0), withHeaders(shorts, 48_000, options)), shorts)
    expect(chunks.filter((chunk) => chunk.lostSamples > 0)).toMatchObject([{ lostSamples: 500, firstSample: 24_500 }])
  })

  it('opens by either file where the headers are detached', async () => {
    const path = save({ 'a.dat': shorts, 'a.dat.hdr': metaHeader(shorts.length, { rate: 25e6 }) })
    for (const name of [path, `${path}.hdr`]) {
      const read = await readAll(name)
      expect([read.bytes.equals(shorts), read.centreHz]).toEqual([true, 1212e6])
    }
  })
})

describe('VITA-49', () => {
  const dataOf = (bytes, size, options = {}, type = 1) =>
    cut(bytes, size).map((part, n) =>
      vrt(type, n, part, { ...options, seconds: options.timed ? (n * size) / 4 / 25e6 : null }),
    )
  const packets = [vrtContext(), ...dataOf(swapped(shorts, 2), 1200, { timed: true })]
  const other = (n) => ip(udp(junk(300), 53), { id: 60_000 + n })

  it.each([
    [{ little: false, nano: true, link: 'vlan' }],
    [{ link: 'any', version: 6 }],
    [{ link: 'any2', mtu: 512 }],
    [{ ng: true, link: 'loopback', version: 6, mtu: 512 }],
    [{ ng: true, little: false, link: 'raw' }],
  ])('is found among other traffic in a capture with %j', async (options) => {
    const sent = packets.flatMap((packet, id) => [...other(id), ...ip(udp(packet), { ...options, id })])
    const read = await expectSame(capture(sent, options), shorts)
    expect(read).toMatchObject({ stream: RATE, centreHz: 7812e6, startMs: 1000 * START_SECONDS })
  })

  it.skipIf(lacksTool('editcap'))("opens as Wireshark's editcap saves it again", async () => {
    const path = save({ 'a.pcap': udpCapture(packets) })
    for (const format of ['pcapng', 'nsecpcap']) {
      execFileSync('editcap', ['-F', format, path, `${path}.${format}`])
      await expectSame(readFileSync(`${path}.${format}`), shorts)
    }
  })

  it.each([4, 7, 10, 12])('unpacks %d-bit samples', (bits) =>
    expectSame(
      udpCapture([
        vrtContext({ bits }),
        ...dataOf(packBits(values, bits), 80 * bits, { classId: true, trailer: true }),
      ]),
      topBits(bits),
    ),
  )

  it.each([
    ['8-bit', AS.cs8(values), AS.cs8(values)],
    ['big-endian', swapped(shorts, 2), shorts],
    ['little-endian', shorts, shorts],
  ])('tells %s samples with no context, no stream id and several packets to a datagram', (_, bytes, expected) =>
    expectSame(udpCapture(cut(joined(dataOf(bytes, 400, {}, 0)), 3 * 404)), expected, RATE),
  )

  it('puts packets in order, drops repeats, and counts a loss that the count alone would hide', async () => {
    const sent = [
      ...packets.slice(0, 5),
      packets[7],
      packets[5],
      packets[6],
      packets[6],
      ...packets.slice(8, 41),
      ...packets.slice(59),
    ]
    const read = await expectSame(udpCapture(sent), joined(shorts.subarray(0, 40 * 1200), shorts.subarray(58 * 1200)))
    expect(read.chunks.filter((chunk) => chunk.lostSamples > 0)).toMatchObject([{ lostSamples: 18 * 300 }])
    expect(read.warned).toMatch(/lacks 18 of its VITA-49 packets/)
  })

  it('is read from captured TCP with retransmissions, and from a saved stream that begins anywhere', async () => {
    const segments = cut(joined(packets), 1448).flatMap((part, n) =>
      ip(tcp(part, 2 ** 32 - 9000 + 1448 * n), { protocol: 6 }),
    )
    await expectSame(capture([...segments.slice(0, 9), segments[11], ...segments.slice(7)]), shorts)
    await expectSame(joined(packets[9].subarray(333), packets.slice(1)), shorts, RATE)
  })

  it.each([2, 3, 1])('of type %d gives frames at any bit offset', async (type) => {
    const bits = padded(delayed(joined(cadus.map(randomized)), 13), 4)
    const read = await expectSame(udpCapture(dataOf(bits, 1000, { trailer: true }, type)), bits)
    expect(read.stream.format).toBe('cadu')
  })

  it('says so if a second stream is left out, and counts it as not read', async () => {
    const second = dataOf(swapped(shorts, 2), 1200, { id: 8 }).slice(0, 80)
    const read = await expectSame(
      udpCapture(packets.flatMap((packet, n) => [packet, ...second.slice(n, n + 1)])),
      shorts,
    )
    expect(read.warned).toMatch(/several VITA-49 streams/)
    expect(read.log.readShare).toBeCloseTo(2 / 3)
  })

  it.each([false, true])('goes on after damage in the capture (pcapng: %s)', async (ng) => {
    const whole = udpCapture(packets, { ng })
    const read = await readAll(save({ a: joined(whole.subarray(0, 50_000), junk(777), whole.subarray(53_000)) }))
    expect(read.bytes.subarray(-120_000).equals(shorts.subarray(-120_000))).toBe(true)
    expect(read.warned).toMatch(/damaged/)
  })
})

describe.each(['jpss1', 'jpss2'])('frames of %s', (link) => {
  const sent = framesOf(link)
  const header = (n, bytes) => joined(hex('499602d2'), int(n, 4), Buffer.alloc(bytes - 8))
  const each = (wrap) => (frames) => joined(frames.map(wrap))
  const WRAPPINGS = {
    'a header and a trailer': each((frame, n) => joined(header(n, 64), padded(frame, 4), hex('b669fd2e'))),
    'a random header': each((frame) => joined(junk(21), frame)),
    'a trailer longer than the parity': each((frame, n) => joined(padded(frame, 8, 0x55), header(n, 200))),
    'blocks that share messages': each((frame, n) => joined(n % 6 ? [] : [header(n, 68)], frame, header(n, 16))),
  }
  const FORMS = {
    whole: (cadu) => cadu,
    'without parity': bare,
    'without marker': (cadu) => cadu.subarray(4),
    'without either': (cadu) => bare(cadu).subarray(4),
  }

  for (const [form, strip] of Object.entries(FORMS)) {
    it.each(Object.keys(WRAPPINGS))(`${form}, with %s`, async (name) => {
      const read = await expectSame(WRAPPINGS[name](sent.map(strip)), joined(sent))
      expect([read.stream.format, read.log.readShare > 0.99]).toEqual(['cadu', true])
    })
  }

  it('without markers may be randomized, and cut at both ends', async () => {
    const content = joined(sent.map((cadu) => bare(randomized(cadu)).subarray(4)))
    await expectSame(content.subarray(100, -100), joined(sent.slice(1, -1).map(randomized)))
  })

  it('without parity are left out where bytes are missing from them', async () => {
    const parts = sent.map((cadu, n) => joined(header(n, 12), bare(cadu)))
    const content = joined(parts.slice(0, 10), parts[10].subarray(0, 700), parts[12].subarray(300), parts.slice(13))
    await expectSame(content, joined(sent.slice(0, 10), sent.slice(13)))
  })

  it('whose parity is wrong are not given new parity', async () => {
    const ruined = sent.map((cadu) => joined(cadu.subarray(0, 500), junk(cadu.length - 500)))
    await expectSame(WRAPPINGS['a header and a trailer'](ruined), joined(ruined))
  })
})

it('frames of two sizes come out of one wrapping', async () => {
  const sent = [...framesOf('jpss1', 20), ...framesOf('jpss2', 20), ...cadus.slice(20)]
  await expectSame(joined(sent.map((cadu, n) => joined(padded(bare(cadu), 8), int(n, 16)))), joined(sent))
  await expectSame(joined(sent.map((cadu) => bare(cadu).subarray(4))), joined(sent))
})

describe.each([
  ['of one length', () => 71],
  ['of many lengths', (n) => 40 + ((n * 977) % 3001)],
  ['of as many APIDs as CrIS has', () => 900, 81],
])('packets %s', (_, lengthOf, apids = 3) => {
  const sent = Array.from({ length: 90 }, (_, n) => {
    const packet = Buffer.from(
      buildPacket({ apid: 800 + (n % apids), sequenceCount: Math.floor(n / apids), timeUs: 2e15 }, lengthOf(n)),
    )
    return junk(packet.length - 14).copy(packet, 14) && packet
  })
  const annotation = (packet, n) => joined(int(packet.length, 4), hex('0001 010e'), int(50_040_000 + n, 4))

  it.each([
    ['annotations before', (packet, n) => joined(annotation(packet, n), packet)],
    ['annotations after', (packet, n) => joined(packet, annotation(packet, n))],
    ['a length before', (packet) => joined(int(packet.length, 2), packet)],
    ['padding and a random trailer', (packet) => joined(padded(packet, 4), junk(33))],
  ])('with %s', async (_, wrap) => {
    expect((await expectSame(joined(sent.map(wrap)), joined(sent))).stream.format).toBe('packets')
  })
})

describe('compressed', () => {
  it.each([
    ['a WAV file', wav(shorts)],
    ['a SigMF archive', tar({ 'a.sigmf-meta': sigmfMeta(), 'a.sigmf-data': shorts })],
    ['samples that begin in mid-sample', joined(hex('0102'), shorts)],
    ['GNU Radio metadata', joined(metaHeader(0), shorts)],
  ])('%s', (_, content) => expectSame(gzipSync(content), shorts, RATE, 'a.gz'))

  it('takes format and rate from the name inside', async () => {
    const read = await expectSame(gzipSync(shorts), shorts, {}, 'pass_25Msps.cs16.gz')
    expect([read.stream, read.said]).toEqual([{ format: 'cs16', ...RATE }, ''])
  })

  it('gives what comes before a cut, with a warning', async () => {
    const read = await readAll(save({ 'a.gz': gzipSync(joined(cadus)).subarray(0, 30_000) }))
    expect(read.bytes.length).toBeGreaterThan(29_000)
    expect(read.bytes.equals(joined(cadus).subarray(0, read.bytes.length))).toBe(true)
    expect(read.warned).toMatch(/cut short/)
  })

  it.skipIf(lacksTool('zip'))(
    'a zip gives its recording with the file that describes it, past other files',
    async () => {
      const path = save({
        'a.sigmf-data': shorts,
        'a.sigmf-meta': sigmfMeta(),
        'notes.txt': 'A pass.\n'.repeat(50_000),
      })
      execFileSync('zip', ['-qr', 'all.zip', '.'], { cwd: dirname(path) })
      const zip = readFileSync(join(dirname(path), 'all.zip'))
      for (const content of [zip, gzipSync(zip)])
        expect(await expectSame(content, shorts)).toMatchObject({ kind: 'sigmf', readShare: 1 })
    },
  )
})

it.each([
  ['text', 'Dear colleague,\nhere is the pass.\n'.repeat(300), /text in a format that is not understood/],
  ['a picture', joined(hex('89504e470d0a1a0a'), junk(9000)), /PNG picture, a format that is not understood/],
  ['unknown records', joined(cadus.map((_, n) => joined(int(n, 900), junk(40)))), /not understood/],
  [
    'a capture of other traffic',
    udpCapture(cut(junk(90_000), 900)),
    /UDP port 5600, is in a format that is not understood/,
  ],
  ['a capture of headers alone', udpCapture(cadus, { snap: 96 }), /snapshot length/],
  ['four layers of compression', gzipSync(gzipSync(gzipSync(gzipSync(shorts)))), /more than 3 nested layers/],
  ['a decompression bomb', joined(Array(300).fill(gzipSync(Buffer.alloc(2 ** 20)))), /over 500 times its size/],
  ['a line without end', `1, 2\n`.repeat(99) + '7'.repeat(9000) + '\n', /characters in a line/],
])('%s is refused for what it is', async (_, content, message) => {
  expect(await refusal(save({ 'a.bin': content }))).toMatch(message)
})

// Damaged files of other programs must open or be refused with an InputError; nothing else may be thrown, and nothing
// may hang. FUZZ_RUNS and FUZZ_SEED make a longer or another run.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { File, ready } from 'h5wasm/node'
import { expect, it } from 'vitest'
import { buildPacket } from '../../src/main/ccsds/packet'
import { piecesOf } from '../../src/main/recordings/foreign/layers'
import { unwrapFile } from '../../src/main/recordings/foreign/unwrap'
import { ReadLog } from '../../src/main/recordings/read-log'
import { VrtReceiver } from '../../src/main/sources/stream/vita49-receiver'
import { wholeFile } from '../../src/main/system/extents'
import { scratch } from '../support/hrd'
import { caduNumber } from '../support/signal'
import { capture, cut, int, ip, joined, metaHeader, tcp, udpCapture, vrt, vrtContext } from './foreign-writers'
import { AS, noise } from './support'

const options = { numRuns: Number(process.env.FUZZ_RUNS ?? 30), seed: Number(process.env.FUZZ_SEED ?? 7812) }
const samples = AS.cs16(noise(240))
const vrtPackets = (bits) => [
  vrtContext({ bits }),
  ...cut(samples, 48).map((part, n) => vrt(1, n, part, { classId: true, trailer: true, seconds: n / 1e6 })),
]
const cadus = Array.from({ length: 6 }, (_, n) => Buffer.from(caduNumber(n)))
const packets = Array.from({ length: 20 }, (_, n) =>
  Buffer.from(buildPacket({ apid: 11, sequenceCount: n, timeUs: 2e15 }, 40 + n)),
)

async function rdr() {
  await ready
  const path = join(scratch(), 'a.h5')
  const file = new File(path, 'w')
  const data = joined(Buffer.alloc(48), int(72, 4), int(joined(packets).length, 4), Buffer.alloc(16), packets)
  file
    .create_group('All_Data')
    .create_group('X-RDR_All')
    .create_dataset({ name: 'RawApplicationPackets_0', data: new Uint8Array(data) })
  file.close()
  return readFileSync(path)
}

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0xff, 0x7f))
const edits = fc.array(
  fc.tuple(fc.oneof(fc.nat(300), fc.nat()), fc.nat(4), fc.array(byte, { maxLength: 4 }), fc.boolean()),
  { maxLength: 6 },
)

/** Each edit overwrites some bytes, or replaces some by fewer or more. */
const damaged = (content, changes) =>
  changes.reduce((bytes, [place, removed, added, inPlace]) => {
    const at = place % bytes.length
    return joined(bytes.subarray(0, at), [added], bytes.subarray(at + (inPlace ? added.length : removed)))
  }, content)

it.each([
  ['pcap', udpCapture(vrtPackets(16), { link: 'vlan', mtu: 56 })],
  ['pcapng', udpCapture(vrtPackets(12), { ng: true, version: 6, mtu: 56 })],
  [
    'captured TCP',
    capture(cut(joined(vrtPackets(16)), 300).flatMap((part, n) => ip(tcp(part, 300 * n), { protocol: 6 }))),
  ],
  ['VITA-49', joined(vrtPackets(6))],
  [
    'GNU Radio metadata',
    joined(cut(samples, 240).flatMap((part, turn) => [metaHeader(240, { turn, seconds: turn }), part])),
  ],
  [
    'CSV',
    Buffer.from(
      `I;Q\n${cut(noise(99), 2)
        .map((pair) => pair.join(';'))
        .join('\r\n')}`,
    ),
  ],
  ['wrapped frames', joined(cadus.map((cadu, n) => joined(int(n, 12), cadu.subarray(0, 896))))],
  ['frames without markers', joined(cadus.map((cadu) => cadu.subarray(4)))],
  ['annotated packets', joined(packets.map((packet, n) => joined(int(n, 12), packet)))],
  ['gzip', gzipSync(udpCapture(vrtPackets(16)))],
  ['RDR', await rdr()],
])('%s', async (_, content) => {
  const path = join(scratch(), 'a')
  let mostBytes = 0
  const property = fc.asyncProperty(edits, fc.option(fc.nat(content.length), { freq: 2 }), async (changes, keep) => {
    writeFileSync(path, damaged(content, changes).subarray(0, keep ?? Infinity))
    try {
      const { segments, sampleRateHz, startMs } = await unwrapFile({ extents: [wholeFile(path)] }, 'a', path)
      const log = new ReadLog()
      let bytes = 0
      for (const piece of piecesOf(segments[0], log)) bytes += piece.length
      if (segments[0].expand) mostBytes = Math.max(mostBytes, bytes)
      expect(bytes).toBeLessThan(100 * content.length)
      expect(log.readShare >= 0 && log.readShare <= 1).toBe(true)
      expect(Number.isFinite(sampleRateHz ?? 0) && Number.isFinite(startMs ?? 0)).toBe(true)
    } catch (error) {
      if (error.name !== 'InputError') throw error
    }
  })
  await fc.assert(property, options)
  expect(mostBytes).toBeGreaterThan(300)
})

it('live VITA-49 gives whole samples, however it is damaged and cut up', () => {
  const property = fc.property(
    edits,
    fc.integer({ min: 1, max: 200 }),
    fc.constantFrom(8, 12, 16),
    (changes, size, bits) => {
      const receiver = new VrtReceiver('a', () => {})
      try {
        receiver.start({ format: 'cs16', sampleRateHz: 25e6 }, (content) =>
          expect((content.length ?? 4 * content.lostSamples) % 4).toBe(0),
        )
        for (const piece of cut(damaged(joined(vrtPackets(bits)), changes), size)) receiver.takeBytes(piece)
        receiver.end()
      } catch (error) {
        if (error.name !== 'InputError') throw error
      }
    },
  )
  fc.assert(property, options)
})

import { createHash } from 'node:crypto'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { PacketSplitter } from '../../src/main/ccsds/packet-splitter'
import { cutPackets, md5, REAL_DIARY, realPackets } from '../products/support'
import { lacksShared } from '../support/needs'

function split(bytes, blockBytes = Infinity) {
  const sums = []
  const splitter = new PacketSplitter((packet) => sums.push(md5(packet)))
  for (let at = 0; at < bytes.length; at += blockBytes) splitter.push(bytes.subarray(at, at + blockBytes))
  splitter.end()
  return { sums, skipped: splitter.skippedBytes }
}

const noise = (bytes, seed) => createHash('shake256', { outputLength: bytes }).update(String(seed)).digest()

test('zeros and noise hold no packets', () => {
  expect(split(Buffer.alloc(100_000))).toEqual({ sums: [], skipped: 100_000 })
  expect(split(noise(1_000_000, 1))).toEqual({ sums: [], skipped: 1_000_000 })
})

describe.skipIf(lacksShared())('real packet files', () => {
  test.each(['out.pds', 'viirs_packets.dat', `${REAL_DIARY}.DAT1`])(
    '%s splits the same in blocks of any size',
    (name) => {
      const bytes = realPackets(name)
      for (const blockBytes of [13, 4096, 70_001, Infinity]) {
        expect(split(bytes, blockBytes)).toEqual({ sums: cutPackets(bytes).map(md5), skipped: 0 })
      }
    },
  )

  test('a wrong length costs its own packet and no other', () => {
    const packets = cutPackets(realPackets('out.pds')).slice(0, 110)
    const sums = packets.map(md5)
    // From the second scan on: an APID's very first packet has no count before it to be found by.
    fc.assert(
      fc.property(fc.integer({ min: 35, max: packets.length - 1 }), fc.nat(0xffff), (victim, length) => {
        // A length that ends just where a later packet does joins them into one, and nothing can show it.
        let spanned = 0
        fc.pre(packets.slice(victim).every((packet) => (spanned += packet.length) !== length + 7))
        const damaged = Buffer.from(packets[victim])
        damaged.writeUInt16BE(length, 4)
        const got = split(Buffer.concat(packets.with(victim, damaged))).sums
        const others = sums.toSpliced(victim, 1)
        expect(got.filter((sum) => others.includes(sum))).toEqual(others)
      }),
      { seed: 133, numRuns: 150 },
    )
  })

  test('a file that starts and ends in mid-packet, with noise in between, keeps its whole packets', () => {
    const packets = cutPackets(realPackets('out.pds'))
    const parts = [packets[2].subarray(777), ...packets.slice(3, 50), noise(5000, 2), ...packets.slice(50, 90)]
    const { sums } = split(Buffer.concat([...parts, packets[90].subarray(0, 100)]))
    expect(sums).toEqual(packets.slice(3, 90).map(md5))
  })
})

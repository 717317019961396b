import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { CaduSplitter } from '../../src/main/ccsds/cadu-splitter'
import { Demultiplexer } from '../../src/main/ccsds/demultiplexer'
import { framesMissed, mpduPacketZoneBytes } from '../../src/main/ccsds/vcdu'
import { buildPacket } from '../../src/main/ccsds/packet'
import { PacketSequencer } from '../../src/main/ccsds/packet-sequencer'
import { LINKS } from '../../src/shared/links'
import { cadusOf, framesOf, md5, START_US } from '../products/support'

function packet(apid, sequenceCount, length) {
  const bytes = buildPacket({ apid, sequenceCount }, length)
  for (let at = 6; at < length; at++) bytes[at] = at * 7 + sequenceCount * 13 + apid
  return bytes
}

function receive(stream, blockSizes = [Infinity]) {
  const arrivals = []
  const sequencer = new PacketSequencer()
  const demultiplexer = new Demultiplexer((bytes, channel) => arrivals.push(sequencer.follow(bytes, channel)))
  const splitter = new CaduSplitter((frame, link) => demultiplexer.push(frame, link))
  for (let at = 0, n = 0; at < stream.length; n++)
    splitter.push(stream.subarray(at, (at += blockSizes[n % blockSizes.length])))
  splitter.end()
  return { arrivals, demultiplexer, splitter, sums: arrivals.map(({ packet }) => md5(packet.bytes)) }
}

test('under any loss and any split into blocks, just the packets whose frames all came are delivered', () => {
  // Lengths near a zone's put headers across frame edges.
  const length = fc.oneof(
    fc.integer({ min: 7, max: 3000 }),
    fc.integer({ min: 876, max: 892 }),
    fc.integer({ min: 1086, max: 1102 }),
  )
  const channel = fc.record({
    lengths: fc.array(length, { minLength: 1, maxLength: 30 }),
    firstCount: fc.oneof(fc.nat(0xff_ffff), fc.integer({ min: 0xff_fff0, max: 0xff_ffff })),
  })
  const scenario = fc.record({
    link: fc.constantFrom(LINKS.jpss1, LINKS.jpss2),
    channels: fc.array(channel, { minLength: 1, maxLength: 3 }),
    losses: fc.array(fc.nat(5), { minLength: 1, maxLength: 50, size: 'max' }),
    turns: fc.array(fc.nat(2), { minLength: 1, maxLength: 20 }),
    blockSizes: fc.array(fc.integer({ min: 1, max: 5000 }), { minLength: 1 }).map((sizes) => [...sizes, 300]),
  })
  fc.assert(
    fc.property(scenario, ({ link, channels, losses, turns, blockSizes }) => {
      const zone = mpduPacketZoneBytes(link)
      const sent = channels.map(({ lengths, firstCount }, id) => {
        const packets = lengths.map((bytes, n) => packet(100 + id, n, bytes))
        const frames = framesOf(packets, { link, id: 99, channel: id, firstCount })
        const came = frames.map((_, n) => losses[(n + 7 * id) % losses.length] !== 5)
        let at = 0
        const whole = packets.filter(({ length }) =>
          came.slice(Math.floor(at / zone), Math.ceil((at += length) / zone)).every(Boolean),
        )
        const missing = came.slice(came.indexOf(true), came.lastIndexOf(true) + 1).filter((ok) => !ok).length
        return { queue: frames.filter((_, n) => came[n]), whole, missing }
      })
      const mixed = []
      for (let n = 0; sent.some(({ queue }) => queue.length > 0); n++) {
        const waiting = sent.filter(({ queue }) => queue.length > 0)
        mixed.push(waiting[turns[n % turns.length] % waiting.length].queue.shift())
      }

      const { arrivals, demultiplexer, splitter } = receive(cadusOf(mixed), blockSizes)
      expect([splitter.skippedBytes, demultiplexer.contradictions]).toEqual([0, 0])
      sent.forEach(({ whole, missing }, id) => {
        const own = arrivals.filter(({ packet }) => packet.apid === 100 + id)
        expect(own.map(({ packet }) => md5(packet.bytes))).toEqual(whole.map(md5))
        expect(demultiplexer.channels.find((known) => known.id === id)?.missing ?? 0).toBe(missing)
        const span = whole.length > 0 ? whole.at(-1)[3] - whole[0][3] + 1 : 0
        expect(own.reduce((sum, { missed }) => sum + missed, 0)).toBe(span - whole.length)
        expect(own.every(({ missed, linkBroke }) => missed === 0 || linkBroke)).toBe(true)
      })
    }),
    { seed: 732, numRuns: 400 },
  )
})

describe('counters', () => {
  const packets = Array.from({ length: 12 }, (_, n) => packet(1340, 16_378 + n, 1500))

  test('wrap without a loss, at 24 bits for frames and 14 for packets', () => {
    const { arrivals, demultiplexer } = receive(cadusOf(framesOf(packets, { firstCount: 0xff_fff8 })))
    expect(arrivals.map(({ missed }) => missed)).toEqual(packets.map(() => 0))
    expect(demultiplexer.channels).toEqual([{ id: 16, frames: 21, missing: 0, breaks: 0 }])
    expect([framesMissed(0xff_ffff, 0), framesMissed(0xff_fffe, 1)]).toEqual([0, 2])
  })

  test('that start over, as in joined files, count no loss', () => {
    const { arrivals, demultiplexer } = receive(cadusOf([...framesOf(packets), ...framesOf(packets)]))
    expect(arrivals.map(({ missed }) => missed)).toEqual(Array(24).fill(0))
    expect(demultiplexer.channels[0].missing).toBe(0)
  })

  test('show a repeated frame, which costs and doubles nothing', () => {
    const frames = framesOf(packets)
    expect(receive(cadusOf(frames.toSpliced(5, 0, frames[5]))).sums).toEqual(packets.map(md5))
  })

  test('count a jump of over half their range as loss when minutes have passed', () => {
    const sequencer = new PacketSequencer()
    sequencer.follow(buildPacket({ apid: 528, sequenceCount: 0, timeUs: START_US }, 62))
    const later = buildPacket({ apid: 528, sequenceCount: 9361, timeUs: START_US + 240e6 }, 62)
    expect(sequencer.follow(later).missed).toBe(9360)
  })
})

test("a group's packets take its time, unless a gap may hide its end", () => {
  const group = (firstCount, timeUs) =>
    ['first', 'continuation', 'continuation', 'last'].map((position, n) => {
      const bytes = buildPacket(
        { apid: 800, sequenceCount: firstCount + n, position, timeUs: n ? undefined : timeUs },
        40,
      )
      bytes[14] = 3
      return bytes
    })
  const all = [...group(0, 1e15), ...group(4, 2e15), ...group(8, 3e15)]
  const sequencer = new PacketSequencer()
  const times = [0, 3, 4, 5, 9, 10].map((n) => sequencer.follow(all[n]).packet.timeUs)
  expect(times).toEqual([1e15, 1e15, 2e15, 2e15, null, null])
})

test('a corrupt length costs its own packet and no other', () => {
  const packets = Array.from({ length: 10 }, (_, n) => packet(800, n, 2000))
  for (const high of [0x01, 0xff]) {
    const damaged = packets.map((bytes, n) => (n === 4 ? bytes.with(4, high) : bytes))
    const { sums, demultiplexer } = receive(cadusOf(framesOf(damaged)))
    expect([...sums.slice(0, 4), ...sums.slice(-5)]).toEqual(packets.toSpliced(4, 1).map(md5))
    expect(demultiplexer.contradictions).toBeGreaterThan(0)
  }
})

test.each([
  [LINKS.jpss1, 159],
  [LINKS.jpss2, 177],
])('a frames file cut at any byte gives its whole frames (%#)', (link, id) => {
  const stream = cadusOf(framesOf([packet(800, 0, 3000)], { link, id }))
  for (let length = link.caduBytes; length <= stream.length; length++) {
    const { demultiplexer, splitter } = receive(stream.subarray(0, length))
    expect([demultiplexer.channels[0].frames, splitter.skippedBytes]).toEqual([
      Math.floor(length / link.caduBytes),
      length % link.caduBytes,
    ])
  }
})

import { describe, expect, test } from 'vitest'
import { Demultiplexer } from '../../src/main/ccsds/demultiplexer'
import { apidOf, buildPacket } from '../../src/main/ccsds/packet'
import { PacketSequencer } from '../../src/main/ccsds/packet-sequencer'
import { PacketStatistics } from '../../src/main/instruments/counting/packet-statistics'
import { atmsGenerator } from '../../src/main/simulator/atms-packets'
import { crisGenerator } from '../../src/main/simulator/cris-packets'
import { ceresGenerator, NoisePackets, ompsGenerator } from '../../src/main/simulator/noise-packets'
import { LINKS } from '../../src/shared/links'
import { cutPackets, during, framesOf, realPackets, START_US } from '../products/support'
import { lacksShared } from '../support/needs'

const START_MS = START_US / 1000
const scans = (complete, partial, lost) => ({ complete, partial, lost })

function countPackets(packets) {
  const [statistics, sequencer] = [new PacketStatistics(), new PacketSequencer()]
  packets.forEach((bytes) => statistics.add(sequencer.follow(bytes)))
  return statistics.counts([], () => 0)
}

function countFrames(frames) {
  const [statistics, sequencer] = [new PacketStatistics(), new PacketSequencer()]
  const demultiplexer = new Demultiplexer((bytes, channel) => statistics.add(sequencer.follow(bytes, channel)))
  frames.forEach((frame) => demultiplexer.push(frame, LINKS.jpss1))
  return statistics.counts(demultiplexer.channels, () => 0)
}

/** Six scans of the day-night band, M4, M5 and I1. Each packet fills one frame, so losing frame n loses packet n. */
function viirsScans(bandsOf = () => [821, 800, 801, 818]) {
  const noise = new NoisePackets(1)
  return [0, 1, 2, 3, 4, 5].flatMap((scan) =>
    bandsOf(scan).flatMap((apid) => {
      const detectors = apid === 818 ? 32 : 16
      const first = noise
        .blank({ apid, position: 'first', timeUs: START_US + scan * 1_786_400 }, 884)
        .with(14, detectors)
      const lines = Array.from({ length: detectors }, (_, detector) =>
        noise.blank({ apid, position: detector < detectors - 1 ? 'continuation' : 'last' }, 884).with(25, detector),
      )
      return [first, ...lines]
    }),
  )
}
const PER_SCAN = 17 + 17 + 17 + 33

describe('VIIRS', () => {
  test.each([
    ['nothing', 0, 0, scans(6, 0, 0), scans(6, 0, 0)],
    ['one line', 2 * PER_SCAN + 20, 1, scans(5, 1, 0), scans(5, 1, 0)],
    ["a band's first packet", 2 * PER_SCAN + 17, 1, scans(5, 1, 0), scans(5, 1, 0)],
    ['a whole band of one scan', 2 * PER_SCAN + 17, 17, scans(5, 1, 0), scans(5, 0, 1)],
    ['two whole scans', 2 * PER_SCAN, 2 * PER_SCAN, scans(4, 0, 2), scans(4, 0, 2)],
    ['from mid-scan to mid-scan', PER_SCAN + 20, 2 * PER_SCAN + 5, scans(3, 2, 1), scans(3, 2, 1)],
    ['the start of the first scan', 0, 34, scans(5, 1, 0), scans(5, 0, 0)],
    ['the end of the last scan', 5 * PER_SCAN + 34, 50, scans(5, 1, 0), scans(6, 0, 0)],
  ])('scans when the link loses %s', (_, from, count, whole, ofM4) => {
    const { viirs } = countFrames(framesOf(viirsScans()).toSpliced(from, count)).instruments
    expect([viirs.scans, viirs.bands.M04.scans]).toEqual([whole, ofM4])
  })

  test('loss on the link is told from loss on board', () => {
    const onBoard = viirsScans().toSpliced(PER_SCAN + 20, 3)
    const { packets, instruments } = countFrames(framesOf(onBoard).toSpliced(3 * PER_SCAN + 40, 2))
    expect(packets[800]).toMatchObject({ count: 99, missing: 3, lostOnBoard: 3, lostOnLink: 0 })
    expect(packets[801]).toMatchObject({ count: 100, missing: 2, lostOnBoard: 0, lostOnLink: 2 })
    expect(instruments.viirs.percentComplete).toBe(99)
    expect(countPackets(onBoard).packets[800]).toMatchObject({ missing: 3, lostOnBoard: 0, lostOnLink: 0 })
  })

  test('a band that is not broadcast is told from one that is lost, and from one whose turn never came', () => {
    const sent = viirsScans()
    const { bands } = countFrames(framesOf(sent).filter((_, n) => apidOf(sent[n]) !== 800)).instruments.viirs
    expect([bands.M04.presence, bands.M05.presence, bands.M15.presence]).toEqual(['lost', 'received', 'not-broadcast'])
    expect(countFrames(framesOf(sent.slice(0, 40))).instruments.viirs.bands.M15.presence).toBe('unknown')
  })

  test('bands that stop at nightfall are no loss', () => {
    const { viirs } = countPackets(viirsScans((scan) => (scan < 3 ? [821, 800, 818] : [821]))).instruments
    expect([viirs.scans, viirs.percentComplete]).toEqual([scans(6, 0, 0), 100])
  })

  test.skipIf(lacksShared())('the real day and night packets', () => {
    const day = countPackets(cutPackets(realPackets('out.pds')))
    expect(day.instruments.viirs).toMatchObject({ packets: { count: 244, missing: 0 }, scans: scans(7, 0, 0) })
    expect(day.firstPacketTime).toBe('2023-01-01T17:33:03.470969Z')
    const night = countPackets(cutPackets(realPackets('viirs_packets.dat'))).instruments.viirs
    expect(night).toMatchObject({ scans: scans(0, 1, 0), bands: { DNB: { scans: scans(1, 0, 0) } } })
    expect([night.bands.M04.presence, night.bands.M15.presence]).toEqual(['not-broadcast', 'unknown'])
  })
})

describe('the other instruments', () => {
  const atms = () =>
    during(
      15.9,
      atmsGenerator(START_MS, () => Array(22).fill(250), new NoisePackets(1)),
    ).filter((bytes) => apidOf(bytes) === 528)
  const cris = () => during(40, crisGenerator(START_MS, new NoisePackets(1)))
  const omps = () => during(35, ompsGenerator(START_MS, { 560: 10 }, new NoisePackets(1)))
  const ceres = () => during(30, ceresGenerator(START_MS, new NoisePackets(1)))

  test.each([
    ['atms', atms, 0, 0, scans(6, 0, 0)],
    ['atms', atms, 0, 50, scans(5, 1, 0)],
    ['atms', atms, 104, 1, scans(5, 1, 0)],
    ['atms', atms, 150, 250, scans(3, 2, 1)],
    ['cris', cris, 0, 0, scans(5, 0, 0)],
    ['cris', cris, 1000, 1, scans(4, 1, 0)],
    ['cris', cris, 920, 1, scans(5, 0, 0)],
    ['cris', cris, 920, 2 * 919, scans(3, 0, 2)],
    ['omps', omps, 0, 0, scans(5, 0, 0)],
    ['omps', omps, 13, 2, scans(4, 1, 0)],
    ['omps', omps, 20, 10, scans(4, 0, 1)],
    ['omps', omps, 15, 18, scans(2, 2, 1)],
    ['ceres', ceres, 2, 1, scans(4, 0, 1)],
  ])('%s scans (%#)', (id, sent, from, count, expected) => {
    expect(countPackets(sent().toSpliced(from, count)).instruments[id].scans).toEqual(expected)
  })

  test('CrIS without one of its bands is complete all the same', () => {
    const withoutMidWave = cris().filter((bytes) => Math.floor((apidOf(bytes) - 1315) / 9) % 3 !== 1)
    expect(countPackets(withoutMidWave).instruments.cris.scans).toEqual(scans(5, 0, 0))
  })

  test('an instrument is not broadcast once it has been silent for two of its scans', () => {
    const { instruments } = countFrames(framesOf(ceres(), { channel: 24 }))
    expect([instruments.cris.presence, instruments.omps.presence]).toEqual(['not-broadcast', 'unknown'])
  })

  test('an instrument of which only pieces of packets came is lost', () => {
    const pieces = framesOf(ceres(), { channel: 24 }).filter((_, n) => n % 4 !== 0)
    expect(countFrames(pieces).instruments.ceres).toMatchObject({ presence: 'lost', percentComplete: null })
  })
})

test('packet times of zero, far back or far ahead are counted, and do not stretch the span', () => {
  const wild = { 10: Date.UTC(1958, 0, 1) * 1000, 20: START_US - 86_400e6, 30: Date.UTC(2090, 0, 1) * 1000 }
  const packets = Array.from({ length: 60 }, (_, n) =>
    buildPacket({ apid: 149, sequenceCount: n, timeUs: wild[n] ?? START_US + n * 1e6 }, 20),
  )
  expect(countPackets(packets)).toMatchObject({
    packets: { 149: { count: 60, missing: 0 } },
    firstPacketTime: '2025-06-01T12:00:00.000000Z',
    lastPacketTime: '2025-06-01T12:00:59.000000Z',
  })
})

import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { buildPacket } from '../../src/main/ccsds/packet'
import { pdsFileName } from '../../src/main/products/pds/names'
import { lacksShared } from '../support/needs'
import { framesOf, fromFrames, fromPackets, md5, pdsFiles, REAL_DIARY, realPackets, START_US } from './support'

const UNTIL_PACKETS = { until: 'packets' }

/** Reads a construction record to its last byte. Times stay in hex. */
function readRecord(bytes) {
  let at = 0
  const take = (length) => bytes.subarray(at, (at += length))
  const number = (length) => Number(`0x${take(length).toString('hex')}`)
  const text = (length) => take(length).toString('ascii')
  const list = (count, item) => Array.from({ length: count }, item)
  const times = () => take(32).subarray(0, 16).toString('hex')
  const extent = () => ({ times: times(), corrected: number(4), packets: number(4), bytes: number(8) })
  const type = take(4)[2]
  const name = text(36)
  take(10)
  take(16 * number(2))
  const whole = { type, fill: number(8), wrongLength: number(4), ...extent(), gaps: number(4) }
  take(8)
  const apids = list(number(8), () => ({
    spacecraft: number(2),
    apid: number(2),
    offset: number(8),
    channels: list(number(4), () => number(4)),
    gaps: list(number(4), () => ({ firstCount: number(4), offset: number(8), missed: number(4), times: times() })),
    zeros: number(16),
    ...extent(),
    spare: number(8),
  }))
  const files = { count: number(4), record: text(40), spare: number(28), data: text(40) }
  const listed = list(number(4), () => take(24).toString('hex'))
  expect(at).toBe(bytes.length)
  return { name, whole, apids, files, listed }
}

test('files are named as RT-STPS names them', () => {
  const name = pdsFileName(159, '0826VIIRSSCIENCEA', new Date('2019-09-01T05:05:04Z'), 1)
  expect(name).toBe('P1590826VIIRSSCIENCEAS19244050504001.PDS')
})

test('a construction record lists the gaps and the channels of each APID', async () => {
  const packet = (apid, sequenceCount) => buildPacket({ apid, sequenceCount, timeUs: START_US + sequenceCount }, 100)
  const packets = [packet(528, 16_382), packet(530, 7), packet(528, 2), packet(528, 3)]
  const { folder } = await fromFrames(framesOf(packets, { channel: 1 }), UNTIL_PACKETS)
  expect(md5(pdsFiles(folder, /^P1590515ATMSSCIENCEAAS\d{12}01\.PDS$/))).toBe(md5(Buffer.concat(packets)))
  const { whole, apids } = readRecord(pdsFiles(folder, /00\.PDS$/))
  expect(whole).toMatchObject({ packets: 4, bytes: 400, gaps: 1 })
  const times = Buffer.concat([packets[0].subarray(6, 14), packets[2].subarray(6, 14)]).toString('hex')
  expect(apids).toMatchObject([
    {
      apid: 528,
      offset: 0,
      packets: 3,
      channels: [159 * 64 + 1],
      gaps: [{ firstCount: 16_383, offset: 200, missed: 3, times }],
    },
    { apid: 530, offset: 100, packets: 1, gaps: [] },
  ])
  expect(readdirSync(folder).sort()).toEqual(['frames.cadu', 'packets'])
})

test('an unknown spacecraft and unknown APIDs are kept and counted', async () => {
  const packets = [1000, 1341, 1000].map((apid, n) =>
    buildPacket({ apid, sequenceCount: n >> 1, timeUs: START_US }, 900),
  )
  const summary = await fromFrames(framesOf(packets, { id: 42, channel: 33 }))
  expect(summary).toMatchObject({ spacecraftId: 42, packets: { 1000: { count: 2 }, 1341: { count: 1 } }, failures: [] })
  expect(summary.warnings).toEqual([expect.stringMatching(/no RDRs.*id 42 is unknown/)])
  expect(md5(pdsFiles(summary.folder, /^P0421000A{13}S.*01\.PDS$/))).toBe(md5(Buffer.concat([packets[0], packets[2]])))
})

describe.skipIf(lacksShared())('real packets', () => {
  test("our construction record for NOAA-20's diary agrees with the real one", async () => {
    const sent = realPackets(`${REAL_DIARY}.DAT1`)
    const { folder, packets } = await fromPackets(sent, UNTIL_PACKETS)
    expect(packets).toMatchObject({ 11: { count: 7200, missing: 0 } })
    expect(md5(pdsFiles(folder))).toBe(md5(sent))

    const real = readRecord(realPackets(`${REAL_DIARY}.CONS`))
    const ours = readRecord(pdsFiles(folder, /00\.PDS$/))
    expect(real.whole).toMatchObject({ packets: 7200, bytes: 511_200 })
    expect([ours.whole, ours.apids, ours.listed]).toEqual([real.whole, real.apids, real.listed])
    expect(ours.name.slice(0, 21)).toBe(real.name.slice(0, 21))
    expect([`${ours.name}.PDS`, ours.files.data]).toEqual(readdirSync(join(folder, 'packets')).sort())
  })

  test.each([
    ['out.pds', 177],
    ['viirs_packets.dat', 157],
  ])('%s tells its spacecraft and comes out unchanged', async (name, id) => {
    const { folder, spacecraftId, warnings } = await fromPackets(realPackets(name), UNTIL_PACKETS)
    expect([spacecraftId, warnings]).toEqual([id, []])
    expect(md5(pdsFiles(folder, new RegExp(`^P${id}0826VIIRSSCIENCEAS.*01\\.PDS$`)))).toBe(md5(realPackets(name)))
  })
})

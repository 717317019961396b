// Real packets against hashes that libaec gave.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { bandOfApid } from '../../../src/main/instruments/viirs/bands'
import { decompressBand, ScanDecoder } from '../../../src/main/instruments/viirs/decode'
import { isoTime } from '../../../src/main/ccsds/time'
import { viirs } from '../../../src/native/viirs'
import { hrd, scratch } from '../../support/hrd'
import { lacksShared, sharedPath } from '../../support/needs'
import { assemble, packetsIn, realPackets } from '../../support/viirs'

const sha256 = (samples) => createHash('sha256').update(Buffer.from(samples.slice().buffer).swap16()).digest('hex')
const expected = () => JSON.parse(readFileSync(sharedPath('data/packets/viirs-expected.json'), 'utf8'))

function expectHashes(name, packets) {
  const { scans } = assemble(packets)
  const { groups } = expected().files[name]
  expect(groups.length).toBeGreaterThan(0)
  for (const group of groups) {
    const scan = scans.find(({ scanNumber }) => scanNumber === group.scan_number)
    const band = bandOfApid(group.apid)
    expect([isoTime(scan.timeUs), scan.night]).toEqual([group.scan_start_utc, group.sensor_mode === 5])
    const raw = decompressBand(band, scan.bands.get(band))
    expect([sha256(raw.samples), raw.corruptZones]).toEqual([group.sha256_raw, 0])
    expect(raw.deletedZones).toBe(group.deleted_zones.length)
    expect(scan.headers.get(band).predicted).toBe(band.predictor !== null)
    if (group.sha256_restored)
      expect(sha256(new ScanDecoder().decode(scan.bands).get(band).samples)).toBe(group.sha256_restored)
  }
}

describe.skipIf(lacksShared())('real VIIRS packets', () => {
  it.each(['viirs_packets.dat', 'viirs_merge1.dat', 'viirs_merge2.dat', 'out.pds'])('%s has its hashes', (name) =>
    expectHashes(name, realPackets(name)),
  )

  it('the Suomi NPP frames have theirs', async () => {
    const [name, out] = ['snpp_synchronized_cadus.dat', join(scratch(), 'pass')]
    const { status } = await hrd(['decode', sharedPath('data/frames', name), '--out', out, '--until', 'packets'])
    expect(status).toBe(0)
    const file = readdirSync(join(out, 'packets')).find((found) => /VIIRS.*01\.PDS$/.test(found))
    expectHashes(name, packetsIn(join(out, 'packets', file)))
  })

  it('single zones have theirs', () => {
    expect(expected().zone_vectors.length).toBeGreaterThan(0)
    for (const { zone_record_hex: record, samples: count, sha256_u16be: hash } of expected().zone_vectors) {
      const samples = new Uint16Array(count)
      expect(viirs.riceDecode(Buffer.from(record, 'hex').subarray(4, -8), samples)).toBe(true)
      expect(sha256(samples)).toBe(hash)
    }
  })

  it('lines from before the first header join their scan, and are the lines of the whole file', () => {
    const [late, whole] = ['viirs_merge2.dat', 'out.pds'].map((name) => assemble(realPackets(name)))
    const [first, m04] = [late.scans[0], bandOfApid(800)]
    const same = whole.scans.find(({ scanNumber }) => scanNumber === first.scanNumber)
    expect(late.unplaced).toBe(0)
    expect(first.bands.get(m04)).toEqual(same.bands.get(m04).fill(null, 0, 8))
  })
})

// A corrupt packet costs its own zone or line and nothing more.
import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { readPacket } from '../../../src/main/ccsds/packet'
import { BAND } from '../../../src/main/instruments/viirs/bands'
import { decompressBand, ScanDecoder } from '../../../src/main/instruments/viirs/decode'
import { ABSENT } from '../../../src/native/viirs'
import { assemble, only, simulatePass } from '../../support/viirs'

const BANDS = [BAND.DNB, BAND.M07, BAND.M15]
let sent, packets, clean

/** Each zone's samples, by "scan band detector zone". */
function zonesOf(scans, decode = (scan, band) => decompressBand(band, scan.bands.get(band) ?? Array(16).fill(null))) {
  const zones = new Map()
  scans.forEach((scan, index) => {
    for (const band of BANDS) {
      const { samples } = decode(scan, band)
      for (let at = 0, n = 0; at < samples.length; at += band.zoneSamples[n++ % 6])
        zones.set(
          `${index} ${band.name} ${Math.floor(n / 6)} ${n % 6}`,
          samples.subarray(at, at + band.zoneSamples[n % 6]),
        )
    }
  })
  return zones
}

/** The zones that are lost. None may be wrong, and no scan may move. */
function lostZones(damaged) {
  const { scans } = assemble(damaged)
  expect(scans.map(({ timeUs, scanNumber }) => [timeUs, scanNumber])).toEqual(clean.ids)
  const bytes = (samples) => Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength)
  const changed = [...zonesOf(scans)].filter(([key, samples]) => !bytes(samples).equals(bytes(clean.zones.get(key))))
  expect(changed.filter(([, samples]) => samples.some((sample) => sample !== ABSENT)).map(([key]) => key)).toEqual([])
  return changed.map(([key]) => key)
}

const edited = (index, edit) => packets.with(index, edit(packets[index].slice()))
const flip = (at, bits) => (bytes) => bytes.with(at % bytes.length, bytes[at % bytes.length] ^ bits)
/** In the middle scan: the packet that opens it, then three groups of 17. */
const middle = (group, detector = -1) => 52 + 1 + 17 * group + 1 + detector

beforeAll(() => {
  sent = simulatePass({ latDeg: 41, lonDeg: 13, count: 3 }).scans.flat()
  packets = only([826, ...BANDS.map(({ apid }) => apid)], sent)
  const { scans } = assemble(packets)
  clean = { ids: scans.map(({ timeUs, scanNumber }) => [timeUs, scanNumber]), zones: zonesOf(scans) }
})

describe('a corrupt VIIRS packet', () => {
  it('costs at most one zone for a wrong byte among its records', () => {
    fc.assert(
      fc.property(fc.nat(2), fc.nat(15), fc.nat(), fc.integer({ min: 1, max: 255 }), (group, detector, at, bits) => {
        const index = middle(group, detector)
        const lost = lostZones(edited(index, flip(94 + (at % (packets[index].length - 94)), bits)))
        expect(lost.length).toBeLessThanOrEqual(1)
        for (const key of lost) expect(key).toMatch(`1 ${BANDS[group].name} ${detector} `)
      }),
      { seed: 5, numRuns: 100 },
    )
  })

  it('costs nothing for any one wrong byte in the header of a line, of a group or of the scan', () => {
    for (const index of [52, middle(0), middle(1), middle(2), middle(0, 0), middle(1, 7), middle(2, 15)])
      for (const at of [3, 6, 7, 9, 11, 13, 14, 16, 17, 19, 21, 25, 34, 37, 46, 51])
        expect(lostZones(edited(index, flip(at, at % 2 ? 0x01 : 0x84))), `byte ${at} of packet ${index}`).toEqual([])
  })

  it("costs nothing for a record's wrong length or sync word, and one zone for its check word", () => {
    const index = middle(1, 7)
    const checkWord = 94 + ((packets[index][96] << 8) | packets[index][97])
    expect(lostZones(edited(index, flip(96, 0x02)))).toEqual([])
    expect(lostZones(edited(index, flip(checkWord + 4, 0xff)))).toEqual([])
    expect(lostZones(edited(index, flip(checkWord, 0xff)))).toEqual(['1 M07 7 0'])
  })

  it('costs only the zones under a burst, and moves none', () => {
    fc.assert(
      fc.property(fc.nat(), fc.uint8Array({ minLength: 30, maxLength: 200 }), (start, burst) => {
        const index = middle(1, 7)
        const at = 94 + (start % (packets[index].length - 94 - burst.length))
        const lost = lostZones(edited(index, (bytes) => (bytes.set(burst, at), bytes)))
        expect(lost.length).toBeOneOf([1, 2])
        for (const key of lost) expect(key).toMatch('1 M07 7 ')
      }),
      { seed: 5, numRuns: 100 },
    )
  })

  it('costs the zones that are cut off', () => {
    expect(lostZones(edited(middle(2, 4), (bytes) => bytes.subarray(0, -20)))).toEqual(['1 M15 4 5'])
    expect(lostZones(edited(middle(2, 4), (bytes) => bytes.subarray(0, 7)))).toHaveLength(6)
  })
})

describe('lost, repeated and late VIIRS packets', () => {
  it('a lost header costs no line, even with the packet that opens the scan lost too', () => {
    for (const group of [0, 1, 2])
      expect(lostZones(packets.filter((_, index) => index !== 52 && index !== middle(group)))).toEqual([])
  })

  it('lines after a loss of a whole period do not join the scan before', () => {
    const lost = lostZones(packets.toSpliced(middle(1, 4) - 52, 52))
    expect(new Set(lost.map((key) => key.slice(0, 5)))).toEqual(new Set(['0 M07', '0 M15', '1 DNB', '1 M07']))
    expect(lost).toContain('0 M07 8 2')
    expect(lost).not.toContain('1 M07 8 2')
  })

  it('a repeated packet is counted and changes nothing', () => {
    const twice = packets.flatMap((bytes) => [bytes, bytes])
    expect(lostZones(twice)).toEqual([])
    expect(assemble(twice).unplaced).toBe(3 * 51)
  })

  it('a band on another virtual channel may run into the next scan', () => {
    const turn = (bytes, index) => index + (readPacket(bytes).apid === 806 ? 45 : 0)
    const late = packets.map((bytes, index) => [turn(bytes, index), bytes]).sort(([a], [b]) => a - b)
    expect(lostZones(late.map(([, bytes]) => bytes))).toEqual([])
  })

  it('a lost line of a predictor takes the same ground from its dependants, and no more', () => {
    const without = sent.filter((bytes) => !(readPacket(bytes).apid === 815 && bytes.length > 180 && bytes[25] === 5))
    const decoded = new ScanDecoder().decode(assemble(without).scans[0].bands)
    const holes = (band) =>
      [...Array(band.detectors).keys()].filter(
        (d) => decoded.get(band).samples[(d + 0.5) * band.lineSamples] === ABSENT,
      )
    expect([BAND.M15, BAND.M14, BAND.I05, BAND.M16].map(holes)).toEqual([[5], [5], [10, 11], []])
  })
})

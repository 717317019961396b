import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { beforeAll, describe, expect, test } from 'vitest'
import { apidOf, buildPacket } from '../../src/main/ccsds/packet'
import { ietOf, readTimeUs } from '../../src/main/ccsds/time'
import { buildDiary } from '../../src/main/instruments/diary'
import { atmsGenerator } from '../../src/main/simulator/atms-packets'
import { crisGenerator } from '../../src/main/simulator/cris-packets'
import { NoisePackets, ompsGenerator } from '../../src/main/simulator/noise-packets'
import { scratch } from '../support/hrd'
import { lacksShared, lacksTool } from '../support/needs'
import { cutPackets, during, framesOf, fromFrames, fromPackets, md5, realPackets, START_US } from './support'

const h5dump = (...words) => execFileSync('h5dump', words, { encoding: 'utf8', maxBuffer: 1 << 26 })
const rdrPaths = ({ folder, files }) =>
  files.filter(({ product }) => product === 'rdr').map(({ path }) => join(folder, path))
const attribute = (path, name) => /\(0,0\): "?([^"\n]*)/.exec(h5dump('-a', name, path))[1]

const diary = (spacecraftId, fromUs, seconds) =>
  Array.from({ length: seconds }, (_, n) =>
    buildDiary(
      { spacecraftId, timeUs: fromUs + n * 1e6, positionM: [7.2e6, 0, 0], velocityMPerS: [0, 0, 7400], attitude: null },
      n,
    ),
  )

/** Each granule of a collection, taken out by h5dump and read by its own header and trackers. */
function readGranules(path, collection) {
  const count = Number(attribute(path, `/Data_Products/${collection}/${collection}_Aggr/AggregateNumberGranules`))
  return Array.from({ length: count }, (_, n) => {
    const out = join(scratch(), 'granule')
    h5dump('-b', '-o', out, '-d', `/All_Data/${collection}_All/RawApplicationPackets_${n}`, path)
    const bytes = readFileSync(out)
    const text = (at, length) => bytes.toString('ascii', at, at + length).replace(/\0+$/, '')
    const [apids, listAt, trackersAt, packetsAt, packetBytes] = [36, 40, 44, 48, 52].map((at) => bytes.readUInt32BE(at))
    const [startIet, endIet] = [56, 64].map((at) => Number(bytes.readBigUInt64BE(at)))
    expect(packetsAt + packetBytes).toBe(bytes.length)
    const tracked = []
    for (let entry = listAt; entry < listAt + 32 * apids; entry += 32) {
      for (let i = 0; i < bytes.readUInt32BE(entry + 28); i++) {
        const at = trackersAt + 24 * (bytes.readUInt32BE(entry + 20) + i)
        const [count, size, offset] = [8, 12, 16].map((field) => bytes.readInt32BE(at + field))
        const packet = bytes.subarray(packetsAt + offset, packetsAt + offset + size)
        expect([apidOf(packet), packet.readUInt16BE(2) & 0x3fff]).toEqual([bytes.readUInt32BE(entry + 16), count])
        tracked.push({ offset, packet, iet: Number(bytes.readBigInt64BE(at)), name: text(entry, 16) })
      }
    }
    tracked.sort((a, b) => a.offset - b.offset)
    expect(tracked.filter(({ iet }) => iet < startIet || iet >= endIet)).toEqual([])
    return { label: [text(0, 4), text(4, 16), text(20, 16)], apids, startIet, endIet, tracked }
  })
}

const sumOf = (granules) => md5(Buffer.concat(granules.flatMap(({ tracked }) => tracked.map(({ packet }) => packet))))

/** From `h5dump -H`: each object's path, with its type and shape. All granules count as the first. */
function structureOf(dump) {
  const found = {}
  const stack = []
  for (const line of dump.split('\n')) {
    const depth = line.search(/\S/)
    const [, name] = /(?:GROUP|DATASET|ATTRIBUTE) "(.*)"/.exec(line) ?? []
    while (stack.length > 0 && depth <= stack.at(-1).depth) stack.pop()
    if (name) stack.push({ depth, name: name.replace(/_\d+$/, '_0') })
    const path = stack.map((level) => level.name).join('/')
    if (name) found[path] = ''
    else if (stack.length > 0 && line.trim() !== '}') found[path] += ` ${line.trim()}`
  }
  return found
}

describe.skipIf(lacksTool('h5dump'))('RDRs', () => {
  describe.skipIf(lacksShared())('of the real NOAA-21 scans', () => {
    let path
    let sent
    beforeAll(async () => {
      sent = realPackets('out.pds')
      const summary = await fromPackets([...diary(177, readTimeUs(sent, 6) - 60e6, 200), sent])
      expect(summary.failures).toEqual([])
      ;[path] = rdrPaths(summary)
    })

    test('are named, dated and numbered like the real file of that pass', () => {
      expect(basename(path)).toMatch(/^RNSCA-RVIRS_j02_d20230101_t1732582_e1734235_b00744_c\d{20}_\w{4}_ops\.h5$/)
      const granule = '/Data_Products/VIIRS-SCIENCE-RDR/VIIRS-SCIENCE-RDR_Gran_0'
      const names = ['N_Granule_ID', 'N_Beginning_Time_IET', 'Beginning_Time', 'Ending_Time']
      expect(names.map((name) => attribute(path, `${granule}/${name}`))).toEqual([
        'J02003532663812',
        '2051285615200000',
        '173258.200000Z',
        '173423.550000Z',
      ])
    })

    test('have the groups, datasets, references, attribute names and types of the real file', () => {
      const real = structureOf(gunzipSync(realPackets('RNSCA-RVIRS.h5dump.txt.gz')).toString())
      const ours = structureOf(h5dump('-H', path))
      expect(Object.keys(ours)).toEqual(Object.keys(real))
      // The differences that docs/products.md lists: byte order, and the lengths of data and of free text.
      const allowances = [
        [/RawApplicationPackets_0$|N_Packet_Type_Count$/, /[BL]E\b/],
        [/RawApplicationPackets_0$|N_Packet_Type(_Count)?$/, /\( \d+/g],
        [/N_JPSS_Document_Ref$|N_Reference_ID$|N_Software_Version$/, /STRSIZE \d+/],
      ]
      const allowing = ([name, text]) => [
        name,
        allowances.reduce((rest, [where, what]) => (where.test(name) ? rest.replace(what, '') : rest), text),
      ]
      expect(Object.entries(ours).map(allowing)).toEqual(Object.entries(real).map(allowing))
    })

    test('refer from each product to its data', () => {
      const product = '/Data_Products/VIIRS-SCIENCE-RDR/VIIRS-SCIENCE-RDR'
      expect(h5dump('-d', `${product}_Aggr`, path)).toMatch(/GROUP .*\/All_Data\/VIIRS-SCIENCE-RDR_All/)
      const lastByte = 72 + 28 * 32 + 244 * 24 + sent.length - 1
      expect(h5dump('-d', `${product}_Gran_0`, path).replace(/\s+/g, ' ')).toMatch(
        new RegExp(`VIIRS-SCIENCE-RDR_All/RawApplicationPackets_0.{0,40}\\(0\\)-\\(${lastByte}\\)`),
      )
    })

    test("give back the packets sent, each at its scan's time, with the diary around them", () => {
      const [granule] = readGranules(path, 'VIIRS-SCIENCE-RDR')
      expect(granule).toMatchObject({ label: ['J02', 'VIIRS', 'SCIENCE'], apids: 28 })
      expect(sumOf([granule])).toBe(md5(sent))
      expect(granule.tracked[16]).toMatchObject({ name: 'M04', iet: 2051285620470969 })
      const around = readGranules(path, 'SPACECRAFT-DIARY-RDR')
      expect(around[0].endIet).toBeLessThanOrEqual(granule.startIet)
      expect(around.at(-1).startIet).toBeGreaterThanOrEqual(granule.endIet)
      expect(around.map(({ tracked }) => tracked.length)).toEqual(Array(7).fill(20))
    })

    test("keep the lines whose group's first packet is lost", async () => {
      const packets = cutPackets(sent).slice(3).toSpliced(49, 1)
      const [lossy] = rdrPaths(await fromPackets(packets))
      expect(basename(lossy)).toMatch(/^RVIRS_j02/)
      expect(sumOf(readGranules(lossy, 'VIIRS-SCIENCE-RDR'))).toBe(md5(Buffer.concat(packets)))
    })
  })

  test('of ATMS, CrIS and OMPS give back their packets, granule by granule', async () => {
    const noise = new NoisePackets(1)
    const startMs = START_US / 1000
    const sent = {
      'ATMS-SCIENCE-RDR': during(
        70,
        atmsGenerator(startMs, () => Array(22).fill(250), noise),
      ),
      'CRIS-SCIENCE-RDR': during(35, crisGenerator(startMs, noise)),
      'OMPS-TCSCIENCE-RDR': during(70, ompsGenerator(startMs, { 560: 9 }, noise)),
      'OMPS-NPSCIENCE-RDR': during(70, ompsGenerator(startMs, { 561: 2 }, noise)),
      'OMPS-LPSCIENCE-RDR': during(70, ompsGenerator(startMs, { 562: 3 }, noise)),
    }
    const summary = await fromPackets([...diary(159, START_US, 70), ...Object.values(sent).flat()])
    const paths = rdrPaths(summary)
    const names = ['RATMS-RNSCA', 'RCRIS-RNSCA', 'RNSCA-ROTCS', 'RNSCA-RONPS', 'RNSCA-ROLPS']
    expect(paths.map((path) => basename(path).split('_j01_')[0])).toEqual(names)
    Object.entries(sent).forEach(([collection, packets], n) => {
      const granules = readGranules(paths[n], collection)
      expect(granules.length).toBeGreaterThan(1)
      expect(sumOf(granules)).toBe(md5(Buffer.concat(packets)))
      if (n === 1) expect(summary.instruments.cris.granules).toBe(granules.length)
    })
  })

  test('leave out packets with wild times, and give each pass of a file its own', async () => {
    const wild = { 10: Date.UTC(1958, 0, 1) * 1000, 20: START_US - 86_400e6, 30: Date.UTC(2090, 0, 1) * 1000 }
    const timeOf = (n) => wild[n] ?? START_US + n * 1e6 + (n < 60 ? 0 : 6000e6)
    const packets = Array.from({ length: 100 }, (_, n) =>
      buildPacket({ apid: 1340, sequenceCount: n, timeUs: timeOf(n) }, 500),
    )
    const summary = await fromFrames(framesOf(packets))
    expect(summary.packets[1340].count).toBe(100)
    expect(summary.warnings).toEqual([expect.stringMatching(/in no RDR.*: 3\./)])
    const times = rdrPaths(summary).map((path) =>
      readGranules(path, 'CRIS-SCIENCE-RDR').flatMap(({ tracked }) => tracked.map(({ iet }) => iet)),
    )
    const expected = packets.flatMap((_, n) => (n in wild ? [] : [ietOf(timeOf(n))]))
    expect(times).toEqual([expected.slice(0, 57), expected.slice(57)])
  })
})

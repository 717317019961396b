import { cpSync, existsSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { buildPacket } from '../../src/main/ccsds/packet'
import { buildVcdu, mpduPacketZone, readVcduHeader } from '../../src/main/ccsds/vcdu'
import { encodeCadu } from '../../src/main/simulator/cadu'
import { mergeFrames, MOST_MERGE_BYTES } from '../../src/main/station/merge/merge-frames'
import { lockPass } from '../../src/main/station/pass/folder'
import { randomize } from '../../src/native/coding'
import { LINKS } from '../../src/shared/links'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { md5, simulatedFrames, START_US } from '../products/support'
import { FUZZING } from '../support/damage'
import { hrd, scratch } from '../support/hrd'
import { ROOT } from '../support/needs'

const WRAP = 2 ** 24
const WORK = scratch()
let made = 0

/** One CADU for each entry of `vcids`, each with one packet. `countOf` takes the frame's number within its channel. */
function downlink(
  vcids,
  { scid = 159, link = LINKS.jpss1, countOf = (n) => n, stepUs = 1e5, startUs = START_US, mark = 0 } = {},
) {
  const sent = new Map()
  return vcids.map((vcid, at) => {
    sent.set(vcid, (sent.get(vcid) ?? -1) + 1)
    const frame = buildVcdu(link, { scid, vcid, count: countOf(sent.get(vcid)) % WRAP }, 0)
    const zone = mpduPacketZone(frame, link)
    zone.set(
      buildPacket(
        { apid: 100 + vcid, sequenceCount: at, ...(stepUs && { timeUs: startUs + at * stepUs }) },
        zone.length,
      ),
    )
    zone[100] = mark
    return Buffer.from(encodeCadu(frame, link))
  })
}
const repeating = (pattern, length) => Array.from({ length }, (_, at) => pattern[at % pattern.length])
const MIXED = repeating([16, 16, 6, 16, 0, 16, 6], 140)
const SINGLE = repeating([16], 100)

function fileOf(cadus, name = `${made++}.cadu`) {
  writeFileSync(join(WORK, name), Buffer.concat(cadus))
  return join(WORK, name)
}

/** Gives the merged frames by their places in `sent`. */
async function merge(sent, receptions, verified = []) {
  const files = receptions.map((cadus, at) => ({
    name: 'ABCD'[at],
    path: fileOf(cadus),
    verified: verified[at] ?? false,
  }))
  const path = join(WORK, `${made++}.merged`)
  const result = await mergeFrames(files, path, () => {})
  const [bytes, size] = [readFileSync(path), sent[0].length]
  const places = new Map(sent.map((cadu, at) => [md5(cadu), at]))
  return {
    ...result,
    order: Array.from({ length: bytes.length / size }, (_, at) =>
      places.get(md5(bytes.subarray(at * size, (at + 1) * size))),
    ),
  }
}

const part = (sent, ...ranges) => ranges.flatMap(([from, to]) => sent.slice(from, to))
const resetAt = (at, before) => (n) => (n < at ? before + n : n - at)

describe('the order of merged frames', () => {
  it.each([
    [
      'two dishes that fade in turn',
      MIXED,
      {},
      [
        [
          [0, 30],
          [50, 140],
        ],
        [[20, 90]],
      ],
    ],
    ['two stations, on the other link', MIXED, { scid: 177, link: LINKS.jpss2 }, [[[0, 80]], [[60, 140]]]],
    ['a restart', MIXED, {}, [[[0, 60]], [[75, 140]]]],
    ['a restart, with a channel that only the later has', [...SINGLE, 1, ...SINGLE], {}, [[[0, 90]], [[100, 201]]]],
    ['a restart without packet times', SINGLE, { stepUs: 0 }, [[[0, 40]], [[50, 100]]]],
    ['two that a third joins', MIXED, {}, [[[0, 40]], [[100, 140]], [[30, 110]]]],
    ['a wrap in the overlap', MIXED, { countOf: (n) => WRAP - 25 + n }, [[[0, 60]], [[30, 140]]]],
    ['a wrap in the gap', SINGLE, { countOf: (n) => WRAP - 45 + n, stepUs: 0 }, [[[0, 40]], [[50, 100]]]],
    [
      'a reset that both saw',
      SINGLE,
      { countOf: resetAt(50, 20) },
      [
        [
          [0, 45],
          [48, 70],
        ],
        [
          [10, 49],
          [55, 100],
        ],
      ],
    ],
    [
      'a reset before the first shared frame',
      SINGLE,
      { countOf: resetAt(50, 5000) },
      [
        [
          [0, 55],
          [70, 100],
        ],
        [[55, 80]],
      ],
    ],
    [
      'a reset after the last shared frame',
      SINGLE,
      { countOf: resetAt(50, 5000) },
      [
        [
          [0, 20],
          [60, 100],
        ],
        [[10, 60]],
      ],
    ],
    ['packet times that run backward a little', SINGLE, { stepUs: -1e4 }, [[[0, 45]], [[55, 100]]]],
    ['a reset in the gap', SINGLE, { countOf: resetAt(50, 5000) }, [[[0, 45]], [[55, 100]]]],
    ['a reset that uses counters again', SINGLE, { countOf: resetAt(50, 0) }, [[[0, 50]], [[50, 100]]]],
    [
      'a replay that was wound back',
      SINGLE,
      {},
      [
        [
          [40, 70],
          [10, 90],
        ],
        [
          [0, 20],
          [85, 100],
        ],
      ],
    ],
  ])('is that sent, for %s, whichever is named first', async (_, vcids, options, ranges) => {
    const sent = downlink(vcids, options)
    const receptions = ranges.map((list) => part(sent, ...list))
    const received = sent.flatMap((cadu, at) => (receptions.flat().includes(cadu) ? at : []))
    expect((await merge(sent, receptions)).order).toEqual(received)
    expect((await merge(sent, receptions.toReversed())).order).toEqual(received)
  })

  it('is that sent where the receptions share no frame but mingle, or have different channels', async () => {
    const sent = downlink(MIXED)
    for (const isFirst of [(at) => at % 2 === 0, (at) => MIXED[at] === 16]) {
      const halves = [true, false].map((side) => sent.filter((_, at) => isFirst(at) === side))
      expect((await merge(sent, halves)).order).toEqual([...sent.keys()])
    }
  })

  it('follows the first reception where another is sorted by channel', async () => {
    const sent = downlink(MIXED)
    const sorted = sent.toSorted((a, b) => readVcduHeader(a, 4).vcid - readVcduHeader(b, 4).vcid)
    expect((await merge(sent, [sent, sorted])).order).toEqual([...sent.keys()])
  })

  it('agrees with every reception and every counter, whatever each has lost', async () => {
    const sent = downlink(MIXED.slice(0, 40), { countOf: (n) => WRAP - 7 + n, stepUs: 0 })
    const heard = fc.array(fc.subarray([...sent.keys()], { minLength: 1 }), { minLength: 2, maxLength: 4 })
    const property = fc.asyncProperty(heard, async (lists) => {
      const withFirst = lists.map((list) => [...new Set([0, ...list])])
      const { order } = await merge(
        sent,
        withFirst.map((list) => list.map((at) => sent[at])),
      )
      const all = [...new Set(withFirst.flat())].sort((a, b) => a - b)
      expect(order.toSorted((a, b) => a - b)).toEqual(all)
      for (const list of [...withFirst, ...[0, 6, 16].map((vcid) => all.filter((at) => MIXED[at] === vcid))]) {
        expect(order.filter((at) => list.includes(at))).toEqual(list)
      }
    })
    await fc.assert(property, { ...FUZZING, numRuns: FUZZING.numRuns / 5 })
  })

  it('holds every frame once, however the receptions are jumbled', async () => {
    const sent = downlink(MIXED.slice(0, 30))
    const jumbled = fc.array(fc.array(fc.nat(29), { minLength: 1, maxLength: 40, size: 'max' }), {
      minLength: 2,
      maxLength: 3,
    })
    const property = fc.asyncProperty(jumbled, async (lists) => {
      const { order } = await merge(
        sent,
        lists.map((list) => list.map((at) => sent[at])),
      )
      expect(order.toSorted()).toEqual([...new Set(lists.flat())].sort())
    })
    await fc.assert(property, { ...FUZZING, numRuns: FUZZING.numRuns / 5 })
  })
})

describe('what each reception contributed', () => {
  const sent = downlink(SINGLE)

  it('is counted, with repeated, damaged and cut frames', async () => {
    const spoiled = [Buffer.from(sent[45]).fill(7, 200, 600), Buffer.from(sent[46]).fill(7, 200, 210)]
    const first = [...part(sent, [0, 45]), ...spoiled, sent[46], sent[47].subarray(0, 500)]
    const { order, contributions, tally } = await merge(sent, [first, part(sent, [40, 46], [50, 100]), []])
    expect(order).toEqual([...sent.keys()].filter((at) => at < 47 || at >= 50))
    expect(tally.frames).toMatchObject({ good: 97, missing: 3 })
    expect(contributions).toEqual([
      { name: 'A', frames: 46, onlyHere: 41, repeated: 1, conflicting: 0, damaged: 1 },
      { name: 'B', frames: 56, onlyHere: 51, repeated: 0, conflicting: 0, damaged: 0 },
      { name: 'C', frames: 0, onlyHere: 0, repeated: 0, conflicting: 0, damaged: 0 },
    ])
  })

  it('leaves out the less trusted of two frames with one counter', async () => {
    const wrong = downlink(SINGLE, { mark: 1 })
    const { order, contributions } = await merge(
      sent,
      [sent.with(0, wrong[0]).with(30, wrong[30]), sent],
      [false, true],
    )
    expect(order).toEqual([...sent.keys()])
    expect(contributions.map(({ conflicting }) => conflicting)).toEqual([2, 0])
  })

  it.each([
    ['another spacecraft', { scid: 157 }, 'different spacecraft: A is of NOAA-20, B is of Suomi NPP'],
    [
      'the next orbit',
      { startUs: START_US + 6060e6, countOf: (n) => 100 + n },
      'different passes: A is of 2025-06-01 12:00:01 UTC and B of 2025-06-01 13:41',
    ],
    ['other content', { mark: 1 }, '100 of its frames have the counters of another'],
    ['no times and far counters', { stepUs: 0, countOf: (n) => 5e6 + n }, 'Nothing shows that A and B are of one pass'],
  ])('is nothing for a reception of %s, which is refused', async (_, options, cause) => {
    await expect(merge(sent, [sent, downlink(SINGLE, options)])).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(cause),
    })
  })

  it('is not even read beyond the limit of size', async () => {
    const path = fileOf([])
    truncateSync(path, MOST_MERGE_BYTES + 1)
    await expect(mergeFrames([{ name: 'A', path, verified: true }], `${path}.merged`, () => {})).rejects.toThrow(
      'over 32 GiB',
    )
  })
})

describe('hrd merge', () => {
  const snapshot = (folder) =>
    readdirSync(folder, { recursive: true }).map((name) => [name, statSync(join(folder, name)).mtimeMs])
  const oldPasses = () => {
    const folder = scratch()
    cpSync(join(ROOT, 'tests/fixtures/station-1.0/passes'), folder, { recursive: true })
    return readdirSync(folder).map((name) => join(folder, name))
  }

  it('gives the frames and packets of the whole pass, from a folder and a file of randomized frames', async () => {
    const sent = simulatedFrames(0.6, SPACECRAFT[1]).map((frame) => encodeCadu(frame, LINKS.jpss1))
    const third = Math.floor(sent.length / 3)
    const [whole, dish, out] = ['whole', 'dish', 'merged'].map((name) => join(scratch(), name))
    const randomized = sent.slice(third).map((cadu) => cadu.slice())
    randomized.forEach((cadu) => randomize(cadu))
    await hrd(['decode', fileOf(sent, 'whole.cadu'), '--out', whole, '--until', 'packets'])
    await hrd(['decode', fileOf(sent.slice(0, 2 * third), 'dish.cadu'), '--out', dish, '--until', 'frames'])
    const before = snapshot(dish)
    const { status, stdout, stderr } = await hrd([
      'merge',
      fileOf(randomized, 'theirs.bin'),
      dish,
      '--out',
      out,
      '--json',
    ])
    expect(status, stderr).toBe(0)
    const report = JSON.parse(stdout)
    expect(md5(readFileSync(join(out, 'frames.cadu')))).toBe(md5(Buffer.concat(sent)))
    const { frames, virtualChannels, packets } = JSON.parse(readFileSync(join(whole, 'report.json')))
    expect(report).toMatchObject({
      outcome: 'decoded',
      finished: true,
      spacecraft: 'NOAA-20',
      link: 'jpss1',
      frames,
      virtualChannels,
      packets,
    })
    expect(report.merge.receptions).toMatchObject([
      { name: 'theirs.bin', frames: sent.length - third, onlyHere: sent.length - 2 * third },
      { name: 'dish', frames: 2 * third, onlyHere: third },
    ])
    expect(readdirSync(out)).toEqual(expect.arrayContaining(['packets', 'rdr', 'images']))
    expect(readdirSync(out).filter((name) => name.startsWith('.'))).toEqual([])
    expect(snapshot(dish)).toEqual(before)
  })

  it('takes the folders of release 1.0, an interrupted one too, and leaves them as they are', async () => {
    const passes = oldPasses()
    const before = passes.map(snapshot)
    const { status, stdout, stderr } = await hrd(['merge', ...passes, '--out', scratch()])
    expect(status, stderr).toBe(0)
    expect(stdout).toMatch(/Decoded 24 frames from NOAA-20.*124500Z_NOAA-20 +24 +13\b.*124508Z_NOAA-20 +11 +0\b/s)
    expect(passes.map(snapshot)).toEqual(before)
  })

  it('refuses with the cause, and then writes and replaces nothing', async () => {
    const [first, second] = oldPasses()
    const [fresh, [earlier]] = [join(scratch(), 'new'), oldPasses()]
    const other = fileOf(downlink(SINGLE, { scid: 157 }), 'other.cadu')
    const before = snapshot(earlier)
    const refusal = async (...words) => {
      const { status, stderr } = await hrd(['merge', ...words])
      return `${status} ${stderr}`
    }
    expect(await refusal(first, other, '--out', fresh)).toMatch(/^2 .*different spacecraft/s)
    expect(await refusal(first, other, '--out', earlier, '--overwrite')).toMatch(/^2 .*different spacecraft/s)
    expect(await refusal(first, earlier, '--out', earlier, '--overwrite')).toMatch(/^2 .*lies in the reception/)
    expect(await refusal(first, join(first, 'frames.cadu'), '--out', fresh)).toMatch(/^2 .*named twice/)
    const release = lockPass(second)
    expect(await refusal(first, second, '--out', fresh).finally(release)).toMatch(/^2 .*still being written/)
    expect([existsSync(fresh), snapshot(earlier)]).toEqual([false, before])
  })
})

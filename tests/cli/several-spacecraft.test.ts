import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { encodeCadu } from '../../src/main/simulator/cadu'
import { LINKS } from '../../src/shared/links'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { md5, pdsFiles, simulatedFrames } from '../products/support'
import { hrd, scratch } from '../support/hrd'
import { samplesOf } from '../support/signal'

const [SNPP, NOAA20, NOAA21] = SPACECRAFT
const cadusOf = (seconds, craft) => simulatedFrames(seconds, craft).map((frame) => encodeCadu(frame, LINKS[craft.link]))

async function run(...words) {
  const { status, stdout, stderr } = await hrd([...words, '--json'])
  expect(status, stderr).toBe(0)
  return JSON.parse(stdout)
}

async function decode(name, parts, ...options) {
  const [input, folder] = [join(scratch(), name), scratch()]
  writeFileSync(input, Buffer.concat(parts))
  return { folder, input, report: await run('decode', input, '--out', folder, ...options) }
}

/** What must not depend on the company that a spacecraft's frames were in. */
const shareOf = ({ spacecraft, link, frames, virtualChannels, packets }, folder) => ({
  ...{ spacecraft, link, frames, virtualChannels, packets },
  pds: md5(pdsFiles(folder)),
})

describe('a spacecraft that returns, around one with more and longer frames', () => {
  let mixed, alone, sent
  beforeAll(async () => {
    const [few, many] = [cadusOf(2, NOAA20).toSpliced(300, 2), cadusOf(2.5, NOAA21)]
    sent = [...few.slice(0, 500), ...many, ...few.slice(500)]
    mixed = await decode('mixed.cadu', sent)
    const singles = [
      await decode('many.cadu', many, '--until', 'packets'),
      await decode('few.cadu', few, '--until', 'packets'),
    ]
    expect(singles.map(({ report }) => 'otherSpacecraft' in report)).toEqual([false, false])
    alone = singles.map(({ report, folder }) => shareOf(report, folder))
  }, 120_000)

  const sharesOf = (report, folder = mixed.folder) => [
    shareOf(report, folder),
    ...report.otherSpacecraft.map((other) => shareOf(other, join(folder, 'spacecraft', `${other.spacecraftId}`))),
  ]

  test('each gets what its frames alone give, and its own RDRs and pictures', () => {
    const { report, folder } = mixed
    expect(sharesOf(report)).toEqual(alone)
    expect(report.summary).toMatch(/from NOAA-21, none missing; and [\d,]+ frames from NOAA-20, 2 missing\.$/)
    expect(md5(readFileSync(join(folder, 'frames.cadu')))).toBe(md5(Buffer.concat(sent)))
    for (const [{ products }, under, { spacecraftId, shortName }] of [
      [report, '', NOAA21],
      [report.otherSpacecraft[0], 'spacecraft/159/', NOAA20],
    ]) {
      for (const { path, bytes } of products.files) expect(statSync(join(folder, path)).size, path).toBe(bytes)
      const namesIn = (inner) => readdirSync(join(folder, under, inner))
      expect(new Set(namesIn('packets').map((name) => name.slice(0, 4)))).toEqual(new Set([`P${spacecraftId}`]))
      expect(new Set(namesIn('rdr').map((name) => name.split('_')[1]))).toEqual(new Set([shortName]))
      expect(products.imagery.pictures.map(({ path }) => path)).toContain(`${under}images/viirs/M04.png`)
    }
    expect(readdirSync(join(folder, 'spacecraft'))).toEqual(['159'])
  })

  test('hrd finish gives the same after a crash in mid-frame, and keeps the packets when the frames are gone', async () => {
    const frames = join(mixed.folder, 'frames.cadu')
    appendFileSync(frames, sent[0].subarray(0, 700))
    rmSync(join(mixed.folder, 'report.json'))
    expect(sharesOf(await run('finish', mixed.folder))).toEqual(alone)
    expect(statSync(frames).size).toBe(Buffer.concat(sent).length)

    rmSync(frames)
    const again = await run('finish', mixed.folder)
    expect(sharesOf(again).map(({ pds }) => pds)).toEqual(alone.map(({ pds }) => pds))
  }, 120_000)

  test('overwriting the pass leaves nothing of the other spacecraft', async () => {
    await run('decode', mixed.input, '--out', mixed.folder, '--overwrite', '--until', 'frames')
    expect(existsSync(join(mixed.folder, 'spacecraft'))).toBe(false)
  })
})

test('samples of three spacecraft and two links are counted apart, down to a few frames', async () => {
  const parts = [samplesOf(4, { spacecraftId: SNPP.spacecraftId }), samplesOf(150), samplesOf(200, { link: 'jpss2' })]
  const { report } = await decode('three.cs8', parts, '--rate', '25M', '--until', 'packets')
  const counts = [report, ...report.otherSpacecraft].map(({ spacecraft, link, frames }) => [spacecraft, link, frames])
  // The first frame of each transmitter may be lost to its start.
  const about = (sent) => expect.objectContaining({ good: expect.toBeOneOf([sent - 1, sent]), missing: 0 })
  expect(counts).toEqual([
    ['NOAA-21', 'jpss2', about(200)],
    ['NOAA-20', 'jpss1', about(150)],
    ['Suomi NPP', 'jpss1', about(4)],
  ])
})

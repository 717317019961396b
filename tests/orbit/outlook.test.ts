import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { linkBudget } from '../../src/main/orbit/link-budget'
import { passMarginByPeak } from '../../src/main/orbit/pass-margin'
import { dishSchema } from '../../src/shared/orbit'
import { describePassMargin } from '../../src/shared/pass-margin'
import { thresholdEsN0Db, widebandThresholdEsN0Db } from '../../src/shared/thresholds'
import { hrd, scratch } from '../support/hrd'
import { EPOCH_MS, fleet, iso, PLACE, tle } from '../support/orbits'
import { homeWith, serve } from '../support/station'

const THRESHOLD_DB = thresholdEsN0Db('jpss2', 20e6)
const PENALTY_DB = THRESHOLD_DB - widebandThresholdEsN0Db('jpss2')
const NEEDS = `NOAA-21 at 20 Msps needs ${Number(PENALTY_DB.toFixed(1))} dB more`
const ORBITS = fleet()
  .map((set) => tle(set))
  .join('')

/** Of NOAA-21 on a HackRF, with a dish that has this margin at this elevation. */
function outlookWith(marginDb, elevationDeg, sky, peakDeg) {
  const gOverTDbK = THRESHOLD_DB + marginDb - linkBudget({ link: 'jpss2', gOverTDbK: 0, sky, elevationDeg }).esN0Db
  const dish = dishSchema.parse({ gOverTDbK, sky })
  return describePassMargin(
    'NOAA-21',
    passMarginByPeak({ link: 'jpss2', sampleRateHz: 20e6, dish, minElevationDeg: 5 })(peakDeg),
  )
}

test.each([
  ['holds from the mask up', [1.5, 5, 'worst-case', 90], /^your margin is 1.5 dB above 5°$/],
  ['begins higher up', [0.1, 12, 'worst-case', 60], /^your margin is 0.1 dB above 12°$/],
  ['is gone at the zenith', [-0.2, 90, 'clear', 90], /^your margin is [\d.]+ dB at \d+°, and none at the peak$/],
  ['is not reached by a low pass', [-0.95, 8, 'worst-case', 8.5], /^you are 1 dB short at best$/],
])('a margin that %s', (_, station, margin) => {
  expect(outlookWith(...station).split('; ')).toEqual([NEEDS, expect.stringMatching(margin)])
})

describe('the command line', () => {
  test('hrd budget takes the threshold at a rate, and refuses one that cannot work', async () => {
    const budget = (...flags) => hrd(['budget', '--elevation', 20, ...flags])
    const [plain, atRate, worded, slow] = await Promise.all([
      budget('--link', 'jpss2', '--json'),
      budget('--satellite', 'JPSS-4', '--rate', '20M', '--json'),
      budget('--link', 'jpss2', '--rate', '20M'),
      budget('--satellite', 54234, '--rate', '16M'),
    ])
    const before = JSON.parse(plain.stdout)
    expect(JSON.parse(atRate.stdout)).toEqual({
      ...before,
      sampleRateHz: 20e6,
      thresholdEsN0Db: expect.closeTo(THRESHOLD_DB),
      penaltyDb: expect.closeTo(PENALTY_DB),
      thresholdMarginDb: expect.closeTo(before.esN0Db - THRESHOLD_DB),
    })
    expect(worded.stdout).toContain(`${NEEDS}; your margin is`)
    expect(slow).toMatchObject({ status: 2, stderr: expect.stringMatching(/NOAA-21 needs at least 20 Msps, not 16/) })
  })

  test('hrd passes says what a rate costs, and calls it too slow only if it cannot work', async () => {
    const path = join(scratch(), 'weather.tle')
    writeFileSync(path, ORBITS)
    const flags = ['--orbit', path, '--lat', PLACE.latDeg, '--lon', PLACE.lonDeg, '--from', iso(EPOCH_MS)]
    const passes = async (...more) => (await hrd(['passes', ...flags, '--satellite', 'NOAA-21', ...more])).stdout
    const [worded, json, slow] = await Promise.all([
      passes('--rate', '20M'),
      passes('--rate', '20M', '--gt', 5, '--json'),
      passes('--rate', '16M'),
    ])
    expect(worded).toContain(`${NEEDS}; your margin is`)
    expect(worded).not.toContain('too slow')
    expect(JSON.parse(json)[0]).toMatchObject({
      radioTooSlow: false,
      outlook: { works: true, margin: { kind: 'best' } },
    })
    expect(slow).toMatch(/radio too slow.*; NOAA-21 needs at least 20 Msps/)
  })
})

test("a station's schedule, margin curve and check list follow its radio's rate", async () => {
  const { station } = await serve(homeWith({ location: PLACE, radio: { source: 'demo', sampleRateHz: 20e6 } }))
  await station.uploadOrbitFile({ name: 'weather.tle', bytes: new TextEncoder().encode(ORBITS) })
  const pass = (await station.listPasses({ fromMs: EPOCH_MS, hours: 24 })).find(({ noradId }) => noradId === 54234)
  expect(pass).toMatchObject({ radioTooSlow: false, outlook: { thresholdEsN0Db: THRESHOLD_DB } })
  const [rise] = (await station.passDetail(pass.id)).points
  expect(rise.esN0Db - rise.thresholdMarginDb).toBeCloseTo(THRESHOLD_DB)
  expect((await station.checkList(pass.id))[1]).toMatchObject({
    verdict: 'ok',
    text: `${describePassMargin('NOAA-21', pass.outlook)}.`,
  })
})

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { OrbitStore } from '../../src/main/station/orbits/store'
import { hrd, scratch } from '../support/hrd'
import { elements, EPOCH_MS, fleet, OEM, PLACE, statesOf, tle } from '../support/orbits'

function file(name, text) {
  const path = join(scratch(), name)
  writeFileSync(path, text)
  return path
}
const TLE = file(
  'all.tle',
  fleet()
    .map((set) => tle(set))
    .join(''),
)
const OEM_FILE = file('hour.oem', OEM.kvn(statesOf(elements(), EPOCH_MS, 60)))
const HERE = ['--lat', '43.07', '--lon', '-89.41', '--alt', '300']
// Clocks in Chicago go forward on 8 March 2026.
const FROM = ['--from', '2026-03-07T12:00:00']
const json = async (words, env) => JSON.parse((await hrd([...words, '--json'], env)).stdout)

describe('hrd passes', () => {
  const words = ['passes', '--orbit', TLE, ...HERE, ...FROM]

  it('gives the same labelled passes in any time zone, over a clock change and across midnight', async () => {
    const arctic = ['passes', '--orbit', TLE, '--lat', '78', '--lon', '15', ...FROM, '--hours', '96']
    const [table, ...others] = await Promise.all(
      ['UTC', 'America/Chicago', 'Pacific/Kiritimati'].map((TZ) => hrd(arctic, { TZ })),
    )
    expect(others).toEqual([table, table])
    expect(table.stdout).toMatch(/^Satellite +Rise \(UTC\) +Peak \(UTC\) +Set \(UTC\)/)
    const passes = await json(arctic, { TZ: 'Pacific/Kiritimati' })
    expect(table.stdout.trim().split('\n')).toHaveLength(passes.length + 1)
    expect(passes.some(({ aos, los }) => aos.slice(0, 10) !== los.slice(0, 10))).toBe(true)
    expect(passes.every(({ aos, tca, los }) => aos < tca && tca < los && los.endsWith('Z'))).toBe(true)
  })

  it('agrees with hrd track, and lists a pass under way', async () => {
    const [pass] = await json(words)
    const seconds = (Date.parse(pass.tca) - Date.parse(pass.aos)) / 1000
    const flags = ['--orbit', TLE, ...HERE, '--satellite', pass.noradId]
    const track = await json(['track', ...flags, '--from', pass.aos, '--seconds', seconds, '--step', seconds])
    expect(track).toMatchObject([
      { time: pass.aos, elevationDeg: expect.closeTo(5), azimuthDeg: expect.closeTo(pass.aosAzimuthDeg) },
      { time: pass.tca, elevationDeg: expect.closeTo(pass.maxElevationDeg), dopplerHz: expect.closeTo(0, -3.7) },
    ])
    expect(await json(['passes', ...flags, '--from', pass.tca, '--hours', 1])).toEqual([pass])
  })

  it("falls back on the station's place, mask and store", async () => {
    const HRD_HOME = scratch()
    writeFileSync(join(HRD_HOME, 'settings.json'), JSON.stringify({ location: PLACE, mask: { minElevationDeg: 20 } }))
    await (await OrbitStore.open(join(HRD_HOME, 'orbits'))).add(fleet(), 'import', 'all.tle')
    const typed = ['passes', '--orbit', TLE, '--lat', '43,07', '--lon', `89° 24.6' W`, '--alt', '300', ...FROM]
    const passes = await json([...typed, '--horizon', file('hills.csv', '0;20\n120;20\n240;20')])
    expect(passes.length).toBeGreaterThan(3)
    expect(await json(['passes', ...FROM], { HRD_HOME })).toEqual(passes)
  })

  it('exports CSV and iCalendar', async () => {
    const [csv, ics] = await Promise.all(['--csv', '--ics'].map((flag) => hrd([...words, flag])))
    expect(ics.stdout.match(/BEGIN:VEVENT/g)).toHaveLength(csv.stdout.match(/bound,/g).length)
  })

  it.each([
    [['--orbit', TLE, '--from', '2026-04-07'], /31 days from the time/],
    [['--orbit', OEM_FILE, ...FROM], /NOAA-20 runs from 2026-03-07T12:00.* to 2026-03-07T12:59/],
    [
      ['--orbit', file('bad.tle', tle(fleet()[0]) + tle(elements()).replace('98.74', '98.75')), ...FROM],
      /Line 4: the checksum/,
    ],
  ])('warns on stderr and keeps stdout to JSON (%#)', async (flags, warning) => {
    const { status, stdout, stderr } = await hrd(['passes', ...HERE, ...flags, '--json'])
    expect([status, JSON.parse(stdout), stderr]).toEqual([0, expect.any(Array), expect.stringMatching(warning)])
  })
})

it('hrd budget gives Appendix A, and follows --gt', async () => {
  const [plain, better] = await Promise.all(
    [[], ['--gt', 25.7]].map((more) => json(['budget', '--elevation', 5, ...more])),
  )
  const near = (value) => expect.closeTo(value, 1)
  expect(plain).toMatchObject({
    slantRangeKm: expect.closeTo(2835, 0),
    pathLossDb: near(179.4),
    cn0DbHz: near(79.26),
    ebN0Db: near(8.08),
    marginDb: near(1.18),
  })
  expect(better.marginDb - plain.marginDb).toBeCloseTo(3)
})

it.each([
  [['passes', '--orbit', TLE], 'no location yet'],
  [['passes', ...HERE], 'no orbit data'],
  [['passes', '--orbit', join(scratch(), 'none.tle'), ...HERE], 'does not exist'],
  [['passes', '--orbit', TLE, '--lat', '143', '--lon', '0'], 'beyond 90°'],
  [['passes', '--orbit', TLE, ...HERE, '--from', '2026-02-30T00:00Z'], 'Write a UTC time'],
  [['track', '--orbit', OEM_FILE, ...HERE, '--satellite', 'NOAA-21', '--seconds', 1], 'no orbit data of NOAA-21'],
  [
    ['track', '--orbit', OEM_FILE, ...HERE, '--satellite', 43013, '--seconds', 1, '--from', '2026-01-01'],
    'does not cover',
  ],
  [['budget', '--elevation', 95], 'from 0 to 90'],
])('refuses a wrong call with status 2 (%#)', async (words, cause) => {
  expect(await hrd(words)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) })
})

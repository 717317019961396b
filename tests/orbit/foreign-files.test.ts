// Orbit files and masks as other programs write them.
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { parseOrbitFile } from '../../src/main/orbit/files/read'
import { parseHorizon, unpackHorizon } from '../../src/main/orbit/horizon-file'
import { stateAt } from '../../src/main/orbit/state'
import { length, subtract } from '../../src/main/orbit/vector'
import { orbitSetSchema } from '../../src/shared/orbit'
import { setFleetEntries } from '../../src/shared/spacecraft'
import { damage, edits, FUZZING } from '../support/damage'
import { scratch } from '../support/hrd'
import { lacksTool } from '../support/needs'
import {
  elements,
  EPOCH_MS,
  fleet,
  iso,
  MINUTE,
  OEM,
  OMM,
  ommRecord,
  orbitOf,
  statesOf,
  stkEphemeris,
  tle,
} from '../support/orbits'

const parse = (content, name = 'NOAA-20.e', given) => parseOrbitFile(name, Buffer.from(content), given)
const SET = elements()
const STATES = statesOf(SET, EPOCH_MS, 20)
const [FIRST, SECOND] = tle(SET).split('\n')
const missKm = (sets, timeMs) =>
  length(subtract(stateAt(orbitOf(...sets), timeMs).positionKm, stateAt(orbitOf(SET), timeMs).positionKm))
const whole = (...sets) => ({ sets, otherSatellites: 0, problems: [] })

const gpredict = (sets) =>
  sets.map((set) => `[${set.noradId}]\nVERSION=1.1\nNAME=A\n${tle(set).replace(/^[12]/gm, 'TLE$&=$&')}\n`).join('')
const satnogsRecord = (set) => ({ tle0: '0 A', tle1: tle(set).split('\n')[0], tle2: tle(set).split('\n')[1] })
const sheet = (...epochs) => OMM.csv(epochs.map((EPOCH, at) => ({ ...ommRecord(fleet()[at]), EPOCH })))
const STK_MASK =
  'stk.v.11.0\nBEGIN AzElMask\nNumberOfPoints 3\nBEGIN AzElMaskData\n0 2\n120 7.5\n240 3\nEND AzElMaskData\nEND AzElMask\n'
const PVGIS =
  'Latitude (deg.):\t46.620\r\n\r\nA\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\r\n-180.0\t\t2.0\t\t-180.0\t\t0.0\r\n-60.0\t\t7.5\t\t-70.1\t\t0.0\r\n' +
  '60.0\t\t3.0\t\t70.1\t\t0.0\r\n\r\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\r\nH_hor: Horizon height (degree)\r\nPVGIS (c) European Union, 2001-2026'

describe('two-line elements', () => {
  it.each([
    ['without checksums', `${FIRST.slice(0, 68)}\n${SECOND.slice(0, 68)}`],
    ['with a blank for one checksum', `${FIRST}\n${SECOND.slice(0, 68)} \n`],
    ["in gpredict's .sat file, with its keys in another order", `[Satellite]\nTLE2 = ${SECOND}\nNAME=A\nTLE1=${FIRST}`],
    ['in one object of SatNOGS', JSON.stringify(satnogsRecord(SET))],
    ['in a page of results', JSON.stringify({ count: 1, results: [{ line1: FIRST, line2: SECOND }] })],
  ])('are read %s', async (_, text) => expect(await parse(text)).toEqual(whole(SET)))

  it.each([
    ['gpredict', gpredict],
    ['SatNOGS', (sets) => JSON.stringify(sets.map(satnogsRecord))],
  ])('are read from the list of %s, Alpha-5 numbers too', async (_, write) => {
    setFleetEntries([{ name: 'NOAA-22', spacecraftId: 179, noradId: 180_001, link: 'jpss2', shortName: null }])
    const text = write([...fleet(), elements({ noradId: 'J0001' }), elements({ noradId: 'H0001' })])
    const file = await parse(text).finally(() => setFleetEntries([]))
    expect(file).toEqual({ ...whole(...fleet(), elements({ noradId: 180_001 })), otherSatellites: 1 })
  })

  it.each([
    [
      'a wrong digit beside a line without checksum',
      `${FIRST.slice(0, 68)}\n${SECOND.replace('7412', '7413')}`,
      'checksum',
    ],
    ['a lost digit, which leaves 68 columns too', `${FIRST}\n${SECOND.replace('314.25', '14.25')}`, 'checksum'],
    ['a line cut before column 68', `${FIRST}\n${SECOND.slice(0, 60)}`, '60 characters'],
    [
      'a section without its second line',
      `[1]\nTLE1=${FIRST}\n[2]\nTLE2=${SECOND}`,
      'Line 2: this satellite has no key TLE2',
    ],
    ['exchanged lines', JSON.stringify({ tle1: SECOND, tle2: FIRST }), 'is not line 1 of a TLE'],
    ['a letter that Alpha-5 lacks', tle(elements({ noradId: 'O0001' })), '"O0001" is not a catalogue number'],
  ])('are refused with %s', (_, text, cause) => expect(parse(text)).rejects.toThrow(cause))
})

describe('an OEM', () => {
  it.each([
    ['TAI', 37_000],
    ['GPS', 18_000],
    ['TT', 69_184],
  ])('in %s gives the states of one in UTC', async (TIME_SYSTEM, aheadMs) => {
    const ahead = STATES.map(([time, ...state]) => [iso(Date.parse(time) + aheadMs), ...state])
    for (const write of Object.values(OEM)) {
      expect(await parse(write(ahead, { TIME_SYSTEM, USEABLE_START_TIME: ahead[2][0] }))).toEqual(
        await parse(write(STATES, { USEABLE_START_TIME: STATES[2][0] })),
      )
    }
  })

  // Vallado et al., AIAA 2006-6753, appendix C. Polar motion and UT1 cancel between the two frames.
  it('in true-of-date gives the place of the same state in TEME', async () => {
    const placeOf = async (REF_FRAME, km) => {
      const [x, y, z] = km.map((value) => 0.7 * value)
      const states = [0, 1].map((s) => [iso(Date.UTC(2004, 3, 6, 7, 51, 28 + s, 386)), x, y, z + 7.4 * s, 0, 0, 7.4])
      return (await parse(OEM.kvn(states, { REF_FRAME }))).sets[0].states[0].slice(1, 4)
    }
    const trueOfDate = await placeOf('TOD', [5094.5162, 6127.3653, 6380.3445])
    expect(length(subtract(trueOfDate, await placeOf('TEME', [5094.1802, 6127.6447, 6380.3445])))).toBeLessThan(0.01)
  })
})

describe('an STK ephemeris', () => {
  const plain = stkEphemeris(STATES)
  const extras = 'BEGIN SegmentBoundaryTimes\n0\n1140\nEND SegmentBoundaryTimes\n# made by hand\n'
  it.each([
    ['in metres', plain],
    ['in kilometres', stkEphemeris(STATES, { DistanceUnit: 'Kilometers' })],
    ['of positions alone', stkEphemeris(STATES, {}, 'EphemerisTimePos')],
    [
      'with accelerations',
      stkEphemeris(
        STATES.map((state) => [...state, 0, 0, 0]),
        {},
        'EphemerisTimePosVelAcc',
      ),
    ],
    ['in small letters', plain.toLowerCase()],
    ['that begins before its epoch', stkEphemeris(STATES, { ScenarioEpoch: '7 Mar 2026 12:10:00.5' })],
    [
      'with segments and covariance',
      plain.replace('EphemerisTime', `${extras}$&`).replace('END Eph', 'CovarianceTimePos\n0 1 0 0 1 0 1\n$&'),
    ],
  ])('is read %s', async (_, text) => {
    const { sets, problems } = await parse(text)
    expect([problems, sets.length, sets[0].noradId, sets[0].startMs]).toEqual([[], 1, 43013, EPOCH_MS])
    for (const minutes of [0.5, 9.3, 18.5]) expect(missKm(sets, EPOCH_MS + minutes * MINUTE)).toBeLessThan(0.002)
  })

  it.each([
    ['J2000', 'EME2000'],
    ['ICRF', 'GCRF'],
    ['TrueOfDate', 'TOD'],
    ['TEMEOfDate', 'TEME'],
  ])('in %s is an OEM in %s', async (CoordinateSystem, REF_FRAME) => {
    const { sets } = await parse(stkEphemeris(STATES, { CoordinateSystem, DistanceUnit: 'Kilometers' }))
    expect(sets).toEqual((await parse(OEM.kvn(STATES, { REF_FRAME }))).sets)
  })

  it('counts a leap second among its seconds', async () => {
    const { sets } = await parse(plain.replace(/ScenarioEpoch.*/, 'ScenarioEpoch 31 Dec 2016 23:50:30.0'))
    expect(iso(sets[0].stopMs)).toBe('2017-01-01T00:09:29.000Z')
  })

  it.each([
    ['/data/noaa-21/ephem_j01_20260307.e', undefined, 43013],
    ['Suomi NPP (J2 propagator).e', undefined, 37849],
    ['54234.txt', undefined, 54234],
    ['Satellite1.e', { noradId: 54234, overrulesName: false }, 54234],
    ['NOAA_20.e', { noradId: 54234, overrulesName: false }, 43013],
  ])('named %s, with %j given, is of %i', async (name, given, noradId) => {
    expect(await parse(plain, name, given)).toMatchObject({ sets: [{ noradId }], problems: [] })
  })

  it('says so where the operator overrules its name', async () => {
    expect(await parse(plain, 'NOAA-20.e', { noradId: 54234, overrulesName: true })).toMatchObject({
      sets: [{ noradId: 54234 }],
      problems: [expect.stringContaining('name says NOAA-20, but it is taken for NOAA-21')],
    })
  })

  it.each(['Satellite1.e', 'run_J2.e', 'n20-against-n21.e'])('named %s asks for the satellite', (name) =>
    expect(parse(plain, name)).rejects.toThrow('Give --satellite'),
  )

  it('that is cut short says so', async () => {
    expect((await parse(plain.slice(0, 900))).problems.join()).toContain('cut short')
  })

  it.each([
    [stkEphemeris(STATES, { CoordinateSystem: 'TEMEOfEpoch' }), '"TEMEOfEpoch", an unknown frame'],
    [stkEphemeris(STATES, { CentralBody: 'Moon' }), 'only an orbit around Earth'],
    [stkEphemeris(STATES, { TimeFormat: 'JDate' }), 'only EpSec'],
    [stkEphemeris(STATES, { DistanceUnit: 'Feet' }), 'only Meters and Kilometers'],
    [stkEphemeris(STATES, {}, 'EphemerisLLATimePosVel'), 'the table is "EphemerisLLATimePosVel"'],
    [stkEphemeris(STATES.slice(0, 3), {}, 'EphemerisTimePos'), 'too few positions'],
    [plain.replace(/ScenarioEpoch.*/, ''), 'SCENARIOEPOCH is missing'],
  ])('that cannot be used is refused with the cause: %#', (text, cause) => expect(parse(text)).rejects.toThrow(cause))
})

describe("a spreadsheet's dates", () => {
  const epochsOf = async (...epochs) => (await parse(sheet(...epochs))).sets.map(({ epochMs }) => iso(epochMs))
  it.each([
    '03/17/2026 14:05:06.500',
    '3/17/26 2:05:06.5 PM',
    '17.03.2026 14:05:06,5',
    '17/03/2026 02:05:06.50 p.m.',
    '17-Mar-26 14:05:06.5',
    'March 17, 2026, 2:05:06.5 PM',
    '17. März 2026 14:05:06,5',
    '2026/3/17 14:05:06.5',
  ])('are read as %s', async (text) => expect(await epochsOf(text)).toEqual(['2026-03-17T14:05:06.500Z']))

  it.each([
    [
      ['03/04/2026 12:00:01 AM', '03/13/2026 12:00:01 PM'],
      ['2026-03-04T00:00:01.000Z', '2026-03-13T12:00:01.000Z'],
    ],
    [
      ['03/04/2026 0:00:01', '13/04/2026 0:00:01'],
      ['2026-04-03T00:00:01.000Z', '2026-04-13T00:00:01.000Z'],
    ],
    [['04/04/2026 0:00:01'], ['2026-04-04T00:00:01.000Z']],
  ])('take the order of day and month from any row: %j', async (texts, times) => {
    expect(await epochsOf(...texts)).toEqual(times)
  })

  it.each([
    [['03/04/2026 1:00:00', '03/05/2026 1:00:00'], '"03/04/2026 1:00:00", and no row tells the day from the month'],
    [['03.04.2026 1:00:00', '13 Apr 2026 1:00'], '"03.04.2026 1:00:00", and no row tells'],
    [['3/17/2026 14:05'], 'without seconds'],
    [['05:06.5'], 'not a time'],
    [['30/02/2026 1:00:00'], 'not a time'],
  ])('are refused as %j', (texts, cause) => expect(epochsOf(...texts)).rejects.toThrow(cause))

  it('are read in a row that begins with an error value, which is no comment', async () => {
    const text = OMM.csv([{ ...ommRecord(SET), OBJECT_NAME: '#NAME?' }])
    expect(await parse(`${text}# the end`)).toEqual(whole(SET))
  })

  it('leave out the doubtful row where others prove both orders', async () => {
    const { sets, problems } = await parse(sheet('03/04/2026 1:00:00', '03/13/2026 1:00:00', '13/03/2026 1:00:00'))
    expect([sets.length, problems]).toEqual([2, [expect.stringContaining('Line 2: EPOCH is "03/04/2026')]])
  })
})

describe.skipIf(['bzip2', 'zstd', 'zip'].some(lacksTool))('a compressed file', () => {
  function zipped(files) {
    const folder = scratch()
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
    execFileSync('zip', ['-q', 'all.zip', ...Object.keys(files)], { cwd: folder })
    return readFileSync(join(folder, 'all.zip'))
  }
  const ephemeris = stkEphemeris(STATES)

  it.each(['gzip', 'bzip2', 'zstd'])('of %s gives what the plain one gives', async (tool) => {
    const packed = (input) => execFileSync(tool, ['-c'], { input })
    expect(await parse(packed(ephemeris), 'NOAA-20.e.packed')).toEqual(await parse(ephemeris))
    expect(await unpackHorizon('mask', packed(STK_MASK))).toEqual(parseHorizon('mask', Buffer.from(STK_MASK)))
  })

  it('of zip gives all its orbit files, each ephemeris under its own name or else that of the zip', async () => {
    const files = { 'README.txt': 'Orbits', 'a.tle': tle(SET), 'NPP.e': ephemeris, 'b.e': ephemeris, 'cut.tle': FIRST }
    const { sets, problems } = await parse(zipped(files), 'noaa21.zip')
    expect(sets.map(({ noradId }) => noradId)).toEqual([43013, 37849, 54234])
    expect(problems).toEqual([expect.stringMatching(/^cut.tle in noaa21.zip .*has no line 2/)])
  })

  it.each([
    ['no orbit file', () => zipped({ a: 'one', b: 'two' }), 'is not an orbit file, and holds none'],
    ['a workbook', () => zipped({ 'content.xml': '<a/>' }), 'Save it as CSV'],
    [
      'too much',
      () => Buffer.concat(Array(65).fill(gzipSync(Buffer.alloc(2 ** 20)))),
      'expands to over 64 MiB, the limit for ',
    ],
  ])('that holds %s is refused', (_, make, cause) => expect(parse(make())).rejects.toThrow(cause))
})

describe('a mask', () => {
  const mask = (text) => parseHorizon('mask', Buffer.from(text)).map((point) => Object.values(point).join())
  it.each([
    ['pvlib', 'horizon_azimuth,horizon_elevation\n0,2\n120,7.5\n240,3'],
    ['pandas, saved twice', ',Unnamed: 0,horizon_elevation,horizon_azimuth\n0,0,2,0\n1,1,7.5,120\n2,2,3,240'],
    ['pandas, with tabs', '\thorizon_azimuth\thorizon_elevation\n0\t0\t2\n1\t120\t7.5\n2\t240\t3'],
    ['pandas, with the index last', 'horizon_azimuth,horizon_elevation,\n0,2,0\n120,7.5,1\n240,3,2'],
    ['STK', STK_MASK],
    [
      'STK, loosely',
      STK_MASK.replace('120 7.5\n', '# oak\n  1.2e+002\t7.5E0\n').replace('END AzElMaskData\n', '').toLowerCase(),
    ],
    ['PVGIS', PVGIS],
    [
      'PVGIS, as JSON',
      JSON.stringify({
        outputs: {
          horizon_profile: [
            [-180, 2],
            [-60, 7.5],
            [60, 3],
          ].map(([A, H_hor]) => ({ A, H_hor })),
        },
      }),
    ],
  ])('is read from %s', (_, text) => expect(mask(text)).toEqual(['0,2', '120,7.5', '240,3']))

  it.each([
    [
      'fewer points than it states',
      STK_MASK.replace('Points 3', 'Points 4'),
      'line 3: NumberOfPoints is 4, but 3 follow',
    ],
    ['ranges', STK_MASK.replace('7.5', '7.5 1200'), 'line 6: "120 7.5 1200" has more than'],
    ["a spreadsheet's error value", '#ROOF\n0,2\n#DIV/0!,7\n120,7\n240,3', 'line 3: "#DIV/0!,7" is not an azimuth'],
    ['an error value from PVGIS', PVGIS.replace('-60.0', '#N/A'), 'line 5: "#N/A'],
    [
      'decimal commas under a header with a spare comma',
      'az,el,\n0,2,5\n120,7,5\n240,3,0',
      'more numbers than columns',
    ],
    ['attitude data', 'CCSDS_AEM_VERS = 1.0\n', "a spacecraft's attitude"],
    ['an index column and no header', '0,0,2\n1,120,7\n2,240,3', 'more numbers than columns'],
  ])('is refused with %s', (_, text, cause) => expect(() => mask(text)).toThrow(cause))

  it('is called a mask where an orbit file is wanted', () =>
    expect(parse(STK_MASK)).rejects.toThrow('is a horizon profile'))

  it.each([STK_MASK, PVGIS])('damaged at random gives a refusal or points in range: %#', (text) => {
    const property = fc.property(edits, (list) => {
      try {
        const points = parseHorizon('mask', Buffer.from(damage(text, list)))
        return points.every((point) => Math.abs(point.azimuthDeg - 180) <= 180 && Math.abs(point.elevationDeg) <= 90)
      } catch (error) {
        return error.name === 'InputError'
      }
    })
    fc.assert(property, FUZZING)
  })
})

it.each([
  ['gpredict', gpredict(fleet())],
  ['SatNOGS', JSON.stringify(fleet().map(satnogsRecord), null, 1)],
  ['STK', stkEphemeris(STATES.slice(0, 4))],
  ['STK, of positions', stkEphemeris(STATES.slice(0, 7), { CoordinateSystem: 'TrueOfDate' }, 'EphemerisTimePos')],
  ['a spreadsheet', sheet('03/04/2026 1:00:00 PM', '03/13/2026 1:00:00', '4 Mar 2026 1:00:00')],
])('a file of %s, damaged at random, gives a refusal or sets that can be stored', async (_, text) => {
  const property = fc.asyncProperty(edits, async (list) => {
    const result = await parse(damage(text, list)).catch((error) => error)
    if (result instanceof Error) return result.name === 'InputError'
    return result.sets.every((set) => orbitSetSchema.safeParse(JSON.parse(JSON.stringify(set))).success)
  })
  await fc.assert(property, FUZZING)
})

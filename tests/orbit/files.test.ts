import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { siderealRadians } from '../../src/main/orbit/earth'
import { parseOrbitFile } from '../../src/main/orbit/files/read'
import { parseHorizon } from '../../src/main/orbit/horizon-file'
import { findPasses } from '../../src/main/orbit/passes'
import { stateAt } from '../../src/main/orbit/state'
import { length, subtract, turnAxes } from '../../src/main/orbit/vector'
import { MAX_ORBIT_FILE_BYTES, orbitSetSchema } from '../../src/shared/orbit'
import { damage, edits, FUZZING } from '../support/damage'
import {
  elements,
  EPOCH_MS,
  fleet,
  HOUR,
  MINUTE,
  OEM,
  OMM,
  ommRecord,
  orbitOf,
  SITE,
  statesOf,
  tle,
  withChecksum,
} from '../support/orbits'

const parse = (content) => parseOrbitFile('file', Buffer.from(content))
const SET = elements()
const STATES = statesOf(SET, EPOCH_MS, 30)
const missKm = (sets, timeMs) =>
  length(subtract(stateAt(orbitOf(...sets), timeMs).positionKm, stateAt(orbitOf(SET), timeMs).positionKm))

const SAMPLES = {
  tle: fleet()
    .map((set) => `NAME\n${tle(set)}`)
    .join(''),
  ...Object.fromEntries(Object.entries(OMM).map(([form, write]) => [`omm ${form}`, write(fleet().map(ommRecord))])),
  'oem kvn': OEM.kvn(STATES.slice(0, 6)),
  'oem xml': OEM.xml(STATES.slice(0, 6)),
}

describe('elements', () => {
  it('that are all spoiled in one way are refused with that cause said once', async () => {
    const records = fleet().map((set) => ({ ...ommRecord(set), REF_FRAME: 'TOD' }))
    const { message } = await parse(OMM.json(records)).catch((error) => error)
    expect(message.match(/Line \d+: REF_FRAME is "TOD"/g)).toHaveLength(1)
  })

  it.each([
    ['two lines', tle(SET)],
    ['three lines', `0 NOAA 20\n${tle(SET)}`],
    ['zero-padded angles', tle(SET, '0')],
    ['squeezed spaces', tle(SET).replace(/ +/g, ' ')],
    ['a notice around it', `1 March: new elements\n\n  ${tle(SET)}2 days ahead\n`],
    ...Object.entries(OMM).map(([form, write]) => [`OMM as ${form}`, write([ommRecord(SET)])]),
    [
      'one JSON object with quoted numbers',
      JSON.stringify(ommRecord(SET), (_, value) => (typeof value === 'number' ? `${value}` : value)),
    ],
    [
      'a day-of-year epoch and units',
      OMM.kvn([{ ...ommRecord(SET), EPOCH: '2026-066T12:00:00Z', INCLINATION: '98.7412 [deg]' }]),
    ],
    [
      'a title, semicolons and decimal commas',
      `Elements\n${OMM.csv([{ ...ommRecord(SET), OBJECT_NAME: 'X' }])
        .replaceAll(',', ';')
        .replaceAll('.', ',')}`,
    ],
    [
      'XML with prefixes and a commented-out record',
      OMM.xml([ommRecord(SET)]).replace(/<(\/?)(?=\w)/g, '<$1n:') + `<!-- ${OMM.xml([ommRecord(fleet()[0])])} -->`,
    ],
  ])('reads %s', async (_, text) => {
    expect(await parse(text)).toEqual({ sets: [SET], otherSatellites: 0, problems: [] })
  })

  it('passes over Alpha-5, six-digit, circular and decayed neighbours', async () => {
    const others = [
      { noradId: 'A0001' },
      { noradId: 5, eccentricity: 0 },
      { noradId: 9, meanMotionRevPerDay: 17.9 },
    ].map(elements)
    expect(await parse([...others, SET].map((set) => tle(set)).join(''))).toEqual({
      sets: [SET],
      otherSatellites: 3,
      problems: [],
    })
    expect((await parse(OMM.json([elements({ noradId: 143013 }), SET].map(ommRecord)))).sets).toEqual([SET])
  })

  it('finds the three among 30,000 objects', async () => {
    const crowd = Array.from({ length: 29_997 }, (_, at) => elements({ noradId: 60_000 + at }))
    const { sets, otherSatellites } = await parse([...crowd, ...fleet()].map((set) => tle(set)).join(''))
    expect([sets, otherSatellites]).toEqual([fleet(), 29_997])
  })

  const [first, second] = tle(SET).split('\n')
  const good = tle(fleet()[0])
  const spoiled = (changes) => [{ ...ommRecord(SET), ...changes }, ommRecord(fleet()[0])]
  it.each([
    [
      'a bad checksum',
      `${first}\n${second.replace('98.7412', '98.7413')}\n${good}`,
      /^Line 2: the checksum is \d but the line sums to \d/,
    ],
    ['a short line', `${first}\n${second.slice(0, 40)}\n${good}`, /^Line 2: .*40 characters/],
    ['a missing line 2', `${first}\n${good}`, /^Line 1: .*43013 has no line 2/],
    ['a missing line 1', `${good}${second}`, /^Line 3: .*43013 has no line 1/],
    [
      'lines of two satellites',
      `${first}\n${good.split('\n')[1]}\n${good}`,
      /^Line 1: line 1 is of satellite 43013 and line 2 of 37849/,
    ],
    [
      'SGP4-XP',
      `${withChecksum(first.slice(0, 68).replace('-4 0', '-4 4'))}\n${second}\n${good}`,
      /^Line 1: .*SGP4-XP/,
    ],
    ['a word for a number', OMM.kvn(spoiled({ INCLINATION: 'high' })), /^Line 6: INCLINATION is "high"/],
    ['a spoiled catalogue number', OMM.xml(spoiled({ NORAD_CAT_ID: '43O13' })), /^Line 12: NORAD_CAT_ID is "43O13"/],
    ['a missing field', OMM.xml(spoiled({ BSTAR: '' })), /^Line 3: BSTAR is missing/],
    ['a lost decimal point', OMM.csv(spoiled({ MEAN_MOTION: 1419531234 })), /^Line 2: the mean motion/],
    ["a spreadsheet's date", OMM.csv(spoiled({ EPOCH: '03/07/2026 12:00' })), /^Line 2: EPOCH is "03\/07\/2026 12:00"/],
    ['a day that does not exist', OMM.json(spoiled({ EPOCH: '2026-02-30T00:00:00' })), /^Line 2: EPOCH/],
    ['another frame', OMM.json(spoiled({ REF_FRAME: 'TOD' })), /^Line 2: REF_FRAME is "TOD"/],
    ['broken JSON', OMM.json(spoiled({})).replace('"BSTAR":', '"BSTAR"'), /^Line 2: this record is not valid JSON/],
    ['half a JSON file', OMM.json(spoiled({}).reverse()).slice(0, -60), /^Line 15: the file ends in the middle/],
    ['half an XML file', OMM.xml(spoiled({}).reverse()).slice(0, -60), /^Line 16: .*cut short/],
    [
      'half a CSV file',
      OMM.csv(spoiled({}).reverse()).slice(0, -4),
      /^Line 3: the row has 10 values where the header has 11/,
    ],
  ])('names the line and cause of %s, and keeps the other record', async (_, text, problem) => {
    const { sets, problems } = await parse(text)
    expect(sets).toEqual([fleet()[0]])
    expect(problems).toEqual([expect.stringMatching(problem)])
  })

  async function hdf5(path, data) {
    const h5 = await import('h5wasm')
    const { FS } = await h5.ready
    const file = new h5.File('made.h5', 'w')
    file.create_group('All_Data').create_group(path).create_dataset({ name: 'Dataset_Array_0', data })
    file.close()
    return Buffer.from(FS.readFile('made.h5'))
  }

  it.each([
    ['bytes with line ends', new Uint8Array(Buffer.from(`${tle(SET, '0')}\0\0`))],
    ['bytes without', new Int8Array(Buffer.from(first + second))],
    ['strings', [first, second]],
  ])('reads TLE-AUX in HDF5 as %s', async (_, data) => {
    const file = await hdf5('TLE-AUX_All', data)
    expect((await parse(file)).sets).toEqual([SET])
    expect((await parse(Buffer.concat([Buffer.alloc(1024, '<HDF_UserBlock/>'), file]))).sets).toEqual([SET])
  })

  it('refuses other and damaged HDF5 files, and reads the next', async () => {
    const file = await hdf5('TLE-AUX_All', [first, second])
    await expect(parse(await hdf5('VIIRS_All', new Uint8Array(9)))).rejects.toThrow(
      'without elements in All_Data/TLE-AUX_All',
    )
    await expect(parse(file.subarray(0, 700))).rejects.toThrow('damaged HDF5')
    expect((await parse(file)).sets).toEqual([SET])
  })
})

describe('ephemerides', () => {
  it.each([
    ['kvn', MINUTE, 0.001],
    ['xml', MINUTE, 0.001],
    ['kvn', 10 * MINUTE, 0.03],
  ])('interpolates %s with a step of %i ms to %f km', async (form, stepMs, km) => {
    const { sets, problems } = await parse(OEM[form](statesOf(SET, EPOCH_MS, 12, stepMs)))
    expect(problems).toEqual([])
    for (let share = 0; share <= 11; share += 0.25) expect(missKm(sets, EPOCH_MS + share * stepMs)).toBeLessThan(km)
    expect(stateAt(orbitOf(...sets), EPOCH_MS - 1)).toBeNull()
  })

  it('turns TEME to Earth-fixed, velocity included', async () => {
    const inertialKm = (timeMs) => turnAxes(stateAt(orbitOf(SET), timeMs).positionKm, 2, -siderealRadians(timeMs))
    const states = STATES.map(([time]) => {
      const timeMs = Date.parse(time)
      return [time, ...inertialKm(timeMs), ...subtract(inertialKm(timeMs + 500), inertialKm(timeMs - 500))]
    })
    expect(missKm((await parse(OEM.kvn(states, { REF_FRAME: 'TEME' }))).sets, EPOCH_MS + 100_000)).toBeLessThan(0.001)
  })

  it.each([
    [{ OBJECT_NAME: 'JPSS-1', REF_FRAME: 'ITRF-97' }, 43013],
    [{ OBJECT_NAME: 'NOAA 21 (JPSS-2)', REF_FRAME: 'itrf' }, 54234],
    [{ OBJECT_NAME: 'SAT', OBJECT_ID: '2011-061A', REF_FRAME: 'ITRF2014' }, 37849],
  ])('knows the satellite and frame of %j', async (metadata, noradId) => {
    expect((await parse(OEM.kvn(STATES, metadata))).sets[0].noradId).toBe(noradId)
  })

  it('takes segments, comments, accelerations, covariance, day-of-year dates and the usable span', async () => {
    const early = OEM.kvn(
      STATES.slice(0, 15).map((state) => [...state, 0, 0, 0]),
      { USEABLE_START_TIME: STATES[2][0] },
    )
    const covariance = `COMMENT x\nCOVARIANCE_START\nEPOCH = ${STATES[0][0]}\n1e-4\n1e-4 1e-4\nCOVARIANCE_STOP\n`
    const late = OEM.kvn(STATES.slice(14))
      .replace(/^[^]*?META_START/, 'META_START')
      .replaceAll('2026-03-07', '2026-066')
    const { sets, problems } = await parse(early + covariance + late)
    expect(problems).toEqual([])
    expect(sets.map(({ startMs, stopMs }) => [startMs, stopMs].map((ms) => (ms - EPOCH_MS) / MINUTE))).toEqual([
      [2, 14],
      [14, 29],
    ])
  })

  it('does not interpolate across a hole', async () => {
    const { sets } = await parse(OEM.kvn([...STATES.slice(0, 5), ...STATES.slice(25)]))
    expect(sets).toHaveLength(2)
    expect(stateAt(orbitOf(...sets), EPOCH_MS + 15 * MINUTE)).toBeNull()
  })

  it.each([
    ['a short row', STATES[9].slice(0, 5), /^Line 20: a state needs/],
    ['a lost sign', STATES[9].with(1, -STATES[9][1]), /^Line 20: this state does not follow/],
  ])('leaves out %s and bridges it', async (_, state, problem) => {
    const { sets, problems } = await parse(OEM.kvn(STATES.with(9, state)))
    expect(problems).toEqual([expect.stringMatching(problem)])
    expect(missKm(sets, EPOCH_MS + 9 * MINUTE)).toBeLessThan(0.001)
  })

  it.each(['kvn', 'xml'])('uses half a %s file and says that it is cut short', async (form) => {
    const text = OEM[form](STATES)
    const { sets, problems } = await parse(text.slice(0, text.length / 2))
    expect(problems.join()).toContain('cut short')
    expect(missKm(sets, sets[0].stopMs - 10_000)).toBeLessThan(0.001)
  })
})

describe('files of no use', () => {
  const inMetres = STATES.map(([time, ...values]) => [time, ...values.map((value) => 1000 * value)])
  it.each([
    ['nothing', ' \n', 'file is empty'],
    ['a web page', '<!DOCTYPE html><html><body>Log in</body></html>', 'file is a web page'],
    ['error text', 'No GP data found', 'it begins "No GP data found"'],
    ['half a compressed file', [0x1f, 0x8b, 8, 0, 1, 2, 3, 4], 'file is compressed, and is'],
    [
      'no JPSS satellite',
      tle(elements({ noradId: 25544 })),
      'only 1 record of others. Get a file with one of these: Suomi NPP (37849)',
    ],
    ['an unknown frame', OEM.kvn(STATES, { REF_FRAME: 'RTN' }), 'Line 6: REF_FRAME is "RTN", an unknown frame'],
    ['another time scale', OEM.kvn(STATES, { TIME_SYSTEM: 'MET' }), 'Line 7: TIME_SYSTEM is "MET"'],
    ['metres', OEM.kvn(inMetres), "Line 11: the distance from the Earth's centre in km"],
    [
      'deep nesting',
      OMM.xml([{ ...ommRecord(SET), X: '<a>'.repeat(5000) + '</a>'.repeat(5000) }]),
      'nested more than 16 deep',
    ],
    [
      'too many faults',
      '1 43013U 17073A   26066.50000000  .00000080\n'.repeat(20_000),
      'over 10000 faulty records and was not read. Line 1',
    ],
    ['too many segments', OEM.kvn(STATES.slice(0, 2)).repeat(1001), 'over 1000 ephemeris segments'],
    ['too many lines', '\n'.repeat(5e6), 'over 4000000 lines'],
  ])('refuses %s with the cause', async (_, content, cause) => {
    await expect(parse(content)).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining(cause) })
  })

  it('refuses a file over the size limit', async () => {
    await expect(parseOrbitFile('big', new Uint8Array(MAX_ORBIT_FILE_BYTES + 1))).rejects.toThrow(
      'big is larger than 64 MiB',
    )
  })
})

describe('as people save them', () => {
  const SAVED = {
    'a byte-order mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    'UTF-16 and CR': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r')}`, 'utf16le'),
    'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
    'a code page with no-break spaces': (text) => Buffer.from(text.replaceAll(' ', '\u00a0'), 'latin1'),
    'a title and blank lines': (text) => Buffer.from(`Données de la station\n${text.replaceAll('\n', '\n\n')}`),
  }
  it.each(Object.keys(SAVED))('reads every form with %s', async (way) => {
    for (const text of Object.values(SAMPLES)) expect(await parse(SAVED[way](text))).toEqual(await parse(text))
  })
})

describe('damaged at random', () => {
  it.each(Object.keys(SAMPLES))('%s gives a refusal or sets that can be stored and used', async (form) => {
    const property = fc.asyncProperty(edits, async (list) => {
      const result = await parse(damage(SAMPLES[form], list)).catch((error) => error)
      if (result instanceof Error) return result.name === 'InputError'
      for (const set of result.sets) {
        expect(orbitSetSchema.parse(JSON.parse(JSON.stringify(set))).noradId).toBe(set.noradId)
        for (const { pass } of findPasses(orbitOf(set), SITE, { fromMs: EPOCH_MS, toMs: EPOCH_MS + HOUR })) {
          expect(pass.losMs).toBeGreaterThanOrEqual(pass.aosMs)
        }
      }
    })
    await fc.assert(property, FUZZING)
  })

  it('a horizon profile gives a refusal or points in range', () => {
    const property = fc.property(edits, (list) => {
      let points
      try {
        points = parseHorizon('file', Buffer.from(damage('az;el\n0;1,5\n90;3\n180;12\n270;4\n', list)))
      } catch (error) {
        return error.name === 'InputError'
      }
      expect(points.every((point) => point.azimuthDeg <= 360 && Math.abs(point.elevationDeg) <= 90)).toBe(true)
    })
    fc.assert(property, FUZZING)
  })
})

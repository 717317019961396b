import { afterEach, expect, test } from 'vitest'
import { parseOrbitFile } from '../../src/main/orbit/files/read'
import { settingsSchema } from '../../src/shared/settings'
import { fleet, setFleetEntries, spacecraftByScid, spacecraftByNorad } from '../../src/shared/spacecraft'
import { spacecraftByAlias } from '../../src/shared/spacecraft-aliases'
import { elements, EPOCH_MS, OEM, OMM, ommRecord, statesOf, tle } from '../support/orbits'

const LAUNCHED = { name: 'NOAA-22', spacecraftId: 179, noradId: 182345 }
const OTHER = { name: 'Other', spacecraftId: 42, noradId: 70001 }
const enter = (...spacecraft) => setFleetEntries(settingsSchema.parse({ spacecraft }).spacecraft)
afterEach(() => enter())

test('JPSS-4 and JPSS-3 are known by id before they have a catalogue number', () => {
  expect([179, 178].map(spacecraftByScid)).toMatchObject([
    { name: 'JPSS-4', shortName: 'j04', link: 'jpss2', noradId: null },
    { name: 'JPSS-3', shortName: 'j03', link: 'jpss2', noradId: null },
  ])
})

test('an entry for a planned spacecraft takes its place, and keeps its short name and its old names', () => {
  enter(LAUNCHED)
  expect(fleet().map(({ name }) => name)).toEqual(['Suomi NPP', 'NOAA-20', 'NOAA-21', 'NOAA-22', 'JPSS-3'])
  expect(spacecraftByNorad(182345)).toMatchObject({ spacecraftId: 179, shortName: 'j04' })
  for (const alias of ['noaa 22', 'JPSS-4', 'J04', '182345', 'NOAA 22 (JPSS-4)'])
    expect(spacecraftByAlias(alias).name).toBe('NOAA-22')
})

test('a planned spacecraft can be given another id', () => {
  enter({ name: 'JPSS-4', spacecraftId: 180, shortName: 'j04' })
  expect([spacecraftByScid(179), spacecraftByScid(180).shortName]).toEqual([null, 'j04'])
})

test('a new spacecraft is found by a name in any script, and no text finds one by being empty', () => {
  enter({ name: 'ひまわり (試験)', spacecraftId: 7 })
  expect(spacecraftByAlias('ひまわり (試験)')).toMatchObject({ shortName: '007' })
  for (const text of ['', '()', 'null', 'undefined']) expect(spacecraftByAlias(text)).toBeNull()
})

test.each([
  [{ spacecraftId: 177 }, 'spacecraftId', /belongs to NOAA-21/],
  [{ spacecraftId: 179 }, 'spacecraftId', /belongs to NOAA-22/],
  [{ spacecraftId: 256 }, 'spacecraftId', /255/],
  [{ spacecraftId: 1.5 }, 'spacecraftId', /int/],
  [{ noradId: 43013 }, 'noradId', /belongs to NOAA-20/],
  [{ noradId: 182345 }, 'noradId', /belongs to NOAA-22/],
  [{ noradId: 0 }, 'noradId', /1/],
  [{ name: 'noaa 22' }, 'name', /belongs to NOAA-22/],
  [{ name: 'J01' }, 'name', /belongs to NOAA-20/],
  [{ name: 'JPSS-3' }, 'name', /belongs to JPSS-3/],
  [{ name: '../..' }, 'name', /letter or a digit/],
  [{ name: 'two\nlines' }, 'name', /one line/],
  [{ name: 'x'.repeat(41) }, 'name', /40/],
  [{ shortName: 'j02' }, 'shortName', /belongs to NOAA-21/],
  [{ shortName: '../' }, 'shortName', /three small letters/],
  [{ link: 'jpss3' }, 'link', /jpss2/],
])('refuses %j', (change, field, message) => {
  const { error } = settingsSchema.safeParse({ spacecraft: [LAUNCHED, { ...OTHER, ...change }] })
  expect(error.issues[0]).toMatchObject({ path: ['spacecraft', 1, field], message: expect.stringMatching(message) })
})

test.each([
  // J is the ninth letter that Alpha-5 uses, and stands for 18.
  ['a TLE in Alpha-5', tle(elements({ noradId: 'J2345' }))],
  ['an OMM', OMM.json([ommRecord(elements({ noradId: 182345 }))])],
  ['an OMM in Alpha-5', OMM.kvn([ommRecord(elements({ noradId: 'J2345' }))])],
  ['an OEM that names J04', OEM.kvn(statesOf(elements(), EPOCH_MS, 20), { OBJECT_NAME: 'J04' })],
])('%s is read once its spacecraft is entered', async (_, text) => {
  const read = () => parseOrbitFile('orbit.txt', Buffer.from(text))
  await expect(read()).rejects.toThrow(/no usable orbit/)
  enter(LAUNCHED)
  expect((await read()).sets).toMatchObject([{ noradId: 182345 }])
})

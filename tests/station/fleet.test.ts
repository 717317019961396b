import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import Papa from 'papaparse'
import { expect, test } from 'vitest'
import { setFleetEntries } from '../../src/shared/spacecraft'
import { armComing, comingPass } from '../support/coming-pass'
import { hrd, scratch } from '../support/hrd'
import { elements, EPOCH_MS, fleet, iso, PLACE, tle } from '../support/orbits'
import { homeWith, readJson, serve, simulate, until } from '../support/station'

const ODD = { name: '=<b>A/B, "C"; ..', spacecraftId: 42, noradId: 70001, link: 'jpss2' }
const SITE = ['--lat', PLACE.latDeg, '--lon', PLACE.lonDeg, '--from', iso(EPOCH_MS)]
const namesOf = (passes) => [...new Set(passes.map(({ satellite }) => satellite))].sort()
const rdrOf = (folder, product) => readdirSync(join(folder, 'rdr')).find((name) => name.includes(product))

function orbitFile(sets, folder = scratch()) {
  const path = join(folder, 'orbits.tle')
  writeFileSync(path, sets.map((set) => tle(set)).join(''))
  return path
}

/** From the t and e of an RDR's name. */
function secondsOf(name) {
  const [from, to] = [/_t(\d\d)(\d\d)(\d{3})/, /_e(\d\d)(\d\d)(\d{3})/].map((field) => {
    const [, hours, minutes, tenths] = field.exec(name).map(Number)
    return 3600 * hours + 60 * minutes + tenths / 10
  })
  return to - from
}

test.each([
  ['jpss4', 'JPSS-4', 179, 'j04'],
  ['jpss3', 'JPSS-3', 178, 'j03'],
])('%s is recognised with no setting, and its products are named for it', async (word, name, id, shortName) => {
  const frames = await simulate(join(scratch(), 'a.cadu'), '--spacecraft', word, '--seconds', 0.4)
  const out = scratch()
  expect((await hrd(['decode', frames, '--out', out])).status).toBe(0)
  expect(readJson(out, 'report.json')).toMatchObject({ spacecraft: name, spacecraftId: id, link: 'jpss2' })
  expect(new Set(readdirSync(join(out, 'packets')).map((file) => file.slice(0, 4)))).toEqual(new Set([`P${id}`]))
  expect(rdrOf(out, 'RVIRS')).toContain(`_${shortName}_`)
  expect(secondsOf(rdrOf(out, 'RVIRS'))).toBeCloseTo(85, 1)
})

test('an added spacecraft is simulated, decoded, and finished at a station that does not know it', async () => {
  const env = { HRD_HOME: homeWith({ spacecraft: [{ ...ODD, shortName: 'j05' }] }) }
  const [frames, out] = [join(scratch(), 'a.cadu'), scratch()]
  expect((await hrd(['simulate', frames, '--spacecraft', ODD.name, '--seconds', 0.4], env)).status).toBe(0)
  const decode = async (until) =>
    JSON.parse((await hrd(['decode', frames, '--out', out, '--until', until, '--overwrite', '--json'], env)).stdout)
  expect(await decode('frames')).toMatchObject({ spacecraft: ODD.name, spacecraftId: 42 })
  expect(await decode('packets')).toMatchObject({ spacecraft: ODD.name })
  expect(JSON.parse((await hrd(['finish', out, '--json'])).stdout)).toMatchObject({ spacecraft: ODD.name })
  expect(rdrOf(out, 'RVIRS')).toContain('_j05_')
})

test('the command line lists added and retired spacecraft, and a name stays text', async () => {
  const env = { HRD_HOME: homeWith({ spacecraft: [ODD] }) }
  const orbit = ['--orbit', orbitFile([...fleet(), elements({ noradId: 70001, meanAnomalyDeg: 300 })]), ...SITE]
  const [json, csv, calendar, track, unlaunched] = await Promise.all([
    hrd(['passes', ...orbit, '--json'], env),
    hrd(['passes', ...orbit, '--csv'], env),
    hrd(['passes', ...orbit, '--ics', '--satellite', ODD.name], env),
    hrd(['track', ...orbit, '--satellite', 70001, '--seconds', 2, '--json'], env),
    hrd(['passes', ...orbit, '--satellite', 'JPSS-4'], env),
  ])
  const passes = JSON.parse(json.stdout)
  expect(namesOf(passes)).toEqual([ODD.name, 'NOAA-20', 'NOAA-21', 'Suomi NPP'])
  expect(namesOf(passes.filter(({ retired }) => retired))).toEqual(['Suomi NPP'])
  const rows = Papa.parse(csv.stdout.trim(), { header: true }).data
  expect(rows.find((row) => row.norad_id === '70001').satellite).toBe(`'${ODD.name}`)
  expect(rows.find((row) => row.norad_id === '37849').remarks).toMatch(/^retired/)
  expect(calendar.stdout).toContain('SUMMARY:=<b>A/B\\, "C"\\; ..\\,')
  expect(JSON.parse(track.stdout)).toHaveLength(3)
  expect(unlaunched).toMatchObject({ status: 2, stderr: expect.stringMatching(/JPSS-4 has no catalogue number yet/) })
})

test.each([
  ['{"spacecraft": [{"name": "New", "spacecraftId": 159}]}', /spacecraft in .* are ignored.*belongs to NOAA-20/],
  ['{"spacecraft": [{"name": "New", "spacecraftId": 42},]}', /not valid JSON.*spacecraft in it are ignored/],
])('a command says why it ignores the spacecraft of %s', async (text, message) => {
  const home = scratch()
  writeFileSync(join(home, 'settings.json'), text)
  const ended = await hrd(['budget', '--elevation', 5, '--satellite', 'New'], { HRD_HOME: home })
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringMatching(message) })
})

test('a spacecraft added to a running station gets its orbit from a file already seen, and outlives its entry', async () => {
  const watchFolder = join(scratch(), 'inbox')
  mkdirSync(watchFolder)
  orbitFile([...fleet(), elements({ noradId: 70001, meanAnomalyDeg: 300 })], watchFolder)
  const { station, view, home, quit } = await serve(homeWith({ location: PLACE, orbitSources: { watchFolder } }))
  await until(() => view.state.orbits.entryCount === 3)
  await station.removeOrbitSet(view.state.orbits.entries.find(({ noradId }) => noradId === 43013).id)

  await expect(station.saveSettings({ spacecraft: [{ ...ODD, noradId: 54234 }] })).rejects.toThrow(/NOAA-21/)
  await station.saveSettings({ spacecraft: [ODD] })
  await until(() => view.state.orbits.entries.some(({ satellite }) => satellite === ODD.name))
  const day = { fromMs: EPOCH_MS, hours: 24 }
  expect(namesOf(await station.listPasses(day))).toEqual([ODD.name, 'NOAA-21', 'Suomi NPP'])
  expect(namesOf(await station.listPasses({ ...day, withRetired: false }))).toEqual([ODD.name, 'NOAA-21'])

  await station.saveSettings({ spacecraft: [] })
  await quit()
  const { orbits } = (await serve(home)).view.state
  expect([namesOf(orbits.entries), orbits.problems]).toEqual([['NOAA-21', 'Number 70001', 'Suomi NPP'], []])
})

test('the armed pass of an added spacecraft runs, into a folder with a plain name', async () => {
  const { station, view, home } = await serve(homeWith({ radio: { source: 'demo' } }))
  await station.saveSettings({ spacecraft: [{ ...ODD, link: 'jpss1' }] })
  setFleetEntries([ODD])
  await armComing(station, comingPass({ inSeconds: -20, lasting: 300, noradId: ODD.noradId }))
  const { passId } = await until(() => view.run)
  expect(passId).toMatch(/Z_-?b-A-B-C$/)
  expect(readdirSync(join(home, 'passes'))).toEqual([basename(passId)])
})

test('the next pass is that of a retired spacecraft only when those are asked for', async () => {
  const { station, view } = await serve()
  const [retired, active] = [
    comingPass({ inSeconds: 600, lasting: 300, noradId: 37849 }),
    comingPass({ inSeconds: 700, lasting: 300 }),
  ]
  await station.saveSettings(retired.settings)
  for (const { file } of [retired, active]) await station.uploadOrbitFile(file)
  expect(await until(() => view.state.nextPass)).toMatchObject({ satellite: 'NOAA-20', overlaps: [] })
  await station.saveSettings({ showRetired: true })
  expect(await until(() => view.state.nextPass.retired && view.state.nextPass)).toMatchObject({
    satellite: 'Suomi NPP',
  })
})

import { randomBytes } from 'node:crypto'
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { decode, encode } from 'fast-png'
import { expect, test } from 'vitest'
import { Archive } from '../../src/main/station/archive/archive'
import { htmlReport } from '../../src/main/station/archive/html-report'
import { reportPictures } from '../../src/main/station/archive/report-pictures'
import { blankReport } from '../../src/main/station/pass/report'
import { passFileUrl } from '../../src/shared/archive'
import { scratch } from '../support/hrd'
import { readJson, serve, simulate, until } from '../support/station'

function storePass(archive, id, report, history = []) {
  const folder = join(archive.folder, id)
  mkdirSync(folder)
  writeFileSync(join(folder, 'report.json'), JSON.stringify({ ...blankReport(new Date(0)), ...report }))
  writeFileSync(join(folder, 'history.jsonl'), history.map((point) => `${JSON.stringify(point)}\n`).join(''))
  return folder
}

test('a replayed pass is listed, shows its pictures, exports as one file and is deleted', async () => {
  const { url, home, station, view, start, ended } = await serve()
  const path = await simulate(join(home, 'recordings/pass.cadu'), '--seconds', 6, '--start', '2026-06-21T12:00:00Z')
  const { passId } = await start('startReplay', { path, speed: 'true' })
  await station.pauseReplay(true)
  expect(await station.listArchive()).toMatchObject([{ id: passId, state: 'busy' }])
  await expect(station.deletePass(passId)).rejects.toThrow(/still being written/)
  await station.setReplaySpeed('flat-out')
  await station.pauseReplay(false)
  await ended()

  const [entry] = await station.listArchive()
  const { report, files, history, log, replayPath, folder } = await station.openPass(passId)
  expect(entry).toMatchObject({
    state: 'finished',
    spacecraft: 'NOAA-20',
    outcome: 'decoded',
    time: expect.stringMatching(/^2026-06-21/),
  })
  expect(entry.sizeBytes).toBe(files.reduce((sum, file) => sum + file.sizeBytes, 0))
  expect([history.length > 0, log[0].text, replayPath]).toEqual([
    true,
    expect.stringMatching(/Replaying|CADU/),
    join(folder, 'frames.cadu'),
  ])
  const thumbnail = await fetch(new URL(passFileUrl(passId, entry.thumbnail) + new URL(url).search, url))
  expect(thumbnail.headers.get('content-type')).toBe('image/png')
  expect(Buffer.from(await thumbnail.arrayBuffer()).equals(readFileSync(join(folder, entry.thumbnail)))).toBe(true)

  const { name, text } = await station.exportPassReport(passId)
  expect(name).toBe(`${passId}.html`)
  for (const part of [report.summary, 'src="data:image/png;base64,iVBOR', 'Frames (count)', '<td>VIIRS'])
    expect(text).toContain(part)
  expect(text.replace(/base64,[^"]+/g, '')).not.toMatch(/NaN|undefined|null|<script|href=|src="(?!data:)/)

  const { archive } = view.state.revisions
  await station.deletePass(passId)
  expect([existsSync(folder), await station.listArchive()]).toEqual([false, []])
  await until(() => view.state.revisions.archive > archive)
})

test('names and notes stay text in the HTML report, and make no paths', async () => {
  const archive = new Archive(scratch())
  const odd = `<img src=x onerror="alert('1')">&`
  const outside = join(scratch(), 'private.png')
  writeFileSync(outside, 'private')
  const folder = storePass(archive, 'pass', { source: odd, summary: odd, notes: [odd] })
  writeFileSync(join(folder, 'log.jsonl'), JSON.stringify({ time: odd, level: odd, text: odd }))
  writeFileSync(join(folder, 'own.png'), 'own')
  const pass = await archive.open('pass')
  const pictures = ['own.png', `../../${basename(dirname(outside))}/private.png`].map((path) => ({
    path,
    kind: 'map',
    title: odd,
    caption: odd,
  }))
  const nothing = { packets: { count: 0 } }
  pass.report.products = { imagery: { pictures }, instruments: new Proxy({}, { get: () => nothing }) }

  const html = await htmlReport(pass, odd)
  expect(html.match(/<img[^>]*>/g)).toEqual([expect.stringContaining(`base64,${btoa('own')}"`)])
  expect(html).not.toContain('onerror="')
  expect(html.split('&#60;img src=x onerror=&#34;alert(&#39;1&#39;)&#34;&#62;&#38;').length - 1).toBe(9)

  for (const label of ['../../up', 'a/b\\c:d\0', 'é'.repeat(300), '衛'.repeat(300), '...', '...'])
    await archive.newFolder(label)
  const made = readdirSync(archive.folder).filter((name) => name !== 'pass')
  expect(made).toEqual(Array(6).fill(expect.stringMatching(/^\d{4}-\d\d-\d\dT\d{6}Z[\p{L}\d_-]*$/u)))
})

test('a report written before an instrument was added still makes its HTML report', async () => {
  const archive = new Archive(scratch())
  storePass(archive, 'pass', { products: { instruments: { viirs: { packets: { count: 7, missing: 2 } } } } })
  const html = await htmlReport(await archive.open('pass'), 'Station')
  expect(html).toContain('<td>VIIRS<td>7<td>2')
  expect(html).toContain('<td>ATMS')
  expect(html).not.toMatch(/NaN|undefined/)
})

test('a large picture goes into the HTML report at the size of a page', async () => {
  const archive = new Archive(scratch())
  const [width, height] = [3200, 300]
  // Noise keeps the file large; beneath it the left half is dark and the right bright.
  const data = randomBytes(width * height * 3).map(
    (noise, at) => (noise >> 2) + ((at / 3) % width < width / 2 ? 0 : 192),
  )
  const pictures = [{ path: 'large.png', kind: 'composite' }]
  writeFileSync(
    join(storePass(archive, 'pass', { products: { imagery: { pictures } } }), 'large.png'),
    encode({ width, height, channels: 3, data }),
  )
  const small = decode((await reportPictures(await archive.open('pass')))[0].png)
  expect(small).toMatchObject({ width: 1066, height: 100, channels: 3 })
  expect([small.data[0] >> 6, small.data.at(-1) >> 6]).toEqual([0, 3])
})

test('a damaged or newer pass is listed with its cause, and costs the others nothing', async () => {
  const archive = new Archive(scratch())
  storePass(archive, 'good', { outcome: 'decoded', finished: true })
  storePass(archive, 'newer', { formatVersion: 3 })
  storePass(archive, 'wrong', { frames: 'many' })
  writeFileSync(join(storePass(archive, 'cut', {}), 'report.json'), '{"formatV')
  mkdirSync(join(archive.folder, 'holiday pictures'))
  mkdirSync(join(archive.folder, 'no report'))
  writeFileSync(join(archive.folder, 'no report/frames.cadu'), '')

  const byId = async () =>
    Object.fromEntries((await archive.list()).map(({ id, outcome, problem }) => [id, outcome ?? problem]))
  expect(await byId()).toEqual({
    good: 'decoded',
    newer: expect.stringMatching(/report\.json has format version 3/),
    wrong: expect.stringMatching(/frames/),
    cut: expect.stringMatching(/not valid JSON/),
    'no report': 'interrupted',
  })
  await expect(archive.open('newer')).rejects.toThrow(/version 3/)
  writeFileSync(
    join(archive.folder, 'good/report.json'),
    JSON.stringify({ ...blankReport(new Date()), outcome: 'prbs' }),
  )
  expect((await byId()).good).toBe('prbs')
})

test('the sky map shows where real passes found no signal', async () => {
  const archive = new Archive(scratch())
  const second = (azimuthDeg, esN0Db) => ({
    seconds: 1,
    azimuthDeg,
    elevationDeg: 12,
    esN0Db,
    predictedEsN0Db: 7,
    levelDbfs: -20,
  })
  storePass(archive, 'one', {}, [second(3, 6), second(95, null), { ...second(4, null), levelDbfs: null }])
  storePass(archive, 'two', {}, [second(360, 4), second(9, null), second(99, null)])
  storePass(archive, 'demo', { simulated: true }, [second(200, 9)])
  storePass(archive, 'replay', { kind: 'replay' }, [second(200, 9)])
  expect((await archive.skyMap()).sort((a, b) => a.azimuthDeg - b.azimuthDeg)).toEqual([
    { azimuthDeg: 0, elevationDeg: 10, seconds: 3, lockedFraction: 2 / 3, esN0Db: 5, excessDb: -2 },
    { azimuthDeg: 90, elevationDeg: 10, seconds: 2, lockedFraction: 0, esN0Db: null, excessDb: null },
  ])
})

// Written by that release, from its simulator. Never change it; add a folder when a later release changes a format.
test('the station folder of release 1.0 opens', async () => {
  const home = scratch()
  cpSync(join(import.meta.dirname, '../fixtures/station-1.0'), home, { recursive: true })
  const { station, view } = await serve(home)
  expect(view.settings).toMatchObject({
    ...{ stationName: 'Release 1.0', location: { latDeg: 43.07 }, converter: { oscillatorHz: 6600e6 } },
    radio: { source: 'hackrf', gains: { LNA: 24 } },
  })
  expect(view.state.orbits).toMatchObject({ entryCount: 3, problems: [] })
  const { id } = readJson(home, 'passes/2026-12-21T124500Z_NOAA-20/report.json').pass
  expect((await station.passDetail(id)).pass.id).toBe(id)
  // Which of the two depends on today's date.
  await until(() => view.state.armed[0]?.id === id || view.state.notices.some((text) => /NOAA-20 .* missed/.test(text)))

  const [killed, whole] = await station.listArchive()
  expect([whole, killed]).toMatchObject([
    { outcome: 'decoded', state: 'finished', spacecraft: 'NOAA-20', goodFrames: 24 },
    { outcome: 'interrupted', state: 'unfinished' },
  ])
  const { history, log, report } = await station.openPass(whole.id)
  expect([history.at(-1).frames.good, log.length > 0, report.pass.satellite]).toEqual([24, true, 'NOAA-20'])
  expect((await station.exportPassReport(whole.id)).text).toContain('Decoded 24 frames from NOAA-20')
  const pointedOut = () => view.state.notices.some((text) => text.includes('interrupted pass'))
  await until(pointedOut)
  await station.finishPass(killed.id)
  await until(() => !pointedOut())
  expect(readJson(home, 'passes', killed.id, 'report.json')).toMatchObject({ finished: true, frames: { good: 11 } })
})

import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readSettings } from '../../src/main/station/settings-file'
import { hrd, scratch, startHrd } from '../support/hrd'
import {
  CADU_BYTES,
  dataFrames,
  faults,
  frameServer,
  homeWith,
  readJson,
  serve,
  sizeOf,
  until,
} from '../support/station'

const FRAMES = dataFrames(600)
const HALF = FRAMES.length / 2

/** A live pass that has received the first half of the frames when the fault strikes, and then gets the rest. */
async function passWithFault(name) {
  const [server, { env, switchOn }] = [await frameServer(), faults()]
  const running = await serve(homeWith({ radio: server.radio }), env)
  const { passId } = await running.start('startLive', {})
  const folder = join(running.home, 'passes', passId)
  await server.send(FRAMES.subarray(0, HALF))
  await until(() => sizeOf(folder, 'frames.cadu') >= HALF - CADU_BYTES)
  const before = sizeOf(folder, 'frames.cadu')
  switchOn(name)
  await server.send(FRAMES.subarray(HALF))
  return { ...running, folder, before }
}

async function expectFinishable(folder, leastBytes) {
  const kept = readFileSync(join(folder, 'frames.cadu'))
  expect(kept.length).toBeGreaterThanOrEqual(leastBytes)
  expect(kept.equals(FRAMES.subarray(0, kept.length))).toBe(true)
  const { status, stdout } = await hrd(['finish', folder, '--json'])
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { finished: true, frames: { good: kept.length / CADU_BYTES } },
  ])
  expect(readdirSync(join(folder, 'packets')).length).toBeGreaterThan(0)
}

describe('a disk that fills', () => {
  test('stops the recording first, and decoding goes on', async () => {
    const { env, switchOn } = faults()
    const { home, station, view, start, ended } = await serve(
      homeWith({ radio: { source: 'demo' }, record: true }),
      env,
    )
    const { passId } = await start('startLive', {})
    await until(() => sizeOf(home, 'passes', passId, 'samples.sigmf-data') > 0)
    switchOn('disk-low')
    await until(() => !view.run.recording && view.state.disk.status === 'full')
    expect(view.log).toContainEqual(
      expect.objectContaining({
        level: 'warning',
        text: expect.stringMatching(/Recording has stopped.*Decoding goes on/),
      }),
    )
    const before = sizeOf(home, 'passes', passId, 'frames.cadu')
    await until(() => sizeOf(home, 'passes', passId, 'frames.cadu') > before + 100 * CADU_BYTES)
    await station.stop()
    expect(await ended()).toMatchObject({ phase: 'ended', outcome: 'decoded' })
  })

  test('at last ends the pass with a message, a report and its frames', async () => {
    const { view, ended, folder, before } = await passWithFault('disk-full')
    expect(await ended()).toMatchObject({ phase: 'failed', outcome: 'interrupted' })
    expect(view.telemetry.diagnosis.text).toMatch(/^The disk that holds .* is full/)
    await until(() => view.state.notices.some((text) => text.includes('is full')))
    expect(readJson(folder, 'report.json')).toMatchObject({
      finished: false,
      notes: expect.arrayContaining([view.telemetry.diagnosis.text]),
    })
    await expectFinishable(folder, before)
  })
})

test('a folder that cannot be written is named before anything starts', async () => {
  const { env, switchOn } = faults()
  const { station } = await serve(scratch(), env)
  switchOn('read-only')
  const refusal = /cannot be written: the disk is read-only/
  await expect(station.startDemo()).rejects.toThrow(refusal)
  for (const words of [['receive', '--source', 'demo', '--out', join(scratch(), 'pass')], ['serve']]) {
    expect(await hrd(words, env)).toMatchObject({ status: 2, stderr: expect.stringMatching(refusal) })
  }
})

test.each(['stream', 'decode', 'sequence'])('a %s worker that throws ends the pass, not the station', async (name) => {
  const { station, view, ended, folder, before } = await passWithFault(`${name}.worker`)
  expect(await ended()).toMatchObject({ phase: 'failed', outcome: 'interrupted' })
  expect(view.telemetry.diagnosis).toEqual({ level: 'error', text: expect.stringContaining('Injected fault') })
  expect(await station.listArchive()).toMatchObject([{ state: 'unfinished' }])
  await expectFinishable(folder, before)
})

test('a products worker that throws costs no frame', async () => {
  const { station, view, ended, folder } = await passWithFault('products.worker')
  await until(() => sizeOf(folder, 'frames.cadu') >= FRAMES.length - CADU_BYTES)
  await station.stop()
  expect(await ended()).toMatchObject({ phase: 'failed', outcome: 'decoded' })
  expect(view.telemetry.diagnosis.text).toContain('Injected fault')
  await expectFinishable(folder, FRAMES.length)
})

test('a second instance on the same station folder is refused, and the first goes on', async () => {
  const { home, child, station } = await serve()
  const second = await startHrd(['serve'], { HRD_HOME: home }).ended
  expect(second).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(`already running on ${home}, as process ${child.pid}`),
  })
  expect((await hrd(['serve'], { HRD_HOME: home })).status).toBe(2)
  expect(await station.saveSettings({ stationName: 'first' })).toMatchObject({ stationName: 'first' })
})

describe('settings', () => {
  test('are kept across a restart, and a change leaves the other sections alone', async () => {
    const first = await serve(homeWith({ stationName: 'Zürich' }))
    await Promise.all([
      first.station.saveSettings({ record: true }),
      first.station.saveSettings({ dish: { diameterM: 3 } }),
    ])
    expect((await first.quit()).status).toBe(0)
    expect((await serve(first.home)).view.settings).toMatchObject({
      stationName: 'Zürich',
      record: true,
      dish: { diameterM: 3 },
    })
  })

  test('are read as Notepad saves them, and a misspelt name is reported', async () => {
    const home = scratch()
    const text = '\ufeff{\r\n"formatVersion":\u00a01,\r\n"stationName": "Zürich", "mask": {"minElevation": 9}}\r\n'
    writeFileSync(join(home, 'settings.json'), text, 'utf16le')
    const { view } = await serve(home)
    expect([view.settings.stationName, view.state.notices]).toEqual([
      'Zürich',
      [expect.stringContaining('mask.minElevation.')],
    ])
  })

  test('in a code page are read, and the guess is reported', async () => {
    const [home, warnings] = [scratch(), []]
    writeFileSync(join(home, 'settings.json'), '{"stationName": "Zürich"}', 'latin1')
    expect(await readSettings(home, (text) => warnings.push(text))).toMatchObject({ stationName: 'Zürich' })
    expect(warnings).toEqual([expect.stringContaining('read as Windows-1252')])
  })

  test.each([
    ['{"stationName": "cut sho', /not valid JSON/],
    ['{"location": {"latDeg": 143, "lonDeg": 0}}', /location\.latDeg/],
  ])('that cannot be read are set aside and reported: %s', async (text, cause) => {
    const home = scratch()
    writeFileSync(join(home, 'settings.json'), text)
    const { station, view } = await serve(home)
    await station.saveSettings({ welcomed: true })
    const aside = readdirSync(home).find((name) => name.startsWith('settings.unreadable'))
    expect(readFileSync(join(home, aside), 'utf8')).toBe(text)
    expect(view.state.notices).toEqual([expect.stringMatching(cause)])
    expect(view.state.notices[0]).toContain(aside)
    await station.dismissNotice(view.state.notices[0])
    await until(() => view.state.notices.length === 0)
  })
})

test.each(['settings.json', 'armed.json'])('a newer %s is refused by name and left untouched', async (name) => {
  const home = scratch()
  const text = '{"formatVersion": 7, "passes": {}}'
  writeFileSync(join(home, name), text)
  expect(await hrd(['serve'], { HRD_HOME: home })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${name} has format version 7`),
  })
  expect(readFileSync(join(home, name), 'utf8')).toBe(text)
})

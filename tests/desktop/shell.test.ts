// The built main and preload bundles, against a stand-in for Electron.
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test, vi } from 'vitest'
import { passFileUrl } from '../../src/shared/archive'
import { IPC_CHANNELS } from '../../src/shared/bridge'
import { serialize } from '../../src/shared/rpc'
import { armComing, comingPass } from '../support/coming-pass'
import { scratch } from '../support/hrd'
import { openConsole, readJson, simulate, until } from '../support/station'
import { app, becomeReady, desk, happens, ipcMain } from './electron'

vi.mock('electron', () => import('./electron'))

const home = scratch()
const recording = join(scratch(), 'pass.cs8')
const BOUNDS = { x: 40, y: 30, width: 1500, height: 900 }
const launch = (instance) => import(/* @vite-ignore */ `../../out/main/desktop.js?${instance}`)
let window, page

beforeAll(async () => {
  vi.stubEnv('HRD_HOME', home)
  writeFileSync(join(home, 'window.json'), JSON.stringify({ formatVersion: 1, bounds: BOUNDS, maximized: false }))
  await simulate(recording, '--seconds', 0.5)
  // Electron is not ready until the main module has been evaluated; a top-level await on it would hang here.
  await launch('first')
  becomeReady()
  await until(() => desk.windows[0]?.shown || desk.errors.length > 0)
  expect(desk.errors).toEqual([])
  window = desk.windows[0]
  page = await openConsole(window.world.hrd)
})

test('the window opens where it was, sandboxed, and cannot leave the console', async () => {
  expect(window.options).toMatchObject({
    ...BOUNDS,
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false },
  })
  expect(Object.keys(window.world.hrd).sort()).toEqual(['onMessage', 'pathOf', 'send'])
  expect(desk.schemes).toMatchObject([{ scheme: 'hrd', privileges: { standard: true, secure: true } }])
  expect(window.response.headers.get('content-security-policy')).toContain("default-src 'none'")
  expect(await window.response.text()).toContain('<title>HRD Station</title>')
  expect(window.onWindowOpen({ url: 'https://site.example' })).toEqual({ action: 'deny' })
  for (const url of ['https://site.example/', `file://${recording}`, `${window.url}passes/x/y.png`]) {
    expect(happens(window.webContents, 'will-navigate', { url })).toBe(false)
  }
  expect(happens(window.webContents, 'will-navigate', { url: window.url })).toBe(true)
  expect(await new Promise((answer) => desk.permit(window.webContents, 'media', answer))).toBe(false)
})

test('a recording chosen in the dialog is replayed, and no other file is', async () => {
  const request = { path: recording, speed: 'flat-out' }
  await expect(page.station.startReplay(request)).rejects.toThrow(/outside/)
  desk.chosenPaths = [recording]
  expect(await page.station.choose('recording')).toEqual([recording])
  await page.start('startReplay', request)
  const { outcome, passId } = await page.ended()

  expect(outcome).toBe('decoded')
  const { spectrumDb, totals } = page.view.telemetry.chain
  expect(spectrumDb).toBeInstanceOf(Float32Array)
  expect(totals.frames.good + totals.frames.fill).toBeGreaterThan(900)
  const response = await desk.handlers.hrd(new Request(window.url + passFileUrl(passId, 'report.json')))
  expect(await response.json()).toMatchObject({ spacecraft: 'NOAA-20', frames: totals.frames })
  await page.station.revealPass(passId)
  expect(desk.revealed).toEqual([join(home, 'passes', passId, 'report.json')])
})

test('dropping a file lets the station read it', async () => {
  const pathOnDisk = join(scratch(), 'elements.json')
  writeFileSync(pathOnDisk, comingPass({ inSeconds: 9000, lasting: 60, noradId: 37849 }).file.bytes)
  expect(await window.world.hrd.pathOf({ name: pathOnDisk })).toBe('')
  await expect(page.station.importOrbitFile(pathOnDisk)).rejects.toThrow(/outside/)
  const { added } = await page.station.importOrbitFile(await window.world.hrd.pathOf({ pathOnDisk }))
  expect(added).toMatchObject([{ satellite: 'Suomi NPP' }])
})

test('messages count only from the top frame of the console', async () => {
  const rename = (stationName) => serialize({ t: 'q', m: 'saveSettings', a: [{ stationName }] })
  const own = { sender: window.webContents, senderFrame: { url: window.url, parent: null } }
  ipcMain.emit(IPC_CHANNELS.message, own, rename('ours'))
  for (const event of [
    { ...own, sender: {} },
    { ...own, senderFrame: null },
    { ...own, senderFrame: { url: 'https://site.example/', parent: null } },
    { ...own, senderFrame: { url: window.url, parent: own.senderFrame } },
  ]) {
    ipcMain.emit(IPC_CHANNELS.message, event, rename('foreign'))
  }
  ipcMain.emit(IPC_CHANNELS.message, own, { not: 'a string' })
  expect(await page.station.saveSettings({})).toMatchObject({ stationName: 'ours' })
})

test('the menu has a shortcut for each command, and the console hears of it', async () => {
  const items = desk.menu.flatMap(({ submenu = [] }) => submenu).filter(({ click }) => click)
  expect(new Set(items.map(({ accelerator }) => accelerator)).size).toBe(items.length)
  items.forEach(({ click }) => click())
  await until(() => page.view.commands.length === items.length)
  expect(page.view.commands).toEqual(expect.arrayContaining(['open-recording', 'stop', 'view-archive']))
})

test('a second instance leaves, and raises the first', async () => {
  desk.firstInstance = false
  await launch('second')
  app.emit('second-instance', {}, ['electron', '.'])
  expect([desk.exits.splice(0), desk.windows.length, window.raised]).toEqual([['quit'], 1, 1])
})

test('a second instance can ask the first to quit', () => {
  app.emit('second-instance', {}, ['electron', '.', '--quit-station'])
  expect(desk.exits.splice(0)).toEqual(['quit'])
})

test('a page that crashes is loaded again and told everything', async () => {
  const [crashed, { id }] = [window.world, page.view.run]
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' })
  await until(() => window.world !== crashed)
  page = await openConsole(window.world.hrd)
  expect(page.view.run.id).toBe(id)
})

test('an armed pass is announced once, and keeps the computer awake', async () => {
  await until(() => desk.blockers.size === 0)
  const [pass] = await armComing(page.station, comingPass({ inSeconds: 110, lasting: 60 }))
  await until(() => desk.notifications.length > 0 && desk.blockers.size === 1)
  await page.station.disarm(pass.id)
  await until(() => desk.blockers.size === 0)
  expect(desk.notifications).toEqual([{ title: 'NOAA-20 is coming', body: expect.stringMatching(/rises at .* UTC/) }])
  expect(window.flashing).toBe(true)
  window.emit('focus')
  expect(window.flashing).toBe(false)
})

test('quitting in mid-pass asks first, and then leaves everything in order', async () => {
  const { passId } = await page.start('startDemo')
  await until(() => desk.blockers.size === 1 && page.view.telemetry.chain?.totals.frames.good > 0)
  window.bounds = { ...BOUNDS, x: 99 }
  expect(happens(window, 'query-session-end')).toBe(false)

  desk.answer = 'Keep Running'
  expect(happens(window, 'close')).toBe(false)
  await page.station.listArchive()
  expect([desk.questions, desk.exits, page.view.run.phase]).toEqual([
    [expect.stringMatching(/pass is running/)],
    [],
    'running',
  ])

  desk.answer = 'Quit'
  happens(window, 'close')
  await until(() => desk.exits.length > 0)
  expect(desk.exits).toEqual([0])
  expect(readJson(home, 'passes', passId, 'report.json')).toMatchObject({
    outcome: 'decoded',
    finished: true,
    simulated: true,
  })
  expect(readJson(home, 'window.json').bounds.x).toBe(99)
  expect([desk.blockers.size, existsSync(join(home, '.hrd-lock'))]).toEqual([0, false])
})

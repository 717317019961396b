import { once } from 'node:events'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { MAX_MESSAGE_BYTES } from '../../src/shared/bridge'
import { hrd, scratch, startHrd } from '../support/hrd'
import { connect, dataFrames, readJson, serve, until } from '../support/station'

/** Sends the path as it is written, which fetch would tidy first. */
async function get(url, path, headers = {}, method = 'GET') {
  const sent = request({ host: '127.0.0.1', port: new URL(url).port, path, headers, method }).end()
  const [response] = await once(sent, 'response')
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') }
}

function socketStatus(url, path, headers = {}) {
  const socket = new WebSocket(`ws://${new URL(url).host}${path}`, { headers })
  return new Promise((resolve) => {
    socket.on('upgrade', () => resolve(101)).on('unexpected-response', (_, { statusCode }) => resolve(statusCode))
    socket.on('error', () => {})
  }).finally(() => socket.terminate())
}

test('admits its own page, and refuses a missing token and a foreign Host or Origin', async () => {
  const { url } = await serve()
  const { search, origin, port } = new URL(url)
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/)

  const page = await get(url, `/${search}`)
  expect(page.status).toBe(200)
  expect(page.headers['content-security-policy']).toMatch(/default-src 'none'.*script-src 'self';/)
  expect(page.headers['set-cookie'][0]).toMatch(/HttpOnly; SameSite=Strict/)
  const cookie = page.headers['set-cookie'][0].split(';')[0]
  const script = /src="\.(\/[^"]+\.js)"/.exec(page.body)[1]
  expect(await get(url, script, { cookie })).toMatchObject({
    status: 200,
    headers: { 'content-type': expect.stringContaining('javascript') },
  })
  expect(await socketStatus(url, '/socket', { cookie, origin })).toBe(101)
  expect((await get(url, `/${search}`, { host: 'localhost:9' })).status).toBe(200)
  expect((await get(url, `/${search}`, {}, 'POST')).status).toBe(405)

  for (const [query, headers, status] of [
    ['', {}, 401],
    ['?token=', {}, 401],
    [`?token=${'x'.repeat(32)}`, {}, 401],
    ['', { cookie: `${cookie}x` }, 401],
    [search, { host: `station.example:${port}` }, 403],
    [search, { host: '127.0.0.1.example' }, 403],
    [search, { origin: 'http://site.example' }, 403],
    [search, { origin: 'null' }, 403],
    ['', { cookie, origin: `http://127.0.0.1:${Number(port) + 1}` }, 403],
  ]) {
    const statuses = [
      (await get(url, `/${query}`, headers)).status,
      (await get(url, script + query, headers)).status,
      await socketStatus(url, `/socket${query}`, headers),
    ]
    expect(statuses, JSON.stringify([query, headers])).toEqual([status, status, status])
  }
})

test("reads nothing outside the station's folders", async () => {
  const { url, home, station } = await serve()
  const outside = scratch()
  const secret = join(outside, 'secret.cadu')
  writeFileSync(secret, dataFrames(20))
  mkdirSync(join(home, 'passes/a pass'))
  writeFileSync(join(home, 'passes/a pass/page.html'), '<script></script>')
  symlinkSync(secret, join(home, 'passes/a pass/link.png'))
  symlinkSync(outside, join(home, 'passes/linked'))
  symlinkSync(outside, join(home, 'recordings/linked'))
  writeFileSync(join(home, 'recordings/Año 1.cadu'), 'x')
  const { search } = new URL(url)

  expect(await get(url, `/passes/a%20pass/page.html${search}`)).toMatchObject({
    status: 200,
    headers: { 'content-type': 'application/octet-stream' },
  })
  for (const path of [
    '/../../package.json',
    '/..%2f..%2fpackage.json',
    '/passes/..%2f/.hrd-lock',
    '/passes/a%20pass/..%2f..%2f.hrd-lock',
    '/passes/a%20pass/link.png',
    '/passes/linked/secret.cadu',
    '/passes/a%20pass/%00',
    '/passes/%zz',
    '/passes',
  ]) {
    expect((await get(url, path + search)).status, path).toBe(404)
  }

  const roots = await station.browse(null)
  expect(roots.entries.map(({ path }) => path)).toEqual([join(home, 'recordings'), join(home, 'passes'), home])
  expect(await station.browse(join(home, 'recordings'))).toMatchObject({
    parent: null,
    entries: [{ name: 'Año 1.cadu' }],
  })
  for (const path of [secret, join(home, 'recordings/linked/secret.cadu'), `${home}/../x`, `${home}-other`]) {
    await expect(station.startReplay({ path, speed: 'flat-out' })).rejects.toThrow(/outside the station's folders/)
    await expect(station.importOrbitFile(path)).rejects.toThrow(/outside/)
    await expect(station.browse(path)).rejects.toThrow(/outside/)
  }
  for (const change of [
    { folders: { recordings: outside } },
    { folders: { archive: join(home, 'recordings/linked/new') } },
    { orbitSources: { watchFolder: outside } },
    { radio: { source: secret } },
  ]) {
    await expect(station.saveSettings(change)).rejects.toThrow(/outside.*settings\.json/)
  }
  for (const id of ['..', '../recordings', 'linked', outside]) {
    await expect(station.openPass(id)).rejects.toThrow(/no pass named/)
    await expect(station.deletePass(id)).rejects.toThrow(/no pass named/)
  }
  await expect(station.deletePass('a pass')).rejects.toThrow(/holds no pass/)
  await expect(station.choose('recording')).rejects.toThrow(/desktop/)
  await station.saveSettings({ folders: { archive: join(home, 'elsewhere') } })
  expect(readJson(home, 'settings.json').folders.archive).toBe(join(home, 'elsewhere'))
})

test('checks every message, and outlives those that make no sense', async () => {
  const { url, station, socket } = await serve()
  for (const text of ['', 'null', '[null]', '{', '[{"t":1},"q"]', '['.repeat(100_000)]) socket.send(text)
  await expect(station.seekReplay(7)).rejects.toThrow(/refused "seekReplay"/)
  await expect(station.startReplay({ path: 5 })).rejects.toThrow(/path/)
  await expect(station.saveSettings({ mask: { minElevationDeg: 120 } })).rejects.toThrow(/mask\.minElevationDeg/)
  await expect(station.saveSettings({ colour: 'red' })).rejects.toThrow(/refused/)
  await expect(station.$call('constructor')).rejects.toThrow(/not found/)
  await expect(station.pauseReplay(true)).rejects.toThrow('Nothing is running.')

  const other = await connect(url)
  other.socket.on('error', () => {}).send(Buffer.alloc(MAX_MESSAGE_BYTES + 1))
  expect((await once(other.socket, 'close'))[0]).toBe(1009)
  expect(await station.listArchive()).toEqual([])
})

test('a port that is taken is named', async () => {
  const { port } = new URL((await serve()).url)
  expect(await hrd(['serve', '--port', port])).toMatchObject({ status: 2, stderr: expect.stringMatching(/is taken/) })
})

test.skipIf(process.platform !== 'linux').each([
  [{ DISPLAY: '', WAYLAND_DISPLAY: '' }, /no display/],
  [{ DISPLAY: ':none', ELECTRON_OVERRIDE_DIST_PATH: '/nowhere' }, /no Electron binary/],
])('hrd by itself says why there is no window, and serves the console: %j', async (env, reason) => {
  const { child, output, ended } = startHrd([], { ...env, PATH: '', ELECTRON_SKIP_BINARY_DOWNLOAD: '1' })
  await until(() => output.stdout.includes('\n'))
  expect((await fetch(output.stdout.trim())).status).toBe(200)
  child.kill('SIGINT')
  expect(await ended).toMatchObject({ status: 0, stderr: expect.stringMatching(reason) })
})

test.skipIf(process.platform !== 'linux')(
  'hrd by itself starts Electron on the package where there is one',
  async () => {
    const dist = scratch()
    writeFileSync(join(dist, 'electron'), '#!/bin/sh\necho "window of $1 $ELECTRON_RUN_AS_NODE"\n', { mode: 0o755 })
    const { status, stdout } = await hrd([], {
      DISPLAY: ':none',
      ELECTRON_OVERRIDE_DIST_PATH: dist,
      ELECTRON_RUN_AS_NODE: '1',
    })
    expect([status, stdout]).toEqual([0, `window of ${join(import.meta.dirname, '../..')} \n`])
  },
)

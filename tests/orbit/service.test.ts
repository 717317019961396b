import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { Downloader } from '../../src/main/station/orbits/download'
import { PlannerThread } from '../../src/main/station/orbits/planner-thread'
import { OrbitService } from '../../src/main/station/orbits/service'
import { storedOrbitsAt } from '../../src/main/station/orbits/store'
import { scratch } from '../support/hrd'
import { DAY, elements, EPOCH_MS, fleet, HOUR, OEM, OMM, ommRecord, SETTINGS, statesOf, tle } from '../support/orbits'

const cleanups = []
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup()
})

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 })
const tles = (sets) => Buffer.from(sets.map((set) => tle(set)).join(''))
const ONE_DAY = { fromMs: EPOCH_MS, hours: 24, sampleRateHz: null }
const withSources = (changes) => ({ ...SETTINGS, orbitSources: { ...SETTINGS.orbitSources, ...changes } })

async function open(folder = join(scratch(), 'orbits'), settings = SETTINGS) {
  const changed = vi.fn()
  const service = await OrbitService.open(folder, settings, changed, 20)
  cleanups.push(() => service.close())
  return { service, folder, changed }
}

describe('the store', () => {
  it('keeps every set across restarts, once, with its source', async () => {
    const { service, folder, changed } = await open()
    expect(await service.passes(ONE_DAY)).toEqual([])
    expect((await service.importBytes('a.tle', tles(fleet()))).added).toHaveLength(3)
    expect(await service.importBytes('b.tle', tles([...fleet(), elements()]))).toMatchObject({
      added: [{ source: 'b.tle' }],
      alreadyKnown: 3,
    })
    await service.importBytes('c.oem', Buffer.from(OEM.kvn(statesOf(elements(), EPOCH_MS, 600))))
    await expect(service.importBytes('d', Buffer.from('?'))).rejects.toMatchObject({ name: 'InputError' })
    expect(changed).toHaveBeenCalledTimes(3)
    const passes = await service.passes(ONE_DAY)
    expect(new Set(passes.map((pass) => pass.basis.kind))).toEqual(new Set(['elements', 'ephemeris']))
    await service.close()

    const again = (await open(folder)).service
    expect(await again.passes(ONE_DAY)).toEqual(passes)
    expect(again.status().entries.map((entry) => entry.source)).toEqual(['c.oem', 'b.tle', 'a.tle', 'a.tle', 'a.tle'])
    for (const { id } of again.status().entries) await again.remove(id)
    expect(readdirSync(folder)).toEqual([])
  })

  it("gives a year-old recording the elements nearest its date, and today's only with a warning", async () => {
    const { service, folder } = await open()
    const thenMs = Date.now() - 365 * DAY
    await service.importBytes('today.tle', tles([elements({ epochMs: Date.now() })]))
    expect((await service.orbitAt(43013, thenMs)).warning).toMatch(/NOAA-20 .* 365 days/)
    await service.importBytes('then.tle', tles([-9, 2, 5].map((days) => elements({ epochMs: thenMs + days * DAY }))))
    const chosen = {
      entry: { source: 'then.tle' },
      basis: { ageDays: expect.closeTo(2) },
      warning: null,
      orbit: { sets: [{}] },
    }
    expect(await storedOrbitsAt(folder, thenMs)).toMatchObject([chosen])
    expect(service.status().satellites).toMatchObject([
      { entry: null },
      { entry: { source: 'today.tle' }, basis: { stale: false } },
      { entry: null },
    ])
  })

  it('reports damaged and newer files, leaves them as they are, and uses the rest', async () => {
    const { service, folder } = await open()
    await service.importBytes('a.tle', tles([elements()]))
    const [{ id }] = (await service.importBytes('c.oem', Buffer.from(OEM.kvn(statesOf(elements(), EPOCH_MS, 600)))))
      .added
    await service.close()
    truncateSync(join(folder, `${id}.states`), 100)
    const strangers = {
      'sets-1.json': '{"formatVersion":2}',
      'sets-2.json': '{"rec',
      'watched.json': '{"formatVersion":2}',
    }
    for (const [name, text] of Object.entries(strangers)) writeFileSync(join(folder, name), text)
    const watchFolder = scratch()
    writeFileSync(join(watchFolder, 'b.tle'), tles([fleet()[0]]))

    const again = (await open(folder, withSources({ watchFolder }))).service
    expect((await again.passes(ONE_DAY)).length).toBeGreaterThan(3)
    await until(() => expect(again.status().satellites[0].entry).not.toBeNull())
    await until(() =>
      expect(again.status().problems.join('\n')).toMatch(/format version 2.*\n.*not valid JSON.*\n.*c.oem is damaged/),
    )
    for (const [name, text] of Object.entries(strangers)) expect(readFileSync(join(folder, name), 'utf8')).toBe(text)

    await again.importBytes('c.oem', Buffer.from(OEM.kvn(statesOf(elements(), EPOCH_MS, 600))))
    expect((await again.passes(ONE_DAY)).some((pass) => pass.basis.kind === 'ephemeris')).toBe(true)
    expect(again.status().problems).toHaveLength(2)
  })

  it('starts another thread when one has died', async () => {
    const thread = new PlannerThread(scratch())
    cleanups.push(() => thread.close())
    await thread.planner.add('a.tle', tles(fleet()), 'import')
    await thread.running.worker.terminate()
    await until(async () => expect((await thread.planner.status()).entryCount).toBe(3))
  })
})

describe('a chosen pass', () => {
  it('is the pass of the list, with curves, and is still found after new elements shift it', async () => {
    const { service } = await open()
    await service.importBytes('a.tle', tles([elements()]))
    const passes = await service.passes(ONE_DAY)
    for (const pass of passes) {
      const detail = await service.detail(pass.id)
      expect(detail.pass).toEqual(pass)
      expect(Math.max(...detail.points.map((point) => point.elevationDeg))).toBeCloseTo(pass.maxElevationDeg, 1)
    }
    await service.importBytes('b.tle', tles([elements({ meanAnomalyDeg: elements().meanAnomalyDeg - 1 })]))
    expect((await service.detail(passes[0].id)).pass.tcaMs - passes[0].tcaMs).toBeCloseTo(17_000, -4)
    service.configure({ ...SETTINGS, mask: { minElevationDeg: passes[0].maxElevationDeg + 1, horizon: [] } })
    expect([await service.detail(passes[0].id), await service.detail('../x')]).toEqual([null, null])
  })
})

describe('the watched folder', () => {
  it('imports what is saved there, names what is broken, and does not bring back what was removed', async () => {
    const watchFolder = join(scratch(), 'FTS downloads')
    const settings = withSources({ watchFolder })
    const { service, folder } = await open(undefined, settings)
    await until(() => expect(service.status().problems).toEqual([expect.stringContaining('does not exist')]))
    mkdirSync(watchFolder)
    const save = (name, content) => writeFileSync(join(watchFolder, name), content)
    save('holiday.jpg', Buffer.from([0xff, 0xd8, 0, 1]))
    save('b.tle.part', tles([fleet()[2]]))
    save('a.tle', tles([elements()]).subarray(0, 100))
    await until(() => expect(service.status().problems).toEqual([expect.stringMatching(/^a.tle .*Line 2/)]))
    save('a.tle', tles([elements()]))
    await until(() =>
      expect(service.status()).toMatchObject({ entries: [{ origin: 'folder', source: 'a.tle' }], problems: [] }),
    )
    await service.remove(service.status().entries[0].id)
    await service.close()

    const again = (await open(folder, settings)).service
    save('z.txt', tles([fleet()[0]]))
    await until(() => expect(again.status().entries).toMatchObject([{ source: 'z.txt' }]))
  })
})

describe('downloads', () => {
  const GOOD = OMM.json(fleet().map(ommRecord))
  async function serve() {
    const site = { requests: 0, answer: (response) => response.end(GOOD) }
    const server = createServer((_, response) => (site.requests++, site.answer(response))).listen(0, '127.0.0.1')
    await once(server, 'listening')
    cleanups.push(() => void server.close().closeAllConnections())
    return Object.assign(site, {
      url: `http://127.0.0.1:${server.address().port}/gp?key=1`,
      close: () => once(server.close(), 'close'),
    })
  }

  async function downloading(timeoutMs = 60_000) {
    const site = await serve()
    const folder = scratch()
    const thread = new PlannerThread(folder)
    cleanups.push(() => thread.close())
    const clock = { ms: EPOCH_MS }
    const world = {
      take: (name, bytes) => thread.planner.add(name, bytes, 'download'),
      now: () => clock.ms,
      limits: { timeoutMs, bytes: 1e5 },
    }
    const start = () =>
      Downloader.open(join(folder, 'download.json'), { ...SETTINGS.orbitSources, download: true, url: site.url }, world)
    return { site, folder, clock, thread, start, downloader: await start() }
  }

  it('begin only when switched on', async () => {
    const site = await serve()
    const watchFolder = scratch()
    const { service } = await open(undefined, withSources({ url: site.url, watchFolder }))
    writeFileSync(join(watchFolder, 'a.tle'), tles([elements()]))
    await until(() => expect(service.status().entryCount).toBe(1))
    await expect(service.downloadNow()).rejects.toThrow('switched off')
    expect([site.requests, service.status().download.nextAttemptMs]).toEqual([0, null])
    service.configure(withSources({ url: site.url, download: true }))
    await until(() => expect(service.status().entryCount).toBe(4))
    expect(service.status().entries[0]).toMatchObject({ origin: 'download', source: site.url.split('?')[0] })
    expect(site.requests).toBe(1)
  })

  it.each([
    ['HTML', (response) => response.end('<html><body>Slow down</body></html>'), 'is a web page'],
    ['nothing', (response) => response.end(), 'is empty'],
    ['half a file', (response) => response.end(GOOD.slice(0, GOOD.length / 2)), 'ends in the middle'],
    [
      'a broken connection',
      (response) => response.writeHead(200, { 'content-length': 9999 }).write('[', () => response.destroy()),
      'failed',
    ],
    [
      'too much',
      (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(1e7))),
      'over the limit',
    ],
  ])('keep the last good elements and back off after %s', async (_, answer, problem) => {
    const { site, clock, thread, downloader } = await downloading()
    await downloader.tick()
    const before = (await thread.planner.status()).entries
    site.answer = answer
    clock.ms += 12 * HOUR
    await downloader.tick()
    const nextAttemptMs = clock.ms + 2 * HOUR
    expect(downloader.status).toEqual({
      lastSuccessMs: EPOCH_MS,
      failures: 1,
      nextAttemptMs,
      notBeforeMs: nextAttemptMs,
      halted: false,
      problem: expect.stringContaining(problem),
    })
    expect((await thread.planner.status()).entries).toEqual(before)
    expect(before).toHaveLength(3)
  })

  it('give up on a server that stalls', async () => {
    const { site, downloader } = await downloading(200)
    site.answer = (response) => response.write('[')
    await downloader.tick()
    expect(downloader.status.problem).toContain('took over 0.2 s')
  })

  it.each([
    [301, { location: '/elsewhere?key=1' }, /HTTP 301: .*moved to http:.*\/elsewhere\. Correct/, 2],
    [204, {}, /HTTP 204/, 2],
    [403, {}, /HTTP 403/, 2],
    [404, {}, /HTTP 404/, 2],
    [429, { 'retry-after': 5 * 3600 }, /HTTP 429/, 5],
    [503, {}, /HTTP 503/, 2],
  ])('halt at HTTP %i, over restarts too, until the operator asks', async (status, headers, problem, hours) => {
    const { site, clock, start, downloader } = await downloading()
    site.answer = (response) => response.writeHead(status, headers).end()
    await downloader.tick()
    expect(downloader.status).toMatchObject({
      halted: true,
      nextAttemptMs: null,
      problem: expect.stringMatching(problem),
    })
    clock.ms += hours * HOUR - 1
    await expect((await start()).download()).rejects.toThrow(problem)
    clock.ms += 30 * DAY
    const restarted = await start()
    expect([await restarted.tick(), site.requests]).toEqual([false, 1])
    site.answer = (response) => response.end(GOOD)
    await restarted.download()
    expect(restarted.status).toMatchObject({ halted: false, problem: null, nextAttemptMs: clock.ms + 12 * HOUR })
  })

  it('keep two hours apart: by hand, over a restart, a change of address and a clock that is set back', async () => {
    const { site, clock, start, downloader } = await downloading()
    await Promise.all([downloader.tick(), downloader.download()])
    const { sources } = downloader
    downloader.sources = { ...sources, url: (await serve()).url }
    await downloader.download()
    clock.ms += 2 * HOUR - 1
    const restarted = await start()
    await restarted.download()
    expect(restarted.status.notBeforeMs).toBe(clock.ms + 1)
    clock.ms -= DAY
    await restarted.download()
    expect(site.requests).toBe(1)
    clock.ms += 2 * HOUR
    await restarted.download()
    expect(site.requests).toBe(2)
  })

  it('count a request that the station did not live to see answered', async () => {
    const { site, clock, start, downloader } = await downloading()
    site.answer = () => {}
    void downloader.tick()
    await until(() => expect(site.requests).toBe(1))
    expect((await start()).status.nextAttemptMs).toBe(clock.ms + 2 * HOUR)
    await downloader.close()
  })

  it('stay halted after a refusal that release 1.0 recorded', async () => {
    const { site, folder, clock, start } = await downloading()
    const refusal = { failures: 1, banMs: 0, problem: 'The download from here failed: the answer was HTTP 404.' }
    const record = { formatVersion: 1, url: site.url, lastAttemptMs: clock.ms - DAY, lastSuccessMs: null, ...refusal }
    writeFileSync(join(folder, 'download.json'), JSON.stringify(record))
    expect((await start()).status).toMatchObject({ halted: true, problem: refusal.problem })
  })

  it('double the wait up to a day while there is no connection, and may be tried by hand at once', async () => {
    const { site, clock, start } = await downloading()
    await site.close()
    const waits = []
    for (let attempt = 0; attempt < 9; attempt++) {
      await (await start()).tick()
      const restarted = await start()
      expect([await restarted.tick(), restarted.status.notBeforeMs]).toEqual([false, null])
      waits.push((restarted.status.nextAttemptMs - clock.ms) / HOUR)
      clock.ms = restarted.status.nextAttemptMs
    }
    expect(waits).toEqual([0.25, 0.5, 1, 2, 4, 8, 16, 24, 24])
  })
})

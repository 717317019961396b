// Short here; HRD_SOAK=1 runs 100 kills and 200 starts and stops.
import { randomInt } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { hrd } from '../support/hrd'
import { CADU_BYTES, dataFrames, frameServer, homeWith, readJson, serve, sizeOf, until } from '../support/station'

const [KILLS, STARTS] = process.env.HRD_SOAK ? [100, 200] : [3, 16]
const FRAMES = dataFrames(6000)
const BURST_BYTES = 60 * CADU_BYTES

test(
  `killed ${KILLS} times at random, every pass opens, holds its frames and can be finished`,
  { timeout: 120_000 + KILLS * 20_000 },
  async () => {
    const server = await frameServer()
    const home = homeWith({ radio: server.radio })
    let running = await serve(home)
    for (let kill = 0; kill < KILLS; kill++) {
      const { station, view } = running
      const [killAfterMs, stopFirst] = [randomInt(2500), kill % 3 === 2]
      const context = `killed after ${killAfterMs} ms${stopFirst ? ' and a Stop' : ''}`
      const sent = []
      let alive = true
      const talking = (async () => {
        await station.startLive({})
        for (let at = 0; alive && at < FRAMES.length; at += BURST_BYTES) {
          await server.send(FRAMES.subarray(at, at + BURST_BYTES), () => alive)
          sent.push({ bytes: at + BURST_BYTES, atMs: Date.now() })
          void station.saveSettings({ stationName: `station ${kill} ${at}` })
          await sleep(30)
        }
      })()
      await Promise.race([sleep(killAfterMs), talking])
      if (stopFirst) await station.stop().then(() => sleep(randomInt(300)))
      alive = false
      const killedMs = Date.now()
      await running.quit('SIGKILL')
      talking.catch(() => {})

      running = await serve(home)
      expect(
        readdirSync(home).filter((name) => name.includes('unreadable')),
        context,
      ).toEqual([])
      const [entry] = await running.station.listArchive()
      // Killed before the pass had begun.
      if (!entry && !view.run) continue
      const { folder, report } = await running.station.openPass(entry.id)
      if (!(stopFirst && report.finished)) {
        expect(entry, context).toMatchObject({ outcome: 'interrupted', state: 'unfinished' })
        await until(() => running.view.state.notices.some((text) => text.includes('interrupted pass')))
      }
      // Whatever the console was told of must be there. That it is there within a second depends on the machine's load.
      const toldBytes = (view.telemetry?.chain?.totals.frames.good ?? 0) * CADU_BYTES
      const dueBytes =
        process.env.HRD_SOAK && !stopFirst ? (sent.findLast(({ atMs }) => atMs < killedMs - 1000)?.bytes ?? 0) : 0
      expect(sizeOf(folder, 'frames.cadu'), context).toBeGreaterThanOrEqual(Math.max(toldBytes, dueBytes - CADU_BYTES))

      if (kill % 2 === 0) await running.station.finishPass(entry.id)
      else expect([0, 3], context).toContain((await hrd(['finish', folder])).status)
      const bytes = sizeOf(folder, 'frames.cadu')
      expect(readJson(folder, 'report.json'), context).toMatchObject({
        finished: true,
        frames: { good: bytes / CADU_BYTES },
      })
      if (bytes > 0)
        expect(readFileSync(join(folder, 'frames.cadu')).equals(FRAMES.subarray(0, bytes)), context).toBe(true)
      await running.station.deletePass(entry.id)
    }
  },
)

test.skipIf(process.platform !== 'linux')(
  `${STARTS} starts and stops leak no threads, handles or memory`,
  { timeout: 120_000 + STARTS * 10_000 },
  async () => {
    const { home, child, station, view, start, ended } = await serve(homeWith({ radio: { source: 'demo' } }))
    const path = join(home, 'recordings/frames.cadu')
    writeFileSync(path, FRAMES)
    const kinds = [['startDemo'], ['watch'], ['startReplay', { path, speed: 'true' }], ['startLive', { prbs: true }]]
    const uses = []
    await station.listDevices()
    for (let run = 0; run < STARTS; run++) {
      const { passId } = await start(...kinds[run % kinds.length])
      if (run % 8 < 4) await until(() => view.telemetry.chain)
      await station.stop()
      expect((await ended()).phase).toBe('ended')
      if (passId) await station.deletePass(passId)
      const status = readFileSync(`/proc/${child.pid}/status`, 'utf8')
      const field = (name) => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)[1])
      uses.push({
        threads: field('Threads'),
        handles: readdirSync(`/proc/${child.pid}/fd`).length,
        megabytes: field('VmRSS') / 1024,
      })
    }
    // The least of a stretch: a helper may be on its way out, and the collector runs when it likes.
    const least = (stretch, name) => Math.min(...stretch.map((use) => use[name]))
    const [early, late] = [uses.slice(STARTS / 4, STARTS / 2), uses.slice(-STARTS / 4)]
    const growth = (name) => least(late, name) - least(early, name)
    if (process.env.HRD_SOAK)
      console.table(
        ['threads', 'handles', 'megabytes'].map((name) => ({
          name,
          early: least(early, name),
          late: least(late, name),
        })),
      )
    expect([growth('threads'), growth('handles')]).toEqual([0, 0])
    expect(growth('megabytes')).toBeLessThan(100)
  },
)

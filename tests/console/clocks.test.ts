import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { hrd } from '../support/hrd'
import { fleet, PLACE, tle } from '../support/orbits'
import { connect, readJson, until } from '../support/station'
import { button, chooseFile, eventually, inspect, lacksChromium, open, panel, start } from './support'

const timesIn = (text) => text.match(/\b\d\d:\d\d:\d\d\b/g) ?? []

describe.skipIf(lacksChromium())('what a person reads', () => {
  test('the schedule gives each rise to the same second as hrd passes', async () => {
    const { page, home } = await start({ settings: { welcomed: true, location: PLACE } })
    await open(page, 'Schedule')
    const sets = fleet({ epochMs: Date.now() }).map((set) => tle(set))
    await chooseFile(page, button(page, 'Import orbit files'), 'weather.tle', sets.join(''))
    await page.getByLabel('7 days').check()
    await eventually(() => page.getByRole('row').count()).toBeGreaterThan(40)
    const shown = timesIn(await page.getByRole('table').first().innerText())
    const { stdout } = await hrd(['passes', '--hours', 144], { HRD_HOME: home })
    // The first may be under way, and set meanwhile.
    const rises = stdout
      .split('\n')
      .filter((line) => line.startsWith('NOAA'))
      .slice(1)
      .map((line) => timesIn(line)[0])
    expect(rises.length).toBeGreaterThan(30)
    expect(shown).toEqual(expect.arrayContaining(rises))
  })

  test("the demo's log keeps the time of its charts, and the running pass is nowhere called interrupted", async () => {
    const { page, home, station: server } = await start({ settings: { welcomed: true } })
    const { station, view, start: begin } = await connect(server.url)
    const { passId } = await begin('startDemo')
    await until(() => view.history.length > 0)
    await panel(page, 'Events')
      .getByText(/Carrier locked/)
      .waitFor()
    const locked = await panel(page, 'Events')
      .getByRole('listitem')
      .filter({ hasText: 'Carrier locked' })
      .last()
      .innerText()
    const { timeMs } = await until(() => view.history.find(({ locks }) => locks.carrier))
    expect(timesIn(locked)).toEqual([new Date(timeMs).toISOString().slice(11, 19)])
    await inspect(page, 'pass-demo-clock')

    const stored = readJson(join(home, 'passes', passId), 'report.json')
    expect(stored.outcome).toBe('interrupted')
    const texts = [(await station.openPass(passId)).report.summary, (await station.exportPassReport(passId)).text]
    for (const text of [stored.summary, ...texts]) {
      expect(text).toMatch(/in progress/)
      expect(text).not.toMatch(/interrupted/i)
    }
  })
})

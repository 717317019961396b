import { describe, expect, test } from 'vitest'
import { elements, fleet, PLACE, tle } from '../support/orbits'
import { readJson } from '../support/station'
import { button, chooseFile, eventually, inspect, lacksChromium, open, start, unreachedByKeyboard } from './support'

const stored = (home) => readJson(home, 'settings.json')
const section = (page, name) => page.getByRole('navigation', { name: 'Settings' }).getByRole('link', { name }).click()

async function enter(page, label, text) {
  await page.getByLabel(label).fill(text)
  await page.keyboard.press('Enter')
}

describe.skipIf(lacksChromium())('setting up a station', () => {
  test('JPSS-4 gets its name and number on launch day, and another spacecraft is added', async () => {
    const name = '<b>Pathfinder</b> of a very long name'
    const { page, home } = await start({ settings: { welcomed: true, location: PLACE } })
    await open(page, 'Station')
    await section(page, 'Spacecraft')
    await button(page, 'Edit JPSS-4').click()
    await page.getByLabel('Name', { exact: true }).fill('NOAA-22')
    await enter(page, 'Catalogue number', '54234')
    await page.getByText('Number 54234 belongs to NOAA-21.').waitFor()
    await inspect(page, 'station-spacecraft-dialog')
    await enter(page, 'Catalogue number', '70001')
    await page.getByRole('row', { name: /NOAA-22 179 70001 jpss2.* j04/ }).waitFor()

    await button(page, 'Add a spacecraft').click()
    await button(page, 'Save').click()
    await page.getByText('This cannot be empty.').waitFor()
    await page.getByLabel('Name', { exact: true }).fill(name)
    await page.getByLabel('Catalogue number').fill('70002')
    await enter(page, 'Spacecraft id', '256')
    await page.getByText('It can be at most 255.').waitFor()
    await enter(page, 'Spacecraft id', '42')
    await button(page, `Remove ${name}`).waitFor()
    await inspect(page, 'station-spacecraft')
    expect(stored(home).spacecraft.map(({ spacecraftId }) => spacecraftId)).toEqual([179, 42])

    await open(page, 'Schedule')
    const added = [70001, 70002].map((noradId, at) =>
      elements({ noradId, epochMs: Date.now(), meanAnomalyDeg: 50 + 250 * at }),
    )
    const text = [...fleet({ epochMs: Date.now() }), ...added].map((set) => tle(set)).join('')
    await chooseFile(page, button(page, 'Import orbit files'), 'weather.tle', text)
    await button(page, 'Dismiss').click()
    await button(page, name).first().waitFor()
    await button(page, 'NOAA-22').first().click()
    await page.getByText(/NOAA-22 at 20 Msps needs [\d.]+ dB more; your margin is/).waitFor()
    await inspect(page, 'schedule-fleet')
    await button(page, 'Check list').click()
    await page
      .getByRole('dialog')
      .getByText(/NOAA-22 at 20 Msps needs/)
      .waitFor()
    await inspect(page, 'check-list-narrow')
  })

  test('the first start leads through location and orbit files to the schedule, and only once', async () => {
    const { page, home } = await start()
    await inspect(page, 'welcome')
    expect(await unreachedByKeyboard(page)).toEqual([])
    for (const view of ['Schedule', 'Archive']) {
      await open(page, view)
      await page.getByText(view === 'Schedule' ? 'Where is the dish' : 'No passes yet').waitFor()
      await inspect(page, `${view.toLowerCase()}-empty`)
    }
    await open(page, 'Pass')

    await page.getByLabel('Latitude').fill('43,07 E')
    await page.getByText('it takes N or S, not E').waitFor()
    await enter(page, 'Latitude', '43,07')
    await enter(page, 'Longitude', `89° 24.6' W`)
    await page.getByText('43.0700° N, 89.4100° W').waitFor()
    expect(await button(page, 'See the passes').isDisabled()).toBe(true)

    await chooseFile(page, button(page, 'Import orbit files'), 'gp.txt', '<html>Too many requests</html>')
    await page
      .getByLabel('Messages')
      .getByText(/gp\.txt/)
      .waitFor()
    await chooseFile(
      page,
      button(page, 'Import orbit files'),
      'weather.tle',
      fleet({ epochMs: Date.now() })
        .map((set) => tle(set))
        .join(''),
    )
    await eventually(() => page.getByLabel('Messages').innerText()).toMatch(/^Imported .* weather\.tle\.$/)
    const [message, onward] = await Promise.all(
      [page.getByLabel('Messages'), button(page, 'See the passes')].map((part) => part.boundingBox()),
    )
    expect(message.x + message.width).toBeLessThan(onward.x)
    await button(page, 'See the passes').click()
    await page
      .getByRole('row', { name: /NOAA-21/ })
      .first()
      .waitFor()
    expect(stored(home)).toMatchObject({
      welcomed: true,
      location: { latDeg: 43.07, lonDeg: expect.closeTo(-89.41, 6) },
    })

    await page.reload()
    await open(page, 'Pass')
    await page.getByText('Standing by').waitFor()
    await page.getByRole('img', { name: 'Doppler against time' }).waitFor()
    await inspect(page, 'pass-idle')
    await open(page, 'Station')
    await inspect(page, 'station-site')
    await section(page, 'Orbits')
    await inspect(page, 'station-orbits')
  })

  test('values are checked as they are typed, and only good ones outlive a restart', async () => {
    const first = await start({ settings: { welcomed: true } })
    let { page } = first
    await inspect(page, 'pass-empty')
    await open(page, 'Station')
    await chooseFile(page, button(page, 'Import a profile'), 'trees.csv', '0;2,5\n90;20\n180;8\n')
    await page.getByText('Horizon profile: 3 points').waitFor()

    await section(page, 'Dish and converter')
    await enter(page, 'Diameter', '1,8')
    await enter(page, 'Oscillator', '9000')
    await page.getByText('The radio is tuned to 1188 MHz. The converter mirrors').waitFor()
    await page.getByLabel('Efficiency').fill('140')
    await page.getByText('It can be at most 100%.').waitFor()
    await page.keyboard.press('Enter')
    await inspect(page, 'station-dish', { light: true })

    await section(page, 'Radio')
    await page.getByText(/NOAA-21 at 20 Msps needs [\d.]+ dB more/).waitFor()
    await enter(page, 'Source', 'tcp://127.0.0.1')
    await page.getByText(/^A source is/).waitFor()
    await button(page, 'Look again').waitFor()
    await inspect(page, 'station-radio')
    await section(page, 'Rotator')
    await page.getByLabel('Park after each pass').uncheck()
    await eventually(() => stored(first.home).rotator.parkAfterPass).toBe(false)
    expect(await unreachedByKeyboard(page)).toEqual([])
    await inspect(page, 'station-rotator')
    await section(page, 'Folders')
    await inspect(page, 'station-folders')

    await first.station.stop()
    await page.getByRole('alert').getByText('The station does not answer').waitFor()
    expect(await page.locator('.page').evaluate((view) => getComputedStyle(view).filter)).toBe('grayscale(1)')
    await first.close()
    // The page was right to complain of a socket that would not open.
    first.faults.splice(0, Infinity, ...first.faults.filter((fault) => !fault.includes('WebSocket')))

    page = (await start({ home: first.home })).page
    await open(page, 'Station')
    await section(page, 'Dish and converter')
    const shown = await Promise.all(
      ['Diameter', 'Efficiency', 'Oscillator'].map((label) => page.getByLabel(label).inputValue()),
    )
    expect(shown).toEqual(['1.8', '55', '9000'])
    expect(stored(first.home)).toMatchObject({ radio: { source: 'hackrf' }, converter: { oscillatorHz: 9e9 } })
  })

  test('the page runs no script and loads nothing but its own', async () => {
    const { page, faults } = await start()
    const breaches = await page.evaluate(async () => {
      const seen = []
      const both = new Promise((resolve) =>
        addEventListener(
          'securitypolicyviolation',
          (event) => seen.push(event.effectiveDirective) === 2 && resolve(seen),
        ),
      )
      document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }))
      document.body.append(Object.assign(document.createElement('style'), { textContent: 'body { display: none }' }))
      return (await both).sort()
    })
    expect(breaches).toEqual(['script-src-elem', 'style-src-elem'])
    expect(await page.evaluate(() => window.ran)).toBeUndefined()
    await eventually(() => faults.length).toBe(2)
    faults.length = 0
    const origins = await page.evaluate(() =>
      performance.getEntriesByType('resource').map(({ name }) => new URL(name).origin),
    )
    expect(new Set(origins)).toEqual(new Set([new URL(page.url()).origin]))
  })
})

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { REHEARSAL_SITE } from '../../src/main/commissioning/rehearsal'
import { sunInSky } from '../../src/main/orbit/sun'
import { near } from '../support/near'
import { readJson } from '../support/station'
import { button, eventually, figureIn, inspect, lacksChromium, open, panel, start } from './support'

const gOverTIn = async (page) => Number(/G\/T\s+([\d.]+) ±/.exec(await panel(page, 'Result').innerText())?.[1])
const section = (page, name) =>
  page.getByRole('navigation', { name: 'Commissioning' }).getByRole('link', { name }).click()

describe.skipIf(lacksChromium())('commissioning', () => {
  test('is rehearsed with the rotator and by hand, and leaves the real station alone', async () => {
    const { page, home } = await start({ settings: { welcomed: true } })
    await open(page, 'Commissioning')
    await button(page, 'Find the Sun').click()
    await page.getByText(/shiny dish focuses sunlight/).waitFor()
    await inspect(page, 'commissioning-warning')
    await button(page, 'My dish is not shiny: start').click()
    await page.getByText(/no location yet/).waitFor()
    await page.getByLabel('Flux at 4995 MHz').fill('213')
    await page.getByText('Give both, or neither.').waitFor()
    await inspect(page, 'commissioning-start')
    await page.getByLabel('Flux at 8800 MHz').fill('293')
    await button(page, 'Rehearse').click()
    await page.getByRole('img', { name: 'Scan in azimuth' }).waitFor()
    await inspect(page, 'commissioning-scanning')
    await eventually(() => gOverTIn(page)).toEqual(near(20.5, 0.3))
    await button(page, 'Adopt').click()
    await page.getByText(/Adopted for the simulated station only/).waitFor()
    await inspect(page, 'commissioning-result')

    await section(page, 'Turn by hand')
    await button(page, 'Rehearse').click()
    const turn = async (step, direction, times = 1) => {
      await page.getByRole('radio', { name: step, exact: true }).check()
      await button(page, `Turn ${direction}`).click({ clickCount: times })
    }
    await button(page, 'Off the Sun').click()
    await page.getByText(/^Off −/).waitFor()
    // At this hour the simulated mount has the Sun 2° to the right and 2.2° lower, and the Sun moves on meanwhile.
    await turn('1°', 'right', 2)
    await turn('1°', 'down', 2)
    const text = await page.locator('main').innerText()
    const [, ...angles] = /azimuth\s+([\d.]+)°.*elevation\s+([\d.]+)°/s.exec(text).map(Number)
    const first = sunInSky(REHEARSAL_SITE.location, Date.UTC(2026, 2, 20, 15))
    await turn('0.1°', 'right', Math.max(1, Math.round(10 * (angles[0] - first.azimuthDeg))))
    await turn('0.1°', 'down', 2 + Math.round(10 * (first.elevationDeg - angles[1])))
    await eventually(() => figureIn(page.locator('.level .digits'))).toBeGreaterThan(10)
    await button(page, 'On the Sun').click()
    await eventually(() => gOverTIn(page)).toEqual(near(20, 1))
    await button(page, 'Tone').click()
    await inspect(page, 'commissioning-by-hand')
    await button(page, 'Stop the meter').click()

    await section(page, 'Measurements')
    const rows = panel(page, 'Measurements').getByRole('radio')
    await eventually(() => rows.count()).toBe(2)
    await inspect(page, 'commissioning-history')
    await button(page, 'Delete').first().click()
    await button(page.getByRole('dialog'), 'Delete').click()
    await eventually(() => rows.count()).toBe(1)
    expect(existsSync(join(home, 'sun-measurements.json'))).toBe(false)
    expect(readJson(home, 'settings.json').dish?.gOverTDbK ?? null).toBeNull()
  })
})

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { near } from '../support/near'
import { readJson } from '../support/station'
import { button, eventually, inspect, lacksChromium, open, panel, start } from './support'

describe.skipIf(lacksChromium())('the pointing model', () => {
  test('is learned in a rehearsal from the Sun and from a pass, and leaves the real station alone', async () => {
    const { page, home } = await start({ settings: { welcomed: true } })
    const section = (name) =>
      page.getByRole('navigation', { name: 'Commissioning' }).getByRole('link', { name }).click()
    const trial = panel(page, 'Try a pass')
    async function percentOfFrames() {
      await button(trial, 'Fly a simulated pass').click()
      await eventually(() => button(trial, 'Fly a simulated pass').isEnabled()).toBe(true)
      return parseFloat(await trial.getByRole('status').innerText())
    }
    await open(page, 'Commissioning')
    await button(page, 'Rehearse').click()
    await button(page, 'Adopt').waitFor()

    await section('Pointing model')
    await page.getByText(/tilt is still unknown/).waitFor()
    expect(await percentOfFrames()).toBeLessThan(50)
    await inspect(page, 'pointing-first')

    await trial.getByText('Peak on the signal').click()
    await trial.getByText('The satellite is 3 s late').click()
    expect(await percentOfFrames()).toBeGreaterThan(85)
    await trial.getByText(/search found the signal.*satellite (2\.[5-9]|3\.[0-5]) ± [\d.]+ s late/).waitFor()
    await button(page, 'Steer by this model').click()
    await button(page, 'The dish is steered by it').waitFor()
    const inForce = page.getByRole('row', { name: 'Tilt to the east' }).getByRole('cell').last()
    expect(parseFloat(await inForce.innerText())).toEqual(near(0.87, 0.15))
    await inspect(page, 'pointing-learned')

    await trial.getByText('Peak on the signal').click()
    await trial.getByText('The satellite is 3 s late').click()
    expect(await percentOfFrames()).toBeGreaterThan(99)

    await page.getByRole('radio', { name: 'This station' }).check()
    await page.getByText('No observations yet').waitFor()
    await inspect(page, 'pointing-empty')
    expect(existsSync(join(home, 'pointing.json'))).toBe(false)

    await open(page, 'Station')
    await page.getByRole('link', { name: 'Rotator', exact: true }).last().click()
    await page.getByText('Peak on the signal').click()
    await eventually(() => readJson(home, 'settings.json').rotator).toMatchObject({ peaking: true, tiltEastDeg: 0 })
    await inspect(page, 'pointing-settings')
  })
})

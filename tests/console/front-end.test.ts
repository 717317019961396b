import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { scratch } from '../support/hrd'
import { simulate } from '../support/station'
import { button, downloaded, ended, inspect, lacksChromium, paintOn, panel, start } from './support'

const NAME = 'pass_1212MHz_25Msps.cs8'
const FAULTS = [
  ...['--esn0', 6, '--level', 0.12, '--offset', -2e6, '--filter-edge', 9e6, '--filter-at', -2e6, '--echo', -14],
  ...['--interferer', -3, '--interferer-at', 2e6, '--pulses', 20, '--comb', -15, '--comb-spacing', 2.5e6],
]

describe.skipIf(lacksChromium())('the front end', () => {
  test('is shown for a replay, in the archive and in the saved report', async () => {
    const home = scratch()
    mkdirSync(join(home, 'recordings'))
    await simulate(join(home, 'recordings', NAME), '--seconds', 0.6, ...FAULTS)
    const { page } = await start({ home, settings: { welcomed: true } })
    await button(page, 'Replay').click()
    const dialog = page.getByRole('dialog')
    await dialog.getByRole('button', { name: NAME }).click()
    await button(dialog, 'Replay').click()
    await ended(page)
    await panel(page, 'Doppler').getByText('from −2.0 MHz').waitFor()

    const listed = /In-band interferer.*121[34]\.\d\d MHz.*Pulses.*blanked.*Comb.*every 2\.5 MHz/s
    await page.getByRole('button', { name: /^Front end · \d\.\d dB · 3 interferers$/ }).click()
    expect(await panel(dialog, 'Costs').innerText()).toMatch(listed)
    const gain = dialog.getByRole('img', { name: 'Passband gain against frequency' }).locator('canvas')
    expect((await paintOn(gain)).colours).toBeGreaterThan(10)
    await inspect(page, 'front-end')
    await page.keyboard.press('Escape')

    await button(page, 'Open in Archive').click()
    await page.getByRole('radio', { name: 'Front end' }).check()
    expect(await panel(page, 'Costs').innerText()).toMatch(listed)
    await inspect(page, 'archive-front-end')
    const { text } = await downloaded(page, button(page, 'Save report'))
    expect(text).toMatch(listed)
    expect(text).toMatch(/Passband gain \(dB\) against frequency.*Ideal.*Group delay/s)
  })
})

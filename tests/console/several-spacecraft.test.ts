import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { cadusOf, simulatedFrames } from '../products/support'
import { hrd, scratch } from '../support/hrd'
import { button, downloaded, inspect, lacksChromium, open, panel, start } from './support'

describe.skipIf(lacksChromium())('a pass of two spacecraft', () => {
  test('names both in the archive, and shows the counts and pictures of each', async () => {
    const home = scratch()
    const folder = join(home, 'passes', 'two')
    const frames = [simulatedFrames(2.5, SPACECRAFT[1]), simulatedFrames(2, SPACECRAFT[0])]
    mkdirSync(folder, { recursive: true })
    writeFileSync(join(folder, 'frames.cadu'), cadusOf(frames.flat()))
    await hrd(['finish', folder])
    const { page } = await start({ home, settings: { welcomed: true } })
    await open(page, 'Archive')
    await page
      .getByRole('row', { name: /NOAA-20 \+ Suomi NPP/ })
      .getByRole('link')
      .click()

    const goodFrames = (sent) => new RegExp(`Good frames\\s+${sent.length.toLocaleString('en-US')}\\b`)
    await page.getByRole('radio', { name: 'NOAA-20' }).waitFor()
    expect(await panel(page, 'Outcome').innerText()).toMatch(goodFrames(frames[0]))
    await page.getByRole('radio', { name: 'Suomi NPP' }).check()
    expect(await panel(page, 'Outcome').innerText()).toMatch(goodFrames(frames[1]))
    const picture = panel(page, 'Pictures').locator('img')
    await picture.waitFor()
    expect(await picture.getAttribute('src')).toContain('/spacecraft/157/images/')
    await inspect(page, 'archive-two-spacecraft')
    expect((await downloaded(page, button(page, 'Save report'))).text).toMatch(/Also received: Suomi NPP.*<img/s)
  })
})

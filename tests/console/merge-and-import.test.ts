import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { scratch } from '../support/hrd'
import { ROOT } from '../support/needs'
import { elements, statesOf, stkEphemeris } from '../support/orbits'
import { button, downloaded, drop, eventually, inspect, lacksChromium, open, panel, start } from './support'

describe.skipIf(lacksChromium())('the console', () => {
  test('merges the passes that are ticked, and asks what a dropped file leaves open', async () => {
    const home = scratch()
    const whole = join(ROOT, 'tests/fixtures/station-1.0/passes/2026-12-21T124500Z_NOAA-20')
    const frames = readFileSync(join(whole, 'frames.cadu'))
    const kept = { north: frames.subarray(0, 15 * 1024), south: frames.subarray(10 * 1024), later: Buffer.alloc(0) }
    for (const [name, cadus] of Object.entries({ ...kept, empty: kept.later })) {
      cpSync(whole, join(home, 'passes', name), { recursive: true })
      writeFileSync(join(home, 'passes', name, 'frames.cadu'), cadus)
    }
    const { page } = await start({ home, settings: { welcomed: true } })
    const tick = (name) => page.getByRole('checkbox', { name: `Merge ${name}` })
    const dialog = page.getByRole('dialog')
    await open(page, 'Archive')
    for (const name of ['later', 'empty']) await tick(name).check()
    await button(page, 'Merge 2 passes').click()
    await button(dialog, 'Merge').click()
    expect(await dialog.getByRole('alert').innerText()).toContain('nothing to merge')
    await inspect(page, 'archive-merge-refused')
    await button(dialog, 'Cancel').click()

    for (const name of ['later', 'empty', 'north', 'south']) await tick(name).click()
    await inspect(page, 'archive-ticked')
    await button(page, 'Merge 2 passes').click()
    await button(dialog, 'Merge').click()
    expect(await panel(page, 'Receptions').innerText()).toMatch(/north.*\s15\s+10\s+south.*\s14\s+9\b/s)
    expect(await panel(page, 'Outcome').innerText()).toContain('Decoded 24 frames from NOAA-20')
    await inspect(page, 'archive-merged')
    expect((await downloaded(page, button(page, 'Save report'))).text).toMatch(/Merged from.*north.*>15<.*>10<.*south/s)
    await button(page, 'All passes').click()
    await page.getByRole('row', { name: /Merged/ }).waitFor()
    expect(await page.getByRole('checkbox').count()).toBe(5)

    await drop(page, {
      'Satellite1.e.gz': gzipSync(stkEphemeris(statesOf(elements(), elements().epochMs, 6))),
      'frames.gz': gzipSync(frames),
      'roof.csv': ',horizon_azimuth,horizon_elevation\n0,0,2\n1,120,7\n2,240,3',
    })
    await button(dialog, 'NOAA-21').waitFor()
    await page.getByText('A browser cannot hand over frames.gz').waitFor()
    await inspect(page, 'import-which-satellite')
    await button(dialog, 'NOAA-21').click()
    await page.getByText('Imported orbit data for NOAA-21 from Satellite1.e').waitFor()
    await button(dialog, 'Use it').click()
    await eventually(() => JSON.parse(readFileSync(join(home, 'settings.json'))).mask?.horizon?.[1]).toEqual({
      azimuthDeg: 120,
      elevationDeg: 7,
    })
  })
})

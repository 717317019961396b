import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { describe, expect, onTestFinished, test } from 'vitest'
import { lacksStandIns } from '../sources/load-stand-ins'
import { benchTop, standInEnvironment } from '../sources/stand-ins'
import { scratch } from '../support/hrd'
import { lacksTool } from '../support/needs'
import { frameServer, readJson } from '../support/station'
import { button, eventually, inspect, lacksChromium, open, panel, start } from './support'

describe.skipIf(lacksChromium() || lacksStandIns())('a radio', () => {
  test('is watched, and its gain is set by hand and with one press', async () => {
    const { page, home } = await start({
      settings: { welcomed: true, converter: { oscillatorHz: 9e9 } },
      env: standInEnvironment(benchTop(scratch())),
    })
    await page.getByRole('link', { name: /^Radio/ }).click()
    expect(await page.getByRole('slider', { name: 'AMP' }).inputValue()).toBe('0')
    await open(page, 'Pass')
    await button(page, 'Watch').click()
    await button(page, 'Gain').click()
    const gain = page.getByRole('group', { name: 'Gain' })
    for (const stage of ['LNA', 'VGA']) {
      await gain.getByRole('slider', { name: stage }).fill('0')
      await eventually(() => readJson(home, 'settings.json').radio?.gains[stage]).toBe(0)
    }
    await gain.getByText('Too low').waitFor()
    await inspect(page, 'pass-gain')
    await gain.getByRole('button', { name: /^Set for/ }).click()
    await gain.getByText('Good').waitFor()
    await eventually(async () => Number(await gain.getByRole('slider', { name: 'VGA' }).inputValue())).toBeGreaterThan(
      0,
    )
    expect(await panel(page, 'Spectrum').innerText()).toMatch(/20 Msps · sky frequency.*7810/s)
    await page.keyboard.press('Escape')
    await button(page, 'Stop').click()
    await page.getByText('Standing by').waitFor()
  })

  test('is tested, and a test gives way to a run', async () => {
    const top = benchTop(scratch(), { driver: 'lime', gaps: '1000000 2000000' })
    const { page } = await start({
      settings: {
        welcomed: true,
        radio: { source: 'soapy:driver=lime,bufferLength=8000000', sampleRateHz: 15e6 },
        converter: { oscillatorHz: 9e9 },
      },
      env: standInEnvironment(top),
    })
    const openRadio = () =>
      page
        .getByRole('link', { name: /^Radio/ })
        .first()
        .click()
    await openRadio()
    await page.getByRole('listitem').filter({ hasText: 'Stand-in lime' }).getByText('Chosen').waitFor()
    await button(page, 'Test for NOAA-21').click()
    await page.getByText(/set to 15 Msps; receiving NOAA-21 takes at least 20/).waitFor()
    await button(page, 'Test for NOAA-20 and Suomi NPP').click()
    await panel(page, 'Radio test')
      .getByText(/does not hold 15 Msps.*were lost on the way/)
      .waitFor({ timeout: 90_000 })
    await inspect(page, 'station-radio-test')

    await button(page, 'Test for NOAA-20 and Suomi NPP').click()
    await eventually(() => top.log('start').length).toBe(2)
    await open(page, 'Pass')
    await button(page, 'Watch').click()
    await eventually(() => top.log('start').length).toBe(3)
    await openRadio()
    await button(page, 'Test for NOAA-20 and Suomi NPP').click()
    await page.getByText('The radio is in use.').waitFor()
  })
})

describe.skipIf(lacksChromium() || lacksTool('rotctld'))('a rotator', () => {
  test('is moved by hand, and stopped from the Pass view', async () => {
    const { port, close } = await frameServer()
    close()
    const rotctld = spawn('rotctld', ['-m', '1', '-T', '127.0.0.1', '-t', String(port)], { stdio: 'ignore' })
    onTestFinished(() => Promise.all([once(rotctld, 'exit'), rotctld.kill('SIGKILL')]))
    const { page } = await start({ settings: { welcomed: true, rotator: { port } } })
    await page.getByRole('link', { name: /^Rotator.*Off/ }).click()
    await page.getByLabel('Use a rotator').check()
    const byHand = panel(page, 'Move by hand')
    await byHand.getByLabel('Azimuth').fill('400')
    await byHand.getByText('It can be at most 360°.').waitFor()
    await byHand.getByLabel('Azimuth').fill('6')
    await byHand.getByLabel('Elevation').fill('3,5')
    await button(page, 'Move there').click()
    await eventually(() => byHand.innerText()).toMatch(/Position\s+az 6\.0°, el 3\.5°/)
    await inspect(page, 'station-rotator-moved')
    await page.getByLabel('Highest elevation').fill('180')
    await page.getByLabel('Highest elevation').blur()
    await byHand.getByText('rotctld refuses anything beyond 90°').waitFor()
    await page.getByLabel('Highest azimuth').fill('300')
    await page.getByLabel('Highest azimuth').blur()
    await eventually(() => byHand.innerText()).toMatch(/Range\s+az \S180° to 300°/)
    await page.getByLabel('Lowest azimuth').fill('310')
    await page.getByText('The lowest azimuth must be below the highest.').waitFor()
    await page.getByLabel('Least interval').scrollIntoViewIfNeeded()
    await inspect(page, 'station-rotator-limits')
    await page.getByLabel('Lowest azimuth').fill('')

    await open(page, 'Pass')
    await button(page, 'Stop the rotator').click()
    await page.getByRole('link', { name: /^Rotator.*Stopped/ }).waitFor()
    expect(await panel(page, 'Sky').innerText()).toContain('Rotator')
  })
})

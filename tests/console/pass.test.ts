import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { describe, expect, test } from 'vitest'
import { scratch } from '../support/hrd'
import { readJson, simulate } from '../support/station'
import {
  button,
  downloaded,
  ended,
  eventually,
  figureIn,
  goodFrames,
  inspect,
  lacksChromium,
  lamps,
  open,
  paintOn,
  panel,
  start,
  unreachedByKeyboard,
} from './support'

const ALL_LOCKED = ['Signal Present', 'Carrier Locked', 'Viterbi Locked', 'Frame sync Locked', 'Reed-Solomon Locked']

const picture = (page) => paintOn(page.getByRole('img', { name: /^VIIRS picture/ }).locator('canvas'))
const onlyPass = (home) => join(home, 'passes', readdirSync(join(home, 'passes'))[0])
const reportOf = (home) => readJson(onlyPass(home), 'report.json')

async function stationWith(name, flags) {
  const home = scratch()
  mkdirSync(join(home, 'recordings'))
  await simulate(join(home, 'recordings', name), ...flags)
  return start({ home, settings: { welcomed: true } })
}

async function replay(page, name, speed) {
  await button(page, 'Replay').click()
  const dialog = page.getByRole('dialog')
  await dialog.getByRole('button', { name }).click()
  await dialog.getByLabel(speed).check()
  await button(dialog, 'Replay').click()
}

describe.skipIf(lacksChromium())('a pass', () => {
  test('runs from the first start through the demo to a picture, and a reload loses nothing', async () => {
    const { page, home } = await start()
    await button(page, 'Run the demo pass').click()
    await panel(page, 'Status').getByText('Simulated', { exact: true }).waitFor()
    await eventually(() => lamps(page)).toEqual(ALL_LOCKED)
    await eventually(async () => (await picture(page)).pixels).toBeGreaterThan(8000)
    for (const name of ['Spectrum', 'Waterfall', 'Constellation']) {
      expect((await paintOn(page.getByRole('img', { name, exact: true }))).colours, name).toBeGreaterThan(10)
    }
    expect(await panel(page, 'Spectrum').innerText()).toMatch(/Expected signal.*MHz.*7810/s)
    await eventually(() => figureIn(panel(page, 'Es/N0 now').locator('.digits'))).toBeGreaterThan(4)

    const before = {
      frames: await goodFrames(page),
      pixels: (await picture(page)).pixels,
      events: await panel(page, 'Events').getByRole('listitem').allInnerTexts(),
    }
    await page.reload()
    expect((await picture(page)).pixels).toBeGreaterThanOrEqual(before.pixels)
    await eventually(() => goodFrames(page)).toBeGreaterThan(before.frames)
    expect(await panel(page, 'Events').getByRole('listitem').allInnerTexts()).toEqual(
      expect.arrayContaining(before.events),
    )
    await panel(page, 'Doppler').getByText('Measured').waitFor()
    await inspect(page, 'pass-running', { light: true })
    expect(await unreachedByKeyboard(page)).toEqual([])

    await button(page, 'Large readout').press('Enter')
    await button(page, 'Tone off').click()
    await button(page, 'Tone on').waitFor()
    await inspect(page, 'pass-peaking')
    await page.keyboard.press('Escape')
    await button(page, 'Stop').press('Enter')
    await ended(page)
    expect(await goodFrames(page)).toBe(reportOf(home).frames.good)

    await button(page, 'Open in Archive').click()
    const image = panel(page, 'Pictures').getByRole('img', { name: /True colour/ })
    await image.waitFor()
    const fitted = (await image.boundingBox()).width
    await page.getByRole('group', { name: /Plus and minus zoom/ }).press('+')
    await eventually(async () => (await image.boundingBox()).width / fitted).toBeCloseTo(1.5, 2)
    await button(page, 'Fit the picture').click()
    await inspect(page, 'archive-pass', { light: true })
    expect(await unreachedByKeyboard(page)).toEqual([])

    const band = reportOf(home).products.imagery.pictures.find(({ path }) => path.endsWith('M15.png'))
    await page.getByLabel('Picture to show').selectOption(band.title)
    const row = band.height >> 1
    const greys = await panel(page, 'Pictures')
      .getByRole('img', { name: band.title })
      .evaluate((canvas, top) => {
        const copy = new OffscreenCanvas(3200, 1).getContext('2d')
        copy.drawImage(canvas, 0, -top)
        return [...copy.getImageData(0, 0, 3200, 1).data].filter((_, at) => at % 4 === 0)
      }, row)
    const [black, white] = band.displayRange
    const counts = decode(readFileSync(join(onlyPass(home), band.path))).data.subarray(row * 3200, (row + 1) * 3200)
    const misses = greys.map((grey, at) =>
      Math.abs(grey - Math.min(Math.max((255 * (counts[at] - black)) / (white - black), 0), 255)),
    )
    expect(Math.max(...misses)).toBeLessThan(1)
    expect(new Set(greys).size).toBeGreaterThan(3)
    await page.getByRole('radio', { name: 'Counts' }).check()
    await inspect(page, 'archive-counts')
    const report = await downloaded(page, button(page, 'Save report'))
    expect(report.name).toMatch(/\.html$/)
    expect(report.text).toMatch(/NOAA-20.*data:image/s)
  })

  test('a replay pauses, seeks and ends, and is deleted only after a question', async () => {
    const name = '<b>é & co.cadu'
    const { page, home } = await stationWith(name, ['--seconds', 30])
    await replay(page, name, 'True speed')
    await button(page, 'Pause').click()
    await panel(page, 'Status')
      .getByText(/Paused · .*<b>é & co/)
      .waitFor()
    const position = page.getByRole('slider', { name: 'Position' })
    await position.fill('90')
    await eventually(() => position.getAttribute('aria-valuetext')).toMatch(/^(0:2[67]|90%)/)
    await inspect(page, 'pass-replay')
    expect(await button(page, 'Resume').isVisible()).toBe(true)
    await button(page, 'Resume').click()
    await ended(page)
    const skipping = await goodFrames(page)
    expect(skipping).toBeGreaterThan(1000)

    await replay(page, name, 'Flat out')
    await eventually(() => goodFrames(page)).toBeGreaterThan(skipping + 1000)
    await ended(page)
    await open(page, 'Archive')
    await eventually(() => page.getByRole('row', { name: /Decoded/ }).count()).toBe(2)
    await inspect(page, 'archive-list')
    expect(await unreachedByKeyboard(page)).toEqual([])
    const topFrames = () => figureIn(page.getByRole('row').nth(1).getByRole('cell').nth(6))
    await button(page, 'Frames').click()
    expect(await topFrames()).toBeGreaterThan(skipping)
    await button(page, 'Frames').click()
    expect(await topFrames()).toBe(skipping)

    await page.getByRole('row').nth(1).getByRole('link').click()
    await button(page, 'Delete').click()
    await page.keyboard.press('Enter')
    expect(await page.getByRole('dialog').count()).toBe(0)
    expect(readdirSync(join(home, 'passes'))).toHaveLength(2)
    await button(page, 'Delete').click()
    await button(page, 'Delete for good').click()
    await eventually(() => page.getByRole('row', { name: /Decoded/ }).count()).toBe(1)
    expect(reportOf(home).frames.good).toBeGreaterThan(skipping)
    expect(await page.locator('b').count()).toBe(0)
  })

  test('a refused recording says why in its dialog, and the test sequence gets a verdict', async () => {
    const { page } = await stationWith('test.cs8', ['--seconds', 0.5, '--prbs', '--esn0', 7])
    await button(page, 'Replay').click()
    const dialog = page.getByRole('dialog')
    await dialog.getByRole('button', { name: 'test.cs8' }).click()
    await dialog.getByLabel('Sample rate').fill('10')
    await button(dialog, 'Replay').click()
    await dialog
      .getByRole('alert')
      .getByText(/10 Msps/)
      .waitFor()
    await inspect(page, 'replay-refused')
    await dialog.getByLabel('Sample rate').fill('25')
    await button(dialog, 'Replay').click()
    await ended(page)
    expect(await panel(page, 'PRBS test').innerText()).toMatch(/Within the limit.*Bits\s+\d,\d{3},\d{3}.*Errors\s+\d/s)
    await inspect(page, 'pass-prbs')

    await page.setViewportSize({ width: 1500, height: 850 })
    await page.reload()
    await eventually(async () => (await paintOn(page.getByRole('img', { name: 'Spectrum' }))).pixels).toBeGreaterThan(
      400,
    )
  })

  test('one that was cut off is finished from the archive', async () => {
    const first = await stationWith('pass.cadu', ['--seconds', 30])
    const { home } = first
    await replay(first.page, 'pass.cadu', 'True speed')
    await first.page.getByRole('img', { name: /^VIIRS picture/ }).waitFor()
    await button(first.page, 'Pause').click()
    await open(first.page, 'Archive')
    await first.page
      .getByRole('row', { name: /In progress/ })
      .getByRole('link')
      .click()
    await panel(first.page, 'Outcome')
      .getByText(/in progress/)
      .waitFor()
    expect(await button(first.page, 'Save report').isDisabled()).toBe(true)
    await first.close()
    await first.station.stop('SIGKILL')
    const framesOnDisk = Math.floor(statSync(join(onlyPass(home), 'frames.cadu')).size / 1024)

    const { page } = await start({ home })
    await open(page, 'Archive')
    await page
      .getByRole('row', { name: /Interrupted/ })
      .getByRole('link')
      .click()
    await button(page, 'Finish this pass').waitFor()
    await inspect(page, 'archive-interrupted')
    await button(page, 'Finish this pass').click()
    await page.getByLabel('Picture to show').waitFor()
    expect(reportOf(home)).toMatchObject({ finished: true, frames: { good: framesOnDisk } })
    expect(existsSync(join(onlyPass(home), 'images/viirs/M15.png'))).toBe(true)
    await eventually(() => button(page, 'Finish this pass').count()).toBe(0)
  })
})

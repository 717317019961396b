import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readViirsPixel } from '../../src/main/products/viirs-values'
import { cadusOf, simulatedFrames } from '../products/support'
import { hrd, scratch } from '../support/hrd'
import { variablesOf } from '../support/sounders'
import { button, downloaded, eventually, inspect, lacksChromium, open, paintOn, panel, start } from './support'

const placeText = ({ latitude, longitude }, spot) => `${latitude[spot].toFixed(2)}° N, ${longitude[spot].toFixed(2)}° E`

describe.skipIf(lacksChromium())('the viewer', () => {
  test('reads positions and values at the cursor, and plots the spectrum of a spot', async () => {
    const [home, cadus] = [scratch(), join(scratch(), 'pass.cadu')]
    const folder = join(home, 'passes', 'sounding')
    writeFileSync(cadus, cadusOf(simulatedFrames(7.5)))
    const crisBytes = () => statSync(join(folder, 'sounders/cris-approximate.nc')).size
    const lean = ['--no-cris-spectra', '--no-sdr', '--no-float-maps']
    const decoded = await hrd(['decode', cadus, '--format', 'cadu', '--out', folder, ...lean])
    expect(decoded).toMatchObject({ status: 0, stdout: expect.stringContaining("CrIS's spectra were not kept") })
    const leanBytes = crisBytes()
    expect((await hrd(['finish', folder, '--cris-spectra'])).stdout).not.toContain('not kept')
    expect(crisBytes()).toBeGreaterThan(10 * leanBytes)
    const { products } = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))
    const [cris, atms] = await Promise.all(
      [products.cris, products.atms].map(({ file }) => variablesOf(join(folder, file))),
    )

    const { page } = await start({ home, settings: { welcomed: true } })
    await open(page, 'Archive')
    await page
      .getByRole('row', { name: /NOAA-20/ })
      .getByRole('link')
      .click()
    const pictures = panel(page, 'Pictures')
    const reading = () => pictures.getByLabel('Reading', { exact: true }).innerText()
    const spectrum = panel(page, 'Approximate spectrum')

    /** Shows a picture, and returns where on the screen a pixel of it is. */
    async function show({ title, width, height }) {
      await page.getByLabel('Picture to show').selectOption(title)
      const image = pictures.getByRole('img', { name: title, exact: true })
      await image.waitFor()
      const box = await image.boundingBox()
      return (x, y) => [box.x + ((x + 0.5) * box.width) / width, box.y + ((y + 0.5) * box.height) / height]
    }

    const infrared = products.imagery.pictures.find(({ path }) => path.endsWith('M15.png'))
    let at = await show(infrared)
    await page.mouse.move(...at(800, 24))
    await eventually(reading).toMatch(/M15: \d+\.\d K$/)
    const { place, values } = await readViirsPixel(folder, infrared, infrared.width - 801, infrared.height - 25)
    const [latDeg, lonDeg, , infraredK] = (await reading()).match(/[\d.]+/g).map(Number)
    // A pixel of the screen covers four of the picture.
    expect([latDeg, lonDeg]).toEqual([expect.closeTo(place.latDeg, 1), expect.closeTo(place.lonDeg, 1)])
    expect(Math.abs(infraredK - values[0].value)).toBeLessThan(5)
    await pictures.getByRole('img', { name: /^Colour bar from [\d.]+ K in black/ }).waitFor()
    await inspect(page, 'viewer-viirs')

    // The pass is northbound and so is shown turned: the first scan is at the bottom, and its first view on the left.
    const [map, swath] = products.cris.pictures
    at = await show(swath)
    const spot = 10 * 9 + 1
    await page.mouse.click(...at(3 * 10 + 1, 2))
    const kelvin = cris.window_brightness_temperature[spot].toFixed(1)
    await eventually(reading).toBe(`${placeText(cris, spot)} · 900 cm⁻¹: ${kelvin} K`)
    await pictures.getByText(`Brightness temperature at ${placeText(cris, spot)}`).waitFor()
    await eventually(async () => (await paintOn(spectrum.locator('canvas'))).pixels).toBeGreaterThan(3000)
    const [black, white] = swath.displayRange.map((steps) => (steps / 100).toFixed(1))
    await pictures.getByRole('img', { name: `Colour bar from ${black} K in black to ${white} K in white` }).waitFor()
    await pictures.getByText('Approximate values').waitFor()
    await page.keyboard.press('Shift+ArrowUp')
    await page.keyboard.press('Enter')
    await eventually(() => pictures.getByText(/^Brightness temperature at/).innerText()).not.toContain(
      placeText(cris, spot),
    )
    await inspect(page, 'viewer-cris')

    at = await show(map)
    await spectrum.getByText('Click a spot').waitFor()
    await page.mouse.move(...at(2, 2))
    await eventually(reading).toBe('Nothing was measured here.')

    at = await show(products.atms.pictures[2])
    await page.mouse.click(...at(20, 2))
    const antennaK = atms.antenna_temperature[20 * 22 + 2].toFixed(1)
    await eventually(reading).toBe(`${placeText(atms, 20)} · Channel 3: ${antennaK} K`)
    await pictures.getByText(`ATMS at ${placeText(atms, 20)}`).waitFor()
    await inspect(page, 'viewer-atms')
    at = await show(products.atms.pictures[22])
    await page.mouse.move(...at(21, 2))
    await eventually(reading).toBe(`${placeText(atms, 21)} · Channel 1: ${atms.counts[21 * 22]} counts`)
    expect(await pictures.getByText(`ATMS at ${placeText(atms, 20)}`).count()).toBe(1)

    expect((await downloaded(page, button(page, 'Save report'))).text).toContain(`<img alt="${map.title}"`)

    rmSync(join(folder, products.atms.file))
    await page.mouse.move(...at(30, 2))
    await eventually(reading).toMatch(/atms-approximate.nc is missing.*hrd finish/)
  })
})

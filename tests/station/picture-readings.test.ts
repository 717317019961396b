import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { beforeAll, expect, test } from 'vitest'
import { sounderPackets } from '../../bench/sounders/sources.js'
import { dot } from '../../src/main/orbit/vector'
import { normalAt } from '../../src/main/products/imagery/projection'
import { readPicture } from '../../src/main/station/archive/picture-readings'
import { isLand } from '../../src/main/simulator/atms-scene'
import { opacityAt, sceneKelvin } from '../../src/main/simulator/cris-scene'
import { START_US } from '../products/support'
import { hrd, scratch } from '../support/hrd'
import { readJson } from '../support/station'

let folder
let products
beforeAll(async () => {
  const input = join(scratch(), 'sounders.pds')
  folder = scratch()
  writeFileSync(input, Buffer.concat([...sounderPackets(START_US / 1000, 24)]))
  await hrd(['decode', input, '--format', 'packets', '--out', folder])
  products = readJson(folder, 'report.json').products
})

test("the CrIS map's greys are the readings' temperatures, and those are the scene's at their places", async () => {
  const [{ path, width, height, valueScale }] = products.cris.pictures
  const { data } = decode(readFileSync(join(folder, path)))
  const [blackK, whiteK] = valueScale.values
  const surfaces = new Set()
  for (let at = 0; at < width * height; at += 4001) {
    const [red, green, blue] = data.subarray(3 * at)
    // Coasts and the graticule are coloured.
    if (red !== green || green !== blue) continue
    const { reading } = await readPicture(folder, { path, x: at % width, y: Math.floor(at / width) })
    expect(reading === null).toBe(red === 0)
    if (!reading) continue
    const [{ value }] = reading.values
    expect(Math.abs(Math.min((255 * (value - blackK)) / (whiteK - blackK), 255) - red)).toBeLessThan(1)
    const ground = normalAt(reading.place.latDeg, reading.place.lonDeg)
    expect(Math.abs(value - ((isLand(ground) ? 312 : 300) - 45 * ground[2] ** 2))).toBeLessThan(0.3)
    surfaces.add(value.toFixed(1))
  }
  expect(surfaces.size).toBeGreaterThan(5)
})

test("a CrIS spot's spectrum is the scene's, and ATMS looks at the same ground", async () => {
  const { reading, spectrum } = await readPicture(folder, { path: 'images/cris/window.png', x: 46, y: 4 })
  expect(spectrum.bands.map(({ points }) => points.length)).toEqual([713, 865, 633])
  const errors = spectrum.bands[0].points.map(
    ([v, kelvin]) => kelvin - sceneKelvin(reading.values[0].value, opacityAt(v)),
  )
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.3)
  expect(spectrum.timeMs).toBe(START_US / 1000 + 8000 + 14 * 200)

  // CrIS's spot is 1.7° left of nadir after 10.8 s. ATMS's 47th view is as far left, after 11.5 s in its fifth scan.
  const atms = (await readPicture(folder, { path: 'images/atms/kelvin/C01.png', x: 95 - 46, y: 4 })).spectrum
  expect(atms).toMatchObject({ unit: 'K', bands: [{ points: { length: 22 } }], frequenciesGHz: { 0: 23.8 } })
  const [a, b] = [spectrum, atms].map(({ place }) => normalAt(place.latDeg, place.lonDeg))
  expect(6371 * Math.acos(dot(a, b))).toBeLessThan(6)
})

test('what cannot be read is refused with its cause', async () => {
  const pixel = { path: 'images/cris/window.png', x: 0, y: 0 }
  expect(await readPicture(folder, { ...pixel, x: 90 })).toEqual({ reading: null, spectrum: null })
  await expect(readPicture(folder, { ...pixel, path: 'report.json' })).rejects.toThrow(/no picture named/)

  const copy = scratch()
  const report = readJson(folder, 'report.json')
  const withFile = (file) => {
    report.products.cris.file = file
    writeFileSync(join(copy, 'report.json'), JSON.stringify(report))
    return readPicture(copy, pixel)
  }
  writeFileSync(join(copy, 'damaged.nc'), readFileSync(join(folder, products.cris.file)).subarray(0, 5000))
  await expect(withFile('damaged.nc')).rejects.toThrow(/damaged.nc cannot be read.*hrd finish/)
  await expect(withFile('../elsewhere.nc')).rejects.toThrow(/outside the pass folder/)
})

test("a report without the sounders' files, as release 1.0 wrote them, gives no readings and no error", async () => {
  const [old, report] = [scratch(), readJson(folder, 'report.json')]
  delete report.products.cris
  delete report.products.atms.file
  writeFileSync(join(old, 'report.json'), JSON.stringify(report))
  expect(await readPicture(old, { path: 'images/atms/C01.png', x: 0, y: 0 })).toEqual({ reading: null, spectrum: null })
})

// One simulated pass through `hrd decode`, read back by HDF5, GDAL, satpy and the viewer's cursor.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { File, ready } from 'h5wasm/node'
import { beforeAll, describe, expect, it } from 'vitest'
import { buildDiary } from '../../src/main/instruments/diary'
import { BAND } from '../../src/main/instruments/viirs/bands'
import { orbitNumber } from '../../src/main/orbit/orbit-number'
import { readViirsPixel } from '../../src/main/products/viirs-values'
import { LAND_ROWS, landMask } from '../../src/main/simulator/land-mask'
import { hrd, scratch } from '../support/hrd'
import { findSatpy, lacksTool } from '../support/needs'
import { only, readPng, simulatePass } from '../support/viirs'
import { fromPackets } from './support'

/** Across the Red Sea. Slot 2 is lost, and slot 48 begins a second granule. */
const SLOTS = [0, 1, 3, 4, 5, 6, 7, 8, 9, 48]
const truths = new Map()
let pass, diary, folder, report

beforeAll(async () => {
  const onScan = (sensor, slot) =>
    truths.set(slot, { M15: sensor.kelvins(BAND.M15).slice(), I05: sensor.kelvins(BAND.I05).slice() })
  pass = simulatePass({ latDeg: 27.8, lonDeg: 34.5, count: 12, slots: SLOTS, onScan })
  diary = pass.states.map((state, count) => buildDiary({ ...state, spacecraftId: 159, attitude: null }, count))
  const input = join(scratch(), 'pass.pkts')
  writeFileSync(input, Buffer.concat([...diary, ...pass.scans.flat()]))
  folder = join(scratch(), 'pass')
  const { stdout } = await hrd(['decode', input, '--format', 'packets', '--out', folder, '--json'])
  report = JSON.parse(stdout)
  await ready
}, 120_000)

const namesOf = (prefix) =>
  readdirSync(join(folder, 'sdr'))
    .filter((name) => name.startsWith(prefix))
    .sort()

function read(prefix, dataset) {
  const file = new File(join(folder, 'sdr', namesOf(prefix)[0]), 'r')
  const data = file.get('All_Data')
  const { value } = data.get(`${data.keys()[0]}/${dataset}`)
  file.close()
  return value
}

function valuesOf(name) {
  const dataset = BAND[name].wavelengthUm > 3 ? 'BrightnessTemperature' : 'Reflectance'
  const [scale, offset] = read(`SV${name}`, `${dataset}Factors`)
  return Float32Array.from(read(`SV${name}`, dataset), (stored) => (stored < 65528 ? stored * scale + offset : NaN))
}

describe('hrd decode', () => {
  it("writes 21 bands and their geolocation for each granule, under the RDRs' orbit number", () => {
    const orbit = orbitNumber('NOAA-20', pass.states[0].timeUs / 1000)
    expect(namesOf('')).toHaveLength(2 * 23)
    for (const name of namesOf(''))
      expect(name).toMatch(RegExp(`^\\w{5}_j01_d20260609_t\\d{7}_e\\d{7}_b${orbit}_c\\d{20}_hrds_dev\\.h5$`))
    expect(readdirSync(join(folder, 'rdr'))[0]).toContain(`_b${orbit}_`)
    const listed = report.products.files.filter(({ product }) => product === 'sdr').map(({ path }) => path)
    expect(listed).toEqual(expect.arrayContaining(namesOf('').map((name) => `sdr/${name}`)))
    expect(listed).toHaveLength(2 * 23 + 4)
    expect([report.products.failures, report.products.imagery.notes]).toEqual([[], []])
  })

  it("says in every file that it is approximate and not NOAA's", () => {
    for (const name of namesOf('')) {
      const file = new File(join(folder, 'sdr', name), 'r')
      expect(String(file.attrs.Disclaimer.value)).toMatch(/Approximate.*not a NOAA product.*CSPP/)
      expect(String(file.attrs.Expected_Error.value)).toMatch(/about|few/)
      file.close()
    }
  })

  it.each(['M15', 'I05'])("stores the scene's temperatures in %s, and fill for the bow-tie and a lost scan", (name) => {
    const { detectors, width } = BAND[name]
    const [stored, kelvins] = [read(`SV${name}`, 'BrightnessTemperature'), valuesOf(name)]
    expect(stored).toHaveLength(10 * detectors * width)
    expect([stored[0], stored[2 * detectors * width + width / 2]]).toEqual([65533, 65534])
    let [worst, pixels] = [0, 0]
    for (const slot of SLOTS.slice(0, -1)) {
      truths.get(slot)[name].forEach((truth, at) => {
        const kelvin = kelvins[((slot + 1) * detectors - 1 - Math.floor(at / width)) * width + (at % width)]
        if (truth < 270 || Number.isNaN(kelvin)) return
        worst = Math.max(worst, Math.abs(kelvin - truth))
        pixels++
      })
    }
    expect(pixels).toBeGreaterThan(stored.length / 2)
    expect(worst).toBeLessThan(0.3)
  })

  it('gives angles that look back at the spacecraft', () => {
    const [zenith, azimuth, latitude] = ['SatelliteZenithAngle', 'SatelliteAzimuthAngle', 'Latitude'].map((name) =>
      read('GMODO', name),
    )
    const row = 8 * 3200
    expect(zenith[row + 1600]).toBeLessThan(0.1)
    expect([zenith[row], zenith[row + 3199]].map(Math.round)).toEqual([70, 70])
    // Flying north and a little west, the first column lies to the east.
    expect(Math.abs(azimuth[row] + 95)).toBeLessThan(10)
    expect(Math.abs(azimuth[row + 3199] - 75)).toBeLessThan(10)
    expect(latitude[2 * 16 * 3200]).toBeCloseTo(-999.8, 1)
  })
})

describe('the files of values', () => {
  const few = () => [...diary, ...only([815, 825, 826], pass.scans[0])]
  const valueFiles = { sdr: true, floatMaps: true }
  const made = ({ files }) =>
    files.filter(({ product }) => product === 'sdr').map(({ path }) => path.replace(/_.*/, ''))

  it('are left out on request, added by hrd finish, and replaced without harm to those of others', async () => {
    const [input, out] = [join(scratch(), 'few.pkts'), join(scratch(), 'pass')]
    writeFileSync(input, Buffer.concat(few()))
    const run = async (...words) => made(JSON.parse((await hrd([...words, '--json'])).stdout).products)
    expect(await run('decode', input, '--format', 'packets', '--out', out, '--no-sdr')).toEqual([
      'images/viirs/M15-brightness-temperature.tif',
    ])
    expect(existsSync(join(out, 'sdr'))).toBe(false)
    const all = ['sdr/GMODO', 'sdr/SVM15', 'images/viirs/M15-brightness-temperature.tif']
    expect(await run('finish', out, '--sdr')).toEqual(all)
    writeFileSync(join(out, 'sdr/SVM15_j01_cspp_dev.h5'), '')
    expect(await run('finish', out)).toEqual(all)
    expect(readdirSync(join(out, 'sdr'))).toHaveLength(3)
  })

  it.each([
    ['a position', () => only([815, 825, 826], few()), /no SDRs: the spacecraft's position is unknown/],
    ['calibration', () => only([11, 815, 826], few()), /no SDRs: no VIIRS band could be calibrated/],
  ])('are not made without %s, and the report says so', async (_, packets, warning) => {
    const summary = await fromPackets(packets(), { valueFiles })
    expect([made(summary), summary.failures]).toEqual([[], []])
    expect(summary.warnings.join()).toMatch(warning)
    expect(summary.imagery.pictures[0].title).toBe('Infrared')
  })

  it('cost no other product when they cannot be written', async () => {
    const [input, out] = [join(scratch(), 'few.pkts'), join(scratch(), 'pass')]
    writeFileSync(input, Buffer.concat(few()))
    mkdirSync(out)
    writeFileSync(join(out, 'sdr'), 'in the way')
    expect((await hrd(['decode', input, '--format', 'packets', '--out', out])).status).toBe(1)
    const { products } = JSON.parse(readFileSync(join(out, 'report.json'), 'utf8'))
    expect(products.failures).toMatchObject([{ product: 'sdr' }])
    expect(products.imagery.pictures[0].title).toBe('Infrared')
  })
})

const picture = (name) => report.products.imagery.pictures.find(({ path }) => path === `images/viirs/${name}.png`)
const cursor = (name, x, y) => readViirsPixel(folder, picture(name), x, y)

describe("the viewer's cursor", () => {
  it.each(['M05', 'M15', 'I01', 'I05'])("reads the SDR's place and value in the image of %s", async (name) => {
    const { width, detectors, kind } = BAND[name]
    const [latitudes, longitudes] = ['Latitude', 'Longitude'].map((plane) =>
      read(kind === 'imaging' ? 'GIMGO' : 'GMODO', plane),
    )
    const values = valuesOf(name)
    for (const [x, y] of [
      [3, 5],
      [width / 2, 4 * detectors],
      [width - 700, 8 * detectors - 6],
    ]) {
      const {
        place,
        values: [{ value, unit }],
      } = await cursor(name, x, y)
      expect(place.latDeg).toBeCloseTo(latitudes[y * width + x], 3)
      expect(place.lonDeg).toBeCloseTo(longitudes[y * width + x], 3)
      expect(value).toBeCloseTo(values[y * width + x] * (unit === '%' ? 100 : 1), 1)
    }
    expect(await cursor(name, 9, 2 * detectors)).toBeNull()
  })

  it.each(['infrared', 'infrared-map'])(
    'reads in %s the temperature that the colour bar gives its grey',
    async (name) => {
      const { pixels, width, height, channels } = readPng(join(folder, picture(name).path))
      const { values } = picture(name).valueScale
      const errors = []
      for (let at = 0; at < width * height && errors.length < 40; at += 4099) {
        const grey = pixels[at * channels]
        // Coasts and the graticule are in colour.
        if (grey <= 1 || grey === 255 || grey !== pixels[(at + 1) * channels - 1]) continue
        const stop = ((grey - 1) / 254) * (values.length - 1)
        const shown = values[Math.floor(stop)] + (values[Math.ceil(stop)] - values[Math.floor(stop)]) * (stop % 1)
        errors.push(Math.abs((await cursor(name, at % width, Math.floor(at / width)))?.values[0].value - shown))
      }
      expect(errors.filter((error) => error < 1.5).length).toBeGreaterThan(30)
    },
  )

  it('reads three bands in a colour picture, and nothing beside the swath', async () => {
    const { values } = await cursor('true-colour', 2000, picture('true-colour').height - 3)
    expect(values.map(({ band, unit, value }) => [band, unit, value > 0])).toEqual(
      ['M05', 'M04', 'M03'].map((band) => [band, '%', true]),
    )
    expect(await cursor('true-colour-map', 1, 1)).toBeNull()
  })
})

describe.skipIf(lacksTool('gdallocationinfo'))('GDAL', () => {
  it.each([
    ['M15', 'brightness-temperature', 'K', 1],
    ['M05', 'reflectance', '%', 100],
  ])("finds the SDR's values of %s at their places in its float GeoTIFF", (name, quantity, unit, perUnit) => {
    const path = join(folder, `images/viirs/${name}-${quantity}.tif`)
    const info = JSON.parse(execFileSync('gdalinfo', ['-json', path], { encoding: 'utf8' }))
    expect(info.bands).toMatchObject([{ type: 'Float32', unit, noDataValue: 'NaN' }])
    expect(info.metadata[''].TIFFTAG_IMAGEDESCRIPTION).toMatch(/not a NOAA product/)
    const [values, latitudes, longitudes] = [valuesOf(name), read('GMODO', 'Latitude'), read('GMODO', 'Longitude')]
    const pixels = Array.from({ length: 100 }, (_, i) => (5 * 16 + 7) * 3200 + 20 + 31 * i)
    const input = pixels.map((at) => `${longitudes[at]} ${latitudes[at]}\n`).join('')
    const found = execFileSync('gdallocationinfo', ['-wgs84', '-valonly', path], { input, encoding: 'utf8' }).split(
      '\n',
    )
    expect(pixels.filter((at, i) => Math.abs(found[i] - values[at] * perUnit) < 1.5).length).toBeGreaterThan(75)
  })
})

const python = findSatpy()

describe.skipIf(!python)('satpy', () => {
  it('loads M05, M15 and I05, resamples them, and has the coast where it is', { timeout: 300_000 }, () => {
    const box = { west: 32, south: 26.8, east: 37, north: 28.8, columns: 500, rows: 200 }
    const out = scratch()
    const words = [
      join(import.meta.dirname, 'satpy_check.py'),
      join(folder, 'sdr'),
      ...Object.values(box).map(String),
      out,
    ]
    const found = JSON.parse(execFileSync(python, words, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] }))
    const common = { platform_name: 'NOAA-20', start_orbit: orbitNumber('NOAA-20', pass.states[0].timeUs / 1000) }
    expect(found).toMatchObject({
      M05: { ...common, units: '%', shape: [11 * 16, 3200] },
      M15: { ...common, units: 'K', shape: [11 * 16, 3200] },
      I05: { ...common, units: 'K', shape: [11 * 32, 6400] },
    })
    expect(found.sunErrorDeg).toBeLessThan(0.1)

    const isLand = (x, y) => {
      const [lon, lat] = [box.west + (x + 0.5) / 100, box.north - (y + 0.5) / 100]
      const cell = Math.floor(((90 - lat) / 180) * LAND_ROWS) * 2 * LAND_ROWS + Math.floor((lon / 180 + 1) * LAND_ROWS)
      return ((landMask()[cell >> 5] >>> (cell % 32)) & 1) === 1
    }
    // In the afternoon the desert is brighter and hotter than the sea.
    for (const [name, between] of [
      ['M05', 15],
      ['M15', 305],
      ['I05', 305],
    ]) {
      const values = new Float32Array(new Uint8Array(readFileSync(join(out, `${name}.f32`))).buffer)
      const agreement = (east, south) => {
        let [agreed, seen] = [0, 0]
        values.forEach((value, at) => {
          if (Number.isNaN(value)) return
          seen++
          agreed += value > between === isLand((at % box.columns) + east, Math.floor(at / box.columns) + south)
        })
        return agreed / seen
      }
      const shifted = [
        [2, 0],
        [-2, 0],
        [0, 2],
        [0, -2],
      ].map((shift) => agreement(...shift))
      expect(agreement(0, 0), name).toBeGreaterThan(0.9)
      expect(agreement(0, 0), `${name}, against a coast 2 km off`).toBeGreaterThan(Math.max(...shifted))
    }
  })
})

describe('a pass whose packets are gone', () => {
  it('still gives the cursor its place, and one of release 1.0 gives nothing', async () => {
    const [scan] = pass.scans
    const own = await fromPackets([...diary, ...only([815], scan)])
    const image = own.imagery.pictures.find(({ kind }) => kind === 'band')
    rmSync(join(own.folder, 'packets'), { recursive: true })
    const reading = await readViirsPixel(own.folder, image, 1600, 8)
    expect(reading.values).toEqual([{ band: 'M15', value: null, unit: 'counts' }])
    expect(reading.place.latDeg).toBeCloseTo(read('GMODO', 'Latitude')[8 * 3200 + 1600], 3)
    rmSync(join(own.folder, 'images/viirs/swath.json'))
    expect(await readViirsPixel(own.folder, image, 1600, 8)).toBeNull()
  })
})

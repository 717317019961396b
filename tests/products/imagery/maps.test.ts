// Marks are painted into scans, and GDAL must find each on the GeoTIFF where its line of sight met the ground.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { BAND } from '../../../src/main/instruments/viirs/bands'
import { extrapolateState, ScanView } from '../../../src/main/instruments/viirs/geolocation'
import { imageLine, SCAN_PERIOD_US, SCAN_WIDTH_RADIANS } from '../../../src/main/instruments/viirs/geometry'
import { scale } from '../../../src/main/orbit/vector'
import { MAX_MAP_SIDE, PassMap } from '../../../src/main/products/imagery/map'
import { locate } from '../../../src/main/products/imagery/navigation'
import { scratch } from '../../support/hrd'
import { lacksTool } from '../../support/needs'
import { elements, EPOCH_MS, statesOf } from '../../support/orbits'
import { only, repaint, runImagery, simulatePass } from '../../support/viirs'

const MARKS = [
  { detector: 7, column: 30 },
  { detector: 3, column: 900 },
  { detector: 12, column: 1600 },
  { detector: 9, column: 3170 },
]
const near = (mark, detector, column) => Math.abs(mark.detector - detector) <= 1 && Math.abs(mark.column - column) <= 1
const degrees = (radians) => (radians * 180) / Math.PI

/** The green of each [longitude, latitude]. */
function greensAt(path, places) {
  const input = places.map((place) => `${place.join(' ')}\n`).join('')
  return execFileSync('gdallocationinfo', ['-wgs84', '-valonly', '-b', '2', path], { input, encoding: 'utf8' })
    .trimEnd()
    .split('\n')
    .map(Number)
}

describe.skipIf(lacksTool('gdallocationinfo'))('GDAL', () => {
  it.each([
    ['in middle latitudes', { latDeg: 41, lonDeg: 13 }, [13, 41]],
    ['across the date line', { latDeg: -17, lonDeg: 179.9 }, [-179.99, -17]],
    ['over the North Pole', { latDeg: 89.9, lonDeg: -40 }, [0, 89.95]],
    ['over the South Pole', { latDeg: -89.9, lonDeg: 170 }, [0, -89.95]],
  ])('places the map %s', async (_, place, covered) => {
    const { scans, states } = simulatePass({ ...place, count: 10 })
    // Warm marks, which infrared shows black, on a ground that it shows white.
    const packets = scans.flatMap((scan, index) =>
      repaint(only([815], scan), BAND.M15, (detector, column) =>
        index === 2 && MARKS.some((mark) => near(mark, detector, column)) ? 1022 : 1000,
      ),
    )
    const pass = await runImagery(scratch(), packets, { diary: states })
    const path = join(pass.folder, 'images/viirs/infrared-map.tif')

    const start = { positionKm: scale(states[0].positionM, 1e-3), velocityKmPerS: scale(states[0].velocityMPerS, 1e-3) }
    const view = new ScanView(extrapolateState(start, (2 * SCAN_PERIOD_US) / 1e6))
    const placeOf = (detector, column) => {
      const angle = imageLine(BAND.M15, null).angleAt(column + 0.5)
      const [x, y, z] = view.ground(angle, ((7.5 - detector) / 16) * SCAN_WIDTH_RADIANS)
      return [degrees(Math.atan2(y, x)), degrees(Math.asin(z))]
    }
    const on = MARKS.map(({ detector, column }) => placeOf(detector, column))
    const beside = MARKS.flatMap(({ detector, column }) =>
      [-4, 4].flatMap((step) => [placeOf(detector + step, column), placeOf(detector, column + step)]),
    )
    expect(Math.max(...greensAt(path, on))).toBeLessThan(128)
    expect(Math.min(...greensAt(path, [...beside, covered]))).toBeGreaterThan(180)

    const info = JSON.parse(execFileSync('gdalinfo', ['-json', path], { encoding: 'utf8' }))
    const png = pass.image('infrared-map')
    expect(info.size).toEqual([png.width, png.height])
    expect(info.coordinateSystem.wkt).toMatch(/WGS 84[^]*Lambert Azimuthal Equal Area/)
    const raw = join(pass.folder, 'raw')
    execFileSync('gdal_translate', ['-q', '-of', 'PNM', path, `${raw}.ppm`])
    expect(readFileSync(`${raw}.ppm`).subarray(-png.pixels.length).equals(png.pixels)).toBe(true)
  })
})

describe('a map', () => {
  it('of more than one pass keeps to the middle one, and to its size limit', () => {
    const states = statesOf(elements(), EPOCH_MS, 100).map(([time, ...numbers]) => ({
      timeUs: Date.parse(time) * 1000,
      positionM: numbers.slice(0, 3).map((km) => km * 1000),
      velocityMPerS: numbers.slice(3).map((km) => km * 1000),
    }))
    const map = PassMap.of(states.map(({ timeUs }, slot) => locate({ slot, timeUs, night: true }, states)))
    expect(map.scans).toBe(19)
    expect(map.grid.pixelM).toBeGreaterThan(1000)
    expect(Math.max(map.grid.width, map.grid.height)).toBeLessThanOrEqual(MAX_MAP_SIDE)
  })
})

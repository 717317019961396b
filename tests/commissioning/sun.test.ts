// The Sun's place, its refraction and its flux, against sources that share nothing with the station.
import { spawnSync } from 'node:child_process'
import { max, range } from 'd3-array'
import { describe, expect, test } from 'vitest'
import { fluxOnGround, measurementOf } from '../../src/main/commissioning/g-over-t'
import { radioRefractionDeg, sunInSky } from '../../src/main/orbit/sun'
import { degreesBetween } from '../../src/main/rotator/pointing'
import { near } from '../support/near'
import { lacks } from '../support/needs'
import { randomFrom } from '../support/signal'

const python = (program, input = '') => spawnSync('/usr/bin/python3', ['-c', program], { input, encoding: 'utf8' })

const PLACES = `
import datetime, ephem, json, math, sys
def place(lat, lon, ms):
    site = ephem.Observer()
    site.lat, site.lon, site.pressure, site.date = str(lat), str(lon), 0, datetime.datetime.utcfromtimestamp(ms / 1000)
    sun = ephem.Sun(site)
    return dict(azimuthDeg=math.degrees(sun.az), elevationDeg=math.degrees(sun.alt))
print(json.dumps([place(*case) for case in json.load(sys.stdin)]))`

// Air of 15 °C at 60% humidity, and a wavelength in micrometres.
const REFRACTION = `
import erfa, json, math, sys
a, b = erfa.refco(1013.25, 15, 0.6, 38376)
def bend(elevation):
    seen = elevation
    for _ in range(4):
        slope = math.tan(math.radians(90 - seen))
        seen = elevation + math.degrees(a * slope + b * slope**3)
    return seen - elevation
print(json.dumps([bend(elevation) for elevation in json.load(sys.stdin)]))`

describe.skipIf(lacks('python3-ephem and python3-erfa', python('import ephem, erfa').status === 0))('the Sun', () => {
  test('is within 0.02° of PyEphem, anywhere from 2020 to 2050', () => {
    const random = randomFrom(1)
    const cases = range(2000).map(() => [178 * random() - 89, 360 * random() - 180, Date.UTC(2020) + 9.5e11 * random()])
    const theirs = JSON.parse(python(PLACES, JSON.stringify(cases)).stdout)
    const errors = cases.map(([latDeg, lonDeg, ms], at) =>
      degreesBetween(sunInSky({ latDeg, lonDeg, altM: 0 }, ms), theirs[at]),
    )
    expect(max(errors)).toBeLessThan(0.02)
  })

  test("is refracted within 0.005° of ERFA's radio model, from 10° up", () => {
    const elevations = [10, 15, 25, 45, 80]
    const theirs = JSON.parse(python(REFRACTION, JSON.stringify(elevations)).stdout)
    expect(elevations.map((deg) => radioRefractionDeg(deg, 0))).toEqual(theirs.map((deg) => near(deg, 0.005)))
  })
})

test("an observatory's flux is interpolated in logarithms, and dimmed by the air", () => {
  const flux = { kind: 'observatory', at4995Sfu: 213, at8800Sfu: 293 }
  expect(fluxOnGround(flux, 0, 90).value).toEqual(near(274 * 0.99, 1))
  expect(fluxOnGround(flux, 0, 10).value).toEqual(near(274 * 0.943, 1))
})

test('an assumed flux widens the uncertainty of G/T', () => {
  const [given, assumed] = [{ kind: 'ground', sfu: 250 }, { kind: 'quiet' }].map((flux) =>
    measurementOf({
      ...{ flux, timeMs: Date.UTC(2026, 3, 4, 12), location: { latDeg: 10, lonDeg: 0, altM: 0 } },
      ...{ excess: { value: 12.2, uncertainty: 0.1 }, beamwidthDeg: { value: 1.1, uncertainty: 0.01 } },
    }),
  )
  expect(given.gOverTDbK).toEqual({ value: near(21, 0.05), uncertainty: near(0.22, 0.02) })
  expect(assumed).toMatchObject({
    fluxAssumed: true,
    gOverTDbK: { value: near(21, 0.1), uncertainty: near(0.65, 0.05) },
  })
})

import { execFileSync } from 'node:child_process'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { crisSight } from '../../src/main/instruments/sounder-geometry'
import { clearProducts } from '../../src/main/products/earlier-products'
import { startProducts } from '../../src/main/products/products'
import { atmsGenerator } from '../../src/main/simulator/atms-packets'
import { diaryGenerator } from '../../src/main/simulator/diary-packets'
import { NoisePackets } from '../../src/main/simulator/noise-packets'
import { flightOf } from '../../src/main/simulator/payload'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { findSatpy } from '../support/needs'
import { crisPackets, surfaceK, variablesOf } from '../support/sounders'
import { during, fromPackets, START_US } from './support'

/** xarray and its NetCDF library come with satpy. */
const python = findSatpy()
const START_MS = START_US / 1000
const antennaK = (channel) => 150 + 6 * channel

const READER = `
import json, sys, numpy as np, xarray as xr
cris, atms = (xr.open_dataset(path, engine="netcdf4") for path in sys.argv[1:])
spot = cris.sel(scan=1, field_of_regard=4, field_of_view=8)
window = spot.radiance_lw.sel(wavenumber_lw=900)
describe = lambda v: {"dims": v.dims, "coords": sorted(v.coords), "units": v.units}
print(json.dumps({
    "cris": describe(cris.radiance_sw),
    "atms": describe(atms.antenna_temperature),
    "time": str(spot.time.dt.round("ms").values),
    "kelvin": float(1.4387769 * 900 / np.log1p(1.191042972e-5 * 900**3 / window)),
    "antennaK": float(atms.antenna_temperature.sel(channel=3).mean()),
    "attributes": [cris.attrs, atms.attrs],
}))`

let pass
beforeAll(async () => {
  const atmsScene = () => Array.from({ length: 22 }, (_, channel) => antennaK(channel))
  pass = await fromPackets([
    ...during(16, diaryGenerator(SPACECRAFT[1], START_MS, flightOf({ startMs: START_MS }))),
    ...during(16, atmsGenerator(START_MS, atmsScene, new NoisePackets(1))),
    ...crisPackets(16),
  ])
})

test.skipIf(!python)('xarray opens both files, with their dimensions, units and times', () => {
  const paths = [pass.cris, pass.atms].map(({ file }) => join(pass.folder, file))
  const read = JSON.parse(execFileSync(python, ['-c', READER, ...paths], { encoding: 'utf8' }))
  const placed = expect.arrayContaining(['latitude', 'longitude', 'time'])
  expect(read).toMatchObject({
    cris: {
      dims: ['scan', 'field_of_regard', 'field_of_view', 'wavenumber_sw'],
      coords: placed,
      units: 'mW/(m2 sr cm-1)',
    },
    atms: { dims: ['scan', 'view', 'channel'], coords: placed, units: 'K' },
    time: expect.stringContaining('2025-06-01T12:00:08.600'),
  })
  expect(Math.abs(read.kelvin - surfaceK(8.6, crisSight(4, 8)))).toBeLessThan(0.3)
  expect(Math.abs(read.antennaK - antennaK(2))).toBeLessThan(0.3)
  for (const { title, comment, source, platform } of read.attributes)
    expect([title, comment, source, platform].join('\n')).toMatch(
      /^Approximate.*\n.*not a NOAA product.*\nHRD Station.*\nNOAA-20$/,
    )
})

test("each of ATMS's channels returns its temperature within 0.3 K, once its noise is averaged", async () => {
  const { antenna_temperature: kelvin } = await variablesOf(join(pass.folder, pass.atms.file))
  expect(kelvin).toHaveLength(6 * 96 * 22)
  for (let channel = 0; channel < 22; channel++) {
    const values = kelvin.filter((_, at) => at % 22 === channel)
    expect(Math.abs(values.reduce((a, b) => a + b) / values.length - antennaK(channel))).toBeLessThan(0.3)
  }
})

test("the products can be made again from the pass's packets, and clearing them leaves a user's file alone", async () => {
  const { folder } = pass
  writeFileSync(join(folder, 'sounders/notes.txt'), '')
  const again = startProducts({ folder, input: 'frames', until: 'products' })
  expect(await again.finish()).toMatchObject({ failures: [], cris: { scans: 2 } })
  clearProducts(folder)
  expect([readdirSync(join(folder, 'sounders')), readdirSync(join(folder, 'images'))]).toEqual([['notes.txt'], []])
})

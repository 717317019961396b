// Cuts a pass's VIIRS scans into granules, and writes the Sensor Data Records of each: a file for each band, and one
// with the geolocation of the M bands and of the I bands.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { ready } from 'h5wasm/node'
import { GEO_PLANES, viirs } from '../../../native/viirs'
import type { Spacecraft } from '../../../shared/spacecraft'
import { BAND, type Band } from '../../instruments/viirs/bands'
import { SCAN_PERIOD_US } from '../../instruments/viirs/geometry'
import type { BandLevels } from '../../instruments/viirs/levels'
import { expectedError } from '../../instruments/viirs/radiometry'
import { orbitNumber, passStartOf } from '../../orbit/orbit-number'
import type { RecordedScan } from '../imagery/swath-record'
import type { CalibratedScan, CalibratedScans } from './calibrated-scans'
import { SDR_FOLDER } from './sdr'
import { type GranuleSpan, SdrFile, sdrFileName, type SdrProduct } from './sdr-file'

/** As in NOAA's granules. */
const GRANULE_SCANS = 48
const FILL = { missing: 65_534, bowTie: 65_533, missingFloat: -999.8 }

/** Reflectance starts a little below 0, or cutting off the noise would brighten a dark sea. */
const STORAGE = {
  K: { dataset: 'BrightnessTemperature', scale: 0.005, offset: 100 },
  '%': { dataset: 'Reflectance', scale: 2.5e-5, offset: -0.02 },
}
const storageOf = ({ unit }: BandLevels): (typeof STORAGE)['K'] => STORAGE[unit === 'K' ? 'K' : '%']

/** These names are for positions on the ellipsoid. GMTCO and GITCO would promise terrain correction. */
const GEOLOCATION_ERROR = { Expected_Error: 'a few kilometres, and more on high ground' }
const M_GEOLOCATION = { id: 'GMODO', collection: 'VIIRS-MOD-GEO', grid: BAND.M15, attributes: GEOLOCATION_ERROR }
const I_GEOLOCATION = { id: 'GIMGO', collection: 'VIIRS-IMG-GEO', grid: BAND.I05, attributes: GEOLOCATION_ERROR }
const geolocationOf = ({ kind }: Band): SdrProduct => (kind === 'imaging' ? I_GEOLOCATION : M_GEOLOCATION)

function bandProduct({ band }: BandLevels, granule: GranuleSpan): SdrProduct {
  const attributes = {
    N_GEO_Ref: sdrFileName(geolocationOf(band).id, granule),
    Expected_Error: expectedError(band, granule.spacecraft.name),
  }
  return { id: `SV${band.name}`, collection: `VIIRS-${band.name.replace(/(?<=^.)0/, '')}-SDR`, grid: band, attributes }
}

/** A granule's scans are evenly spaced in time. It begins and ends with one that came. */
function granulesOf(scans: RecordedScan[]): RecordedScan[][] {
  const granules: RecordedScan[][] = []
  for (const scan of scans.filter(({ state }) => state)) {
    const open = granules.at(-1) ?? []
    const steps = scan.slot - open[0]?.slot
    if (steps < GRANULE_SCANS && Math.round((scan.timeUs - open[0].timeUs) / SCAN_PERIOD_US) === steps) open.push(scan)
    else granules.push([scan])
  }
  return granules
}

const stored = new Uint16Array(BAND.I05.detectors * BAND.I05.width)

function storedRows(levels: BandLevels, scan: CalibratedScan | null): Uint16Array {
  const { detectors, width, zoneSamples, aggregation } = levels.band
  const rows = stored.subarray(0, detectors * width)
  const read = scan?.valuesOf(levels)
  if (!read) return rows.fill(FILL.missing)
  const { scale, offset } = storageOf(levels)
  viirs.quantize(read.values, scale, offset, rows)
  read.deleted.forEach((zones, detector) => {
    let at = (detectors - 1 - detector) * width
    zoneSamples.forEach((samples, zone) => {
      const pixels = samples / aggregation[zone]
      if ((zones >> zone) & 1) rows.fill(FILL.bowTie, at, at + pixels)
      at += pixels
    })
  })
  return rows
}

/** Every band gets a file, even where it has no values, since satpy wants as many granules of it as of geolocation. */
function writeGranule(folder: string, pass: CalibratedScans, scans: RecordedScan[], granule: GranuleSpan): string[] {
  const files: SdrFile[] = []
  const open = (product: SdrProduct): SdrFile => files[files.push(new SdrFile(folder, product, granule)) - 1]
  try {
    const grids = [...new Set(pass.bands.map(({ band }) => geolocationOf(band)))].map((product) => ({
      grid: product.grid,
      file: open(product),
    }))
    const bands = pass.bands.map((levels) => ({
      levels,
      file: open(bandProduct(levels, granule)),
      ...storageOf(levels),
    }))
    for (const { file, dataset, scale, offset } of bands) file.writeFactors(dataset, scale, offset)
    for (let index = 0; index < granule.scans; index++) {
      const recorded = scans.find(({ slot }) => slot === scans[0].slot + index)
      const scan = recorded ? pass.read(recorded, pass.bands) : null
      for (const { grid, file } of grids) {
        const pixels = scan?.geolocationOf(grid)
        for (const name of GEO_PLANES)
          file.writeScan(
            name,
            index,
            pixels?.plane(name) ?? new Float32Array(grid.detectors * grid.width).fill(FILL.missingFloat),
          )
      }
      for (const { levels, file, dataset } of bands) file.writeScan(dataset, index, storedRows(levels, scan))
    }
    for (const file of files) file.close()
  } catch (error) {
    for (const file of files) file.discard()
    throw error
  }
  return files.map(({ name }) => name)
}

/** Yields the path of each file from the pass folder, once it is whole. */
export async function* writeGranules(
  passFolder: string,
  pass: CalibratedScans,
  spacecraft: Spacecraft,
  firstPacketMs: number,
): AsyncGenerator<string> {
  // Make HDF5 errors throw. Otherwise a full disk gives only a status, which h5wasm drops.
  ;(await ready).activate_throwing_error_handler()
  const folder = join(passFolder, SDR_FOLDER)
  mkdirSync(folder, { recursive: true })
  const createdUs = Date.now() * 1000
  let passStartMs = firstPacketMs
  for (const scans of granulesOf(pass.swath.scans)) {
    const [first, last] = [scans[0], scans[scans.length - 1]]
    passStartMs = passStartOf(first.timeUs / 1000, passStartMs)
    const granule: GranuleSpan = {
      ...{ spacecraft, createdUs, orbit: orbitNumber(spacecraft.name, passStartMs) },
      ...{ startUs: first.timeUs, endUs: last.timeUs + SCAN_PERIOD_US, scans: last.slot - first.slot + 1 },
    }
    yield* writeGranule(folder, pass, scans, granule).map((name) => `${SDR_FOLDER}/${name}`)
  }
}

// Writes ATMS's antenna temperatures, counts and positions as a NetCDF file.
import { join } from 'node:path'
import { SOUNDER_FILES } from '../../../shared/sounders'
import { ATMS_VIEW_US, CHANNEL_GHZ, CHANNELS, EARTH_VIEWS } from '../../instruments/atms/packets'
import type { AtmsScan } from '../../instruments/atms/scans'
import { atmsSight } from '../../instruments/sounder-geometry'
import type { PassContext } from '../consumer'
import { provenance, writeNetcdf } from './netcdf'
import { countFromOne, locateSpots, SPOT_COORDINATES, writeScanDimension, writeSpots } from './spots'

const PATTERN = { viewUs: ATMS_VIEW_US, views: Array.from({ length: EARTH_VIEWS }, (_, view) => [atmsSight(view)]) }
const SCAN_VALUES = EARTH_VIEWS * CHANNELS

/** `kelvin` has a row for each of `rows`, or is null. The file then has the counts alone. */
export async function writeAtmsFile(
  rows: (AtmsScan | null)[],
  kelvin: (Float32Array | null)[] | null,
  context: PassContext,
): Promise<void> {
  const scans = rows.flatMap((scan, row) => (scan ? [{ ...scan, row }] : []))
  const spots = await locateSpots(scans, PATTERN, context)
  const gathered = (valuesOf: (scan: (typeof scans)[number]) => Float32Array | null): Float32Array => {
    const values = new Float32Array(scans.length * SCAN_VALUES).fill(NaN)
    scans.forEach((scan, n) => values.set(valuesOf(scan) ?? [], n * SCAN_VALUES))
    return values
  }
  await writeNetcdf(join(context.folder, SOUNDER_FILES.atms), (file) => {
    file.annotate(provenance('ATMS', kelvin ? 'antenna temperatures' : 'counts', context.spacecraftId()))
    writeScanDimension(file, scans)
    file.dimension('view', countFromOne(EARTH_VIEWS), { long_name: 'beam position, from the left of the flight' })
    file.dimension('channel', countFromOne(CHANNELS), { long_name: 'channel' })
    const frequency = { long_name: 'centre frequency; some channels are sidebands of it', units: 'GHz' }
    file.variable('frequency', ['channel'], Float64Array.from(CHANNEL_GHZ), frequency)
    writeSpots(file, ['scan', 'view'], spots)
    const dimensions = ['scan', 'view', 'channel']
    const coordinates = `${SPOT_COORDINATES.coordinates} frequency`
    const counts = gathered((scan) => new Float32Array(scan.counts.subarray(0, SCAN_VALUES)).map((n) => n || NaN))
    file.variable('counts', dimensions, counts, { long_name: 'raw counts', units: 'count', coordinates })
    if (!kelvin) return
    const temperatures = gathered(({ row }) => kelvin[row])
    file.variable('antenna_temperature', dimensions, temperatures, {
      long_name: 'approximate antenna temperature',
      units: 'K',
      comment: 'Two-point calibration, without non-linearity, reflector or antenna pattern. Expect errors of 1 to 2 K.',
      coordinates,
    })
  })
}

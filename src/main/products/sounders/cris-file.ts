// Writes CrIS's spectra, their quality and their positions as a NetCDF file, one scan at a time.
import { CRIS_BANDS, type CrisBand } from '../../../shared/instruments/cris'
import { SPECTRUM_QUALITY, WINDOW_WAVENUMBER } from '../../../shared/sounders'
import { FIELDS_OF_REGARD, FIELDS_OF_VIEW, SPOTS_PER_SCAN } from '../../instruments/cris/packets'
import { brightnessKelvin, RADIATION_C1, RADIATION_C2 } from '../../instruments/cris/planck'
import { BAND_FACTS, channelsOf, wavenumbersOf } from '../../instruments/cris/spectra'
import type { BandSpectra } from './cris-scans'
import type { Attributes, NetcdfFile } from './netcdf'
import {
  countFromOne,
  type LocatedSpots,
  type PlacedScan,
  SPOT_COORDINATES,
  writeScanDimension,
  writeSpots,
} from './spots'

const SPOT_DIMENSIONS = ['scan', 'field_of_regard', 'field_of_view']
const WINDOW_CHANNEL = wavenumbersOf('LW').indexOf(WINDOW_WAVENUMBER)
export const WINDOW_VARIABLE = 'window_brightness_temperature'

export const bandVariable = (name: 'wavenumber' | 'radiance' | 'counts' | 'quality', band: CrisBand): string =>
  `${name}_${band.toLowerCase()}`

const RADIANCE: Attributes = {
  long_name: 'approximate spectral radiance, unapodized',
  standard_name: 'toa_outgoing_radiance_per_unit_wavenumber',
  units: 'mW/(m2 sr cm-1)',
  comment:
    'Expect errors of about 1 K between absorption lines, and several K on them. At the wavenumber v, the ' +
    `brightness temperature is ${RADIATION_C2} v / ln(1 + ${RADIATION_C1} v^3 / radiance).`,
}
const COUNTS: Attributes = { long_name: 'magnitude of the uncalibrated spectrum', units: 'count' }
const QUALITY: Attributes = {
  long_name: 'why a spectrum is missing',
  flag_values: Uint8Array.from(Object.values(SPECTRUM_QUALITY)),
  flag_meanings: Object.keys(SPECTRUM_QUALITY).join(' '),
}

export interface CrisContents {
  scans: PlacedScan[]
  spots: LocatedSpots
  spectra: AsyncIterable<BandSpectra[]>
  bandsInCounts: readonly CrisBand[]
  withSpectra: boolean
}

/** What is kept of the spectra, for each spot of each scan. */
export interface CrisDigest {
  /** In the order of CRIS_BANDS. */
  qualities: Uint8Array[]
  windowK: Float32Array
}

export async function fillCrisFile(file: NetcdfFile, contents: CrisContents): Promise<CrisDigest> {
  const { scans, spots, spectra, bandsInCounts, withSpectra } = contents
  writeScanDimension(file, scans)
  const fromLeft = { long_name: 'field of regard, from the left of the flight' }
  file.dimension('field_of_regard', countFromOne(FIELDS_OF_REGARD), fromLeft)
  file.dimension('field_of_view', countFromOne(FIELDS_OF_VIEW), { long_name: 'field of view, which is the detector' })
  writeSpots(file, SPOT_DIMENSIONS, spots)
  const writers = (withSpectra ? CRIS_BANDS : []).map((band) => {
    const wavenumber = bandVariable('wavenumber', band)
    file.dimension(wavenumber, wavenumbersOf(band), {
      long_name: `${BAND_FACTS[band].label} wavenumber`,
      units: 'cm-1',
    })
    const [name, attributes] = bandsInCounts.includes(band)
      ? (['counts', COUNTS] as const)
      : (['radiance', RADIANCE] as const)
    return file.slabs(bandVariable(name, band), [...SPOT_DIMENSIONS, wavenumber], {
      ...attributes,
      ...SPOT_COORDINATES,
    })
  })

  const qualities = CRIS_BANDS.map(() => new Uint8Array(scans.length * SPOTS_PER_SCAN))
  const windowK = new Float32Array(scans.length * SPOTS_PER_SCAN).fill(NaN)
  const hasWindow = !bandsInCounts.includes('LW')
  let scan = 0
  for await (const bands of spectra) {
    bands.forEach(({ values, quality }, n) => {
      if (withSpectra) writers[n](scan, values)
      qualities[n].set(quality, scan * SPOTS_PER_SCAN)
    })
    for (let spot = 0; hasWindow && spot < SPOTS_PER_SCAN; spot++) {
      const radiance = bands[0].values[spot * channelsOf('LW') + WINDOW_CHANNEL]
      windowK[scan * SPOTS_PER_SCAN + spot] = brightnessKelvin(WINDOW_WAVENUMBER, radiance)
    }
    scan++
  }

  CRIS_BANDS.forEach((band, n) =>
    file.variable(bandVariable('quality', band), SPOT_DIMENSIONS, qualities[n], { ...QUALITY, ...SPOT_COORDINATES }),
  )
  if (hasWindow) {
    const long_name = `approximate brightness temperature at ${WINDOW_WAVENUMBER} cm-1`
    const window = { long_name, standard_name: 'toa_brightness_temperature', units: 'K', ...SPOT_COORDINATES }
    file.variable(WINDOW_VARIABLE, SPOT_DIMENSIONS, windowK, window)
  }
  return { qualities, windowK }
}

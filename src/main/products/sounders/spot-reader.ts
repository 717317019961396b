// Reads a sounder's file for the viewer: finds the spot at a pixel of one of its pictures, and gives its value and its
// spectrum.
import { stat } from 'node:fs/promises'
import { minIndex } from 'd3-array'
import type { Dataset } from 'h5wasm/node'
import type { Picture } from '../../../shared/imagery'
import { CRIS_BANDS } from '../../../shared/instruments/cris'
import type { PixelReading, Place, SpotSpectrum } from '../../../shared/readings'
import { ATMS_KELVIN_FOLDER, type CrisPicture, WINDOW_WAVENUMBER } from '../../../shared/sounders'
import { EARTH_VIEWS } from '../../instruments/atms/packets'
import { FIELDS_OF_REGARD, FIELDS_OF_VIEW, SPOTS_PER_SCAN } from '../../instruments/cris/packets'
import { brightnessKelvin } from '../../instruments/cris/planck'
import { BAND_FACTS } from '../../instruments/cris/spectra'
import { hdf5Path } from '../../system/windows-paths'
import { normalAt, Projection } from '../imagery/projection'
import { bandVariable, WINDOW_VARIABLE } from './cris-file'
import { placeInScan, spotReachM, SQUARE_SIDE } from './cris-pictures'
import { loadHdf5 } from './netcdf'

export interface Spot {
  reading: PixelReading
  spectrum: SpotSpectrum
}

interface Variables {
  /** Changes whenever the file does. */
  version: string
  has(name: string): boolean
  /** The values of a variable, or those at the given indexes of its first dimensions. */
  read(name: string, ...indexes: number[]): number[]
}

const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null)

async function withVariables<Result>(path: string, use: (variables: Variables) => Result): Promise<Result> {
  const [h5, { mtimeMs }] = await Promise.all([loadHdf5(), stat(path)])
  const file = new h5.File(hdf5Path(path), 'r')
  const datasetOf = (name: string): Dataset | null => {
    const found = file.get(name)
    return found instanceof h5.Dataset ? found : null
  }
  try {
    return use({
      version: `${path} ${mtimeMs}`,
      has: (name) => datasetOf(name) !== null,
      read(name, ...indexes) {
        const values = datasetOf(name)?.slice(indexes.map((index) => [index, index + 1]))
        if (!ArrayBuffer.isView(values)) throw new Error(`it has no variable "${name}"`)
        return Array.from(values as ArrayLike<number>)
      },
    })
  } finally {
    file.close()
  }
}

function placeAt(variables: Variables, ...indexes: number[]): Place | null {
  const [[latDeg], [lonDeg]] = ['latitude', 'longitude'].map((name) => variables.read(name, ...indexes))
  return Number.isFinite(latDeg + lonDeg) ? { latDeg, lonDeg } : null
}

/** `x` and `y` are whole pixels within the picture, before any turning by the viewer. Null in a lost scan. */
export function readAtmsSpot(path: string, picture: Picture, x: number, y: number): Promise<Spot | null> {
  return withVariables(path, (variables) => {
    const [scan, view] = [variables.read('scan').indexOf(y), EARTH_VIEWS - 1 - x]
    if (scan < 0) return null
    const channel = Number(/C(\d+)\.png$/.exec(picture.path)?.[1])
    const valuesIn = (unit: 'K' | 'counts'): (number | null)[] =>
      variables.read(unit === 'K' ? 'antenna_temperature' : 'counts', scan, view).map(orNull)
    const shown = picture.path.includes(ATMS_KELVIN_FOLDER) ? 'K' : 'counts'
    const best = variables.has('antenna_temperature') ? 'K' : 'counts'
    const place = placeAt(variables, scan, view)
    return {
      reading: { place, values: [{ name: `Channel ${channel}`, value: valuesIn(shown)[channel - 1], unit: shown }] },
      spectrum: {
        instrument: 'ATMS',
        place,
        timeMs: variables.read('time', scan, view)[0] / 1000,
        unit: best,
        bands: [
          {
            name: best === 'K' ? 'Antenna temperature' : 'Counts',
            points: valuesIn(best).map((value, n) => [n + 1, value]),
          },
        ],
        frequenciesGHz: variables.read('frequency'),
      },
    }
  })
}

/** Where the spots lie on the map last read, since a cursor asks many times a second. */
let projected: { version: string; spots: { eastM: number; northM: number; reachM: number }[] } | null = null

/** The index of the spot that a map's pixel shows, or -1. */
function spotOnMap(variables: Variables, grid: NonNullable<CrisPicture['grid']>, x: number, y: number): number {
  if (projected?.version !== variables.version) {
    const projection = new Projection(normalAt(grid.latDeg, grid.lonDeg))
    const [lat, lon, zenith] = ['latitude', 'longitude', 'sensor_zenith_angle'].map((name) => variables.read(name))
    const spots = lat.map((latDeg, spot) => {
      const [eastM, northM] = projection.project(normalAt(latDeg, lon[spot]))
      return { eastM, northM, reachM: spotReachM(zenith[spot]) }
    })
    projected = { version: variables.version, spots }
  }
  const [eastM, northM] = [grid.leftM + (x + 0.5) * grid.pixelM, grid.topM - (y + 0.5) * grid.pixelM]
  return minIndex(projected.spots, (spot) => {
    const squared = (spot.eastM - eastM) ** 2 + (spot.northM - northM) ** 2
    return squared <= spot.reachM ** 2 ? squared : undefined
  })
}

/** The index of the spot at a pixel of the picture that is laid out as it was scanned, or -1. */
function spotInSwath(variables: Variables, x: number, y: number): number {
  const scan = variables.read('scan').indexOf(Math.floor(y / SQUARE_SIDE))
  const places = Array.from({ length: SPOTS_PER_SCAN }, (_, spot) => placeInScan(spot))
  const within = places.findIndex((place) => place.x === x && place.y === y % SQUARE_SIDE)
  return scan < 0 || within < 0 ? -1 : scan * SPOTS_PER_SCAN + within
}

/** As `readAtmsSpot`. Null also beside the swath on a map. The spectrum has the calibrated bands. */
export function readCrisSpot(path: string, { grid }: CrisPicture, x: number, y: number): Promise<Spot | null> {
  return withVariables(path, (variables) => {
    const spot = grid ? spotOnMap(variables, grid, x, y) : spotInSwath(variables, x, y)
    if (spot < 0) return null
    const [scan, regard] = [Math.floor(spot / SPOTS_PER_SCAN), Math.floor(spot / FIELDS_OF_VIEW) % FIELDS_OF_REGARD]
    const indexes = [scan, regard, spot % FIELDS_OF_VIEW]
    const place = placeAt(variables, ...indexes)
    const bands = CRIS_BANDS.filter((band) => variables.has(bandVariable('radiance', band))).map((band) => {
      const radiances = variables.read(bandVariable('radiance', band), ...indexes)
      const points = variables
        .read(bandVariable('wavenumber', band))
        .map((wavenumber, n): [number, number | null] => [
          wavenumber,
          orNull(brightnessKelvin(wavenumber, radiances[n])),
        ])
      return { name: BAND_FACTS[band].label, points }
    })
    const value = orNull(variables.read(WINDOW_VARIABLE, ...indexes)[0])
    return {
      reading: { place, values: [{ name: `${WINDOW_WAVENUMBER} cm⁻¹`, value, unit: 'K' }] },
      spectrum: { instrument: 'CrIS', place, timeMs: variables.read('time', scan, regard)[0] / 1000, unit: 'K', bands },
    }
  })
}

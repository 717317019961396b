// Geolocates the spots of a sounder's scans, from the diary or else from the station's orbit data, and writes their
// places and times to its file.
import type { OrbitState } from '../../instruments/diary'
import { groundSeen, satelliteZenithDeg, type Sight } from '../../instruments/sounder-geometry'
import { extrapolateState } from '../../instruments/viirs/geolocation'
import { RADIANS_PER_DEGREE } from '../../orbit/vector'
import type { PassContext } from '../consumer'
import { stateAt } from '../imagery/navigation'
import type { NetcdfFile } from './netcdf'

/** A scan that was received. `row` counts the scan periods from the first of the pass. */
export interface PlacedScan {
  row: number
  timeUs: number
}

export interface ScanPattern {
  /** From one view of a scan to the next. */
  viewUs: number
  /** For each view, the lines of sight that are observed at once. */
  views: Sight[][]
}

/** A value for each spot of each scan; NaN where the spacecraft's position is unknown. */
export interface SpotPlaces {
  latDeg: Float32Array
  lonDeg: Float32Array
  zenithDeg: Float32Array
}

export interface LocatedSpots extends SpotPlaces {
  /** When each view of each scan was observed. */
  timesUs: Float64Array
  /** In the middle of the pass. False if it is unknown. */
  northbound: boolean
}

export async function locateSpots(
  scans: PlacedScan[],
  { viewUs, views }: ScanPattern,
  context: PassContext,
): Promise<LocatedSpots> {
  let starts = scans.map(({ timeUs }) => stateAt(context.diary, timeUs))
  if (starts.includes(null)) {
    const untilUs = scans[scans.length - 1].timeUs + views.length * viewUs
    const stored: OrbitState[] = await context.storedOrbit(scans[0].timeUs, untilUs)
    starts = starts.map((state, n) => state ?? stateAt(stored, scans[n].timeUs))
  }
  const perScan = views.flat().length
  const [latDeg, lonDeg, zenithDeg] = [0, 1, 2].map(() => new Float32Array(scans.length * perScan).fill(NaN))
  starts.forEach((start, n) => {
    if (!start) return
    let spot = n * perScan
    views.forEach((sights, view) => {
      const state = extrapolateState(start, (view * viewUs) / 1e6)
      for (const sight of sights) {
        const ground = groundSeen(state, sight)
        latDeg[spot] = Math.asin(ground[2]) / RADIANS_PER_DEGREE
        lonDeg[spot] = Math.atan2(ground[1], ground[0]) / RADIANS_PER_DEGREE
        zenithDeg[spot++] = satelliteZenithDeg(state, ground)
      }
    })
  })
  const timesUs = Float64Array.from(scans.flatMap(({ timeUs }) => views.map((_, view) => timeUs + view * viewUs)))
  const known = starts.filter((state) => state !== null)
  const northbound = known.length > 0 && known[known.length >> 1].velocityKmPerS[2] > 0
  return { latDeg, lonDeg, zenithDeg, timesUs, northbound }
}

/** The attribute by which a variable with a value for each spot names the variables that place it. */
export const SPOT_COORDINATES = { coordinates: 'time latitude longitude' }

export const countFromOne = (length: number): Int32Array => Int32Array.from({ length }, (_, n) => n + 1)

export function writeScanDimension(file: NetcdfFile, scans: PlacedScan[]): void {
  const rows = Int32Array.from(scans, ({ row }) => row)
  file.dimension('scan', rows, { long_name: 'scan periods since the first scan; lost scans are left out' })
}

/** `dimensions` are the scan, the view, and any within a view. */
export function writeSpots(file: NetcdfFile, dimensions: string[], spots: LocatedSpots): void {
  const time = { standard_name: 'time', units: 'microseconds since 1970-01-01 00:00:00', calendar: 'standard' }
  file.variable('time', dimensions.slice(0, 2), spots.timesUs.map(Math.round), time)
  const comment = 'Approximate: on the WGS 84 ellipsoid, for the nominal attitude. Missing where the orbit is unknown.'
  file.variable('latitude', dimensions, spots.latDeg, { standard_name: 'latitude', units: 'degrees_north', comment })
  file.variable('longitude', dimensions, spots.lonDeg, { standard_name: 'longitude', units: 'degrees_east', comment })
  const zenith = { standard_name: 'sensor_zenith_angle', units: 'degree', ...SPOT_COORDINATES }
  file.variable('sensor_zenith_angle', dimensions, spots.zenithDeg, zenith)
}

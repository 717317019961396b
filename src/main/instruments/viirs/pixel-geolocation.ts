// Geolocates every pixel of a VIIRS scan, with the sun's and the spacecraft's angles there.
import { GEO_PLANES, RAY_VALUES, viirs } from '../../../native/viirs'
import { EARTH_RADIUS_KM, type StateVector } from '../../orbit/earth'
import { sunDirection } from '../../orbit/sun'
import { scale } from '../../orbit/vector'
import type { Band } from './bands'
import { ScanView } from './geolocation'
import { detectorAngle, HALF_SWATH_RADIANS, imageLine, viewDelayUs } from './geometry'

/** For the pixels of the M bands or of the I bands, in the order of a band image. */
export class PixelGeolocation {
  private readonly pixels: number
  private readonly planes: Float32Array
  private readonly rays: Float32Array
  private readonly tangents: Float32Array
  /** For each column: its scan angle's cosine and sine, and how far through the Earth view it is seen. */
  private readonly columns: { cos: number; sin: number; share: number }[]

  constructor(band: Band) {
    const line = imageLine(band, null)
    this.pixels = band.detectors * band.width
    this.planes = new Float32Array((GEO_PLANES.length + 1) * this.pixels)
    this.rays = new Float32Array(RAY_VALUES * band.width)
    this.tangents = Float32Array.from({ length: band.detectors }, (_, row) =>
      Math.tan(detectorAngle(band, band.detectors - 1 - row)),
    )
    this.columns = Array.from({ length: band.width }, (_, column) => {
      const angle = line.angleAt(column + 0.5)
      return {
        cos: Math.cos(angle),
        sin: Math.sin(angle),
        share: viewDelayUs(angle) / viewDelayUs(-HALF_SWATH_RADIANS),
      }
    })
  }

  /** Fills the planes for the scan that starts then, in that state. */
  locate(start: StateVector, timeUs: number): void {
    // In the half second of the Earth view the spacecraft's path is straight to within a metre.
    const view = new ScanView(start)
    const [first, last] = [HALF_SWATH_RADIANS, -HALF_SWATH_RADIANS].map((angle) => {
      const { positionKm, down, right, forward } = view.bodyAt(angle)
      return [scale(positionKm, 1 / EARTH_RADIUS_KM), down, right, forward]
    })
    const { columns, rays } = this
    const width = columns.length
    for (let axis = 0; axis < 3; axis++) {
      const [position, down, right, forward] = first.map((vector) => vector[axis])
      const [toPosition, toDown, toRight, toForward] = last.map((vector, i) => vector[axis] - first[i][axis])
      for (let column = 0; column < width; column++) {
        const { cos, sin, share } = columns[column]
        rays[axis * width + column] = position + toPosition * share
        rays[(3 + axis) * width + column] = (down + toDown * share) * cos + (right + toRight * share) * sin
        rays[(6 + axis) * width + column] = forward + toForward * share
      }
    }
    const sun = Float32Array.from(sunDirection((timeUs + viewDelayUs(0)) / 1000))
    viirs.geolocate(rays, this.tangents, sun, this.planes)
  }

  /** In degrees. Valid until the next scan is located. */
  plane(name: (typeof GEO_PLANES)[number]): Float32Array {
    const index = GEO_PLANES.indexOf(name)
    return this.planes.subarray(index * this.pixels, (index + 1) * this.pixels)
  }

  /** Of the solar zenith angle. */
  get solarCosines(): Float32Array {
    return this.planes.subarray(GEO_PLANES.length * this.pixels)
  }
}

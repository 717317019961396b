// The Lambert azimuthal equal-area projection of the WGS 84 ellipsoid (Snyder, 1987, chapter 24). Centred on a pass,
// it has no seam at the date line and no trouble at a pole. d3-geo has only the sphere's, which is 20 km off.
import { AXES_SQUARED } from '../../instruments/viirs/geolocation'
import { EARTH_RADIUS_KM } from '../../orbit/earth'
import { cross, dot, RADIANS_PER_DEGREE, unit, type Vector } from '../../orbit/vector'

const E_SQUARED = 1 - AXES_SQUARED
const E = Math.sqrt(E_SQUARED)

/** Snyder's q: proportional to the area between the equator and a latitude. */
const areaTo = (sine: number): number =>
  AXES_SQUARED * (sine / (1 - E_SQUARED * sine * sine) + Math.atanh(E * sine) / E)
const POLAR_AREA = areaTo(1)
const EQUAL_AREA_RADIUS_M = EARTH_RADIUS_KM * 1000 * Math.sqrt(POLAR_AREA / 2)

/** From the ground's normal to the same place on the sphere of equal area. */
function onSphere([x, y, z]: Vector): Vector {
  const sine = areaTo(z) / POLAR_AREA
  const shrink = Math.sqrt(Math.max(1 - sine * sine, 0) / (x * x + y * y || 1))
  return [x * shrink, y * shrink, sine]
}

export function normalAt(latDeg: number, lonDeg: number): Vector {
  const [latitude, longitude] = [latDeg * RADIANS_PER_DEGREE, lonDeg * RADIANS_PER_DEGREE]
  return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)]
}

export class Projection {
  readonly latDeg: number
  readonly lonDeg: number
  private readonly up: Vector
  private readonly east: Vector
  private readonly north: Vector
  /** Makes the scale at the centre the same in all directions. */
  private readonly widening: number

  /** The centre is `around`, rounded to a tenth of a degree, and kept off the pole. */
  constructor(readonly around: Vector) {
    const [x, y, z] = around
    const tenths = (radians: number): number => Math.round((10 * radians) / RADIANS_PER_DEGREE) / 10
    this.latDeg = tenths(Math.asin(0.999_99 * z))
    this.lonDeg = tenths(Math.atan2(y, x))
    const centre = normalAt(this.latDeg, this.lonDeg)
    this.up = onSphere(centre)
    this.east = unit(cross([0, 0, 1], this.up))
    this.north = cross(this.up, this.east)
    const parallelM = EARTH_RADIUS_KM * 1000 * Math.sqrt((1 - centre[2] ** 2) / (1 - E_SQUARED * centre[2] ** 2))
    this.widening = parallelM / (EQUAL_AREA_RADIUS_M * Math.hypot(this.up[0], this.up[1]))
  }

  /** Metres east and north. */
  project(normal: Vector): [number, number] {
    const place = onSphere(normal)
    const reach = EQUAL_AREA_RADIUS_M * Math.sqrt(2 / (1 + dot(place, this.up)))
    return [reach * dot(place, this.east) * this.widening, (reach * dot(place, this.north)) / this.widening]
  }

  /** The ground's normal at a place on the map. */
  unproject(eastM: number, northM: number): Vector {
    const [east, north] = [eastM / this.widening, northM * this.widening].map((metres) => metres / EQUAL_AREA_RADIUS_M)
    const squared = east * east + north * north
    const [x, y, z] = this.up.map(
      (up, axis) =>
        up * (1 - squared / 2) + (east * this.east[axis] + north * this.north[axis]) * Math.sqrt(1 - squared / 4),
    )
    // The latitudes on the sphere and the ellipsoid differ so little that each step gains two digits.
    let sine = z
    for (let step = 0; step < 5; step++) sine += z - areaTo(sine) / POLAR_AREA
    const grow = Math.sqrt(Math.max(1 - sine * sine, 0) / (x * x + y * y || 1))
    return [x * grow, y * grow, sine]
  }
}

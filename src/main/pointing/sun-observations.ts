// Takes from the measurements on the Sun what the pointing model needs.
import type { SunMeasurement } from '../../shared/commissioning'
import type { PointingObservation } from '../../shared/pointing-model'
import { RADIANS_PER_DEGREE } from '../orbit/vector'

/** A measurement with the dish turned by hand has no offsets, and gives none. */
export function sunObservations(measurements: SunMeasurement[]): PointingObservation[] {
  return measurements.flatMap(({ time, sun, refractionDeg, offsets }) => {
    if (!offsets) return []
    const { azimuthDeg: azimuth, elevationDeg: elevation } = offsets
    return {
      timeMs: Date.parse(time),
      source: 'sun',
      sky: { azimuthDeg: sun.azimuthDeg, elevationDeg: sun.elevationDeg + refractionDeg },
      axes: { azimuthDeg: sun.azimuthDeg + azimuth.value, elevationDeg: sun.elevationDeg + elevation.value },
      uncertainty: {
        acrossDeg: azimuth.uncertainty * Math.cos(sun.elevationDeg * RADIANS_PER_DEGREE),
        upDeg: elevation.uncertainty,
      },
    }
  })
}

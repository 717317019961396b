// How far each term of the pointing model moves the beam's aim. These are the terms that TPOINT calls IA, IE, AN, AW
// and CA, to first order, with the signs of the VLBI Field System.
import type { BeamOffset, PointingTerm } from '../../shared/pointing-model'
import type { Pointing } from '../../shared/rotator'
import { RADIANS_PER_DEGREE } from '../orbit/vector'

/** What one degree more of each term adds to the aim of a dish at these true angles, flipped or not. */
export function sensitivityAt({ azimuthDeg, elevationDeg }: Pointing): Record<PointingTerm, BeamOffset> {
  const [azimuth, elevation] = [azimuthDeg * RADIANS_PER_DEGREE, elevationDeg * RADIANS_PER_DEGREE]
  return {
    azimuthOffsetDeg: { acrossDeg: Math.cos(elevation), upDeg: 0 },
    elevationOffsetDeg: { acrossDeg: 0, upDeg: 1 },
    tiltNorthDeg: { acrossDeg: Math.sin(azimuth) * Math.sin(elevation), upDeg: Math.cos(azimuth) },
    tiltEastDeg: { acrossDeg: -Math.cos(azimuth) * Math.sin(elevation), upDeg: Math.sin(azimuth) },
    squintDeg: { acrossDeg: -1, upDeg: 0 },
  }
}

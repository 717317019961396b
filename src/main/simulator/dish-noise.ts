// What the Sun adds to the noise of a simulated dish. The beam is summed over the disc, so the formulas with which a
// measurement allows for the disc are put to the test.
import { mean, range } from 'd3-array'
import { WAVELENGTH_M } from '../../shared/dish'
import { beamGain } from './dish'

const BOLTZMANN_J_PER_K = 1.380_649e-23
const SUN_RADIUS_DEG = 0.27
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5))
const DISC_POINTS = 64
/** A sunflower's spiral, whose points each stand for the same area. */
const DISC = range(DISC_POINTS).map((point) => {
  const radiusDeg = SUN_RADIUS_DEG * Math.sqrt((point + 0.5) / DISC_POINTS)
  return [radiusDeg * Math.cos(point * GOLDEN_ANGLE), radiusDeg * Math.sin(point * GOLDEN_ANGLE)]
})

export interface SunlitDish {
  beamwidthDeg: number
  gOverTDbK: number
  fluxSfu: number
}

/** In units of the noise on cold sky. A feed takes one polarization, and so half of the flux. */
export function sunNoise({ beamwidthDeg, gOverTDbK, fluxSfu }: SunlitDish, offDeg: number): number {
  const gain = mean(DISC, ([x, y]) => beamGain(beamwidthDeg, Math.hypot(x - offDeg, y))) ?? 0
  const areaPerKelvin = (10 ** (gOverTDbK / 10) * WAVELENGTH_M ** 2) / (4 * Math.PI)
  return (gain * areaPerKelvin * fluxSfu * 1e-22) / 2 / BOLTZMANN_J_PER_K
}

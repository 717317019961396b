// What the simulated CrIS sees: real coasts under an atmosphere that has the main absorption bands in their places. It
// is no model of radiative transfer.
import { groundSeen, type Sight } from '../instruments/sounder-geometry'
import type { StateVector } from '../orbit/earth'
import { isLand } from './atms-scene'

/** The temperature of the surface, or of the cloud top, along each of the lines of sight at one moment. */
export type CrisScene = (timeMs: number, sights: Sight[]) => number[]

const EQUATOR_K = { land: 312, sea: 300 }
const POLAR_CHILL_K = 45
/** The temperature of the air that shows where the atmosphere is opaque. */
const AIR_K = 232

/** Gaussians: the centre and the standard deviation in cm⁻¹, and the optical depth at the centre. */
// prettier-ignore
const ABSORPTION = [
  [667, 38, 5], [720, 3, 0.8], [792, 2.5, 0.3], [1042, 14, 0.9], // carbon dioxide; ozone
  [1305, 8, 0.7], [1520, 90, 2], [1660, 70, 2], // methane; water vapour
  [2200, 3, 0.25], [2224, 10, 0.4], [2345, 32, 3], // carbon monoxide; nitrous oxide; carbon dioxide
]

/** The share of the way from the surface's temperature to the air's that the atmosphere takes a wavenumber. */
export function opacityAt(wavenumber: number): number {
  let depth = 0
  for (const [centre, width, peak] of ABSORPTION) depth += peak * Math.exp(-(((wavenumber - centre) / width) ** 2) / 2)
  return 1 - Math.exp(-depth)
}

export const sceneKelvin = (surfaceK: number, opacity: number): number => surfaceK + opacity * (AIR_K - surfaceK)

export function crisScene(stateAt: (timeMs: number) => StateVector): CrisScene {
  return (timeMs, sights) => {
    const state = stateAt(timeMs)
    return sights.map((sight) => {
      const ground = groundSeen(state, sight)
      return EQUATOR_K[isLand(ground) ? 'land' : 'sea'] - POLAR_CHILL_K * ground[2] ** 2
    })
  }
}

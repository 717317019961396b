// What the simulated ATMS sees: real coasts under a plausible atmosphere. It is no model of radiative transfer.
import { groundSeen } from '../instruments/sounder-geometry'
import type { StateVector } from '../orbit/earth'
import { RADIANS_PER_DEGREE, type Vector } from '../orbit/vector'
import type { AtmsScene } from './atms-packets'
import { LAND_ROWS, landMask } from './land-mask'

/** For each channel: the share of the surface that shows through at nadir, and the temperature of the air it sees. */
// prettier-ignore
const CHANNEL_MODELS = [
  [0.85, 275], [0.92, 272], [0.68, 265], [0.5, 262], [0.3, 258], [0.1, 250], [0.02, 238], [0, 228], [0, 218], [0, 210],
  [0, 214], [0, 222], [0, 233], [0, 245], [0, 256], [0.75, 275], [0.3, 278], [0.08, 272], [0.02, 266], [0, 260],
  [0, 252], [0, 245],
]
const EMISSIVITY = { land: 0.95, sea: 0.55 }
const EQUATOR_K = 303
const POLAR_CHILL_K = 45

export function atmsScene(stateAt: (timeMs: number) => StateVector): AtmsScene {
  return (timeMs, scanAngleDeg) => {
    const angle = scanAngleDeg * RADIANS_PER_DEGREE
    const ground = groundSeen(stateAt(timeMs), { rightDeg: scanAngleDeg, forwardDeg: 0 })
    const chillK = POLAR_CHILL_K * ground[2] ** 2
    const surfaceK = EMISSIVITY[isLand(ground) ? 'land' : 'sea'] * (EQUATOR_K - chillK)
    return CHANNEL_MODELS.map(([clear, airK]) => {
      const through = clear ** (1 / Math.cos(angle))
      return through * surfaceK + (1 - through) * (airK - chillK / 3)
    })
  }
}

export function isLand([x, y, z]: Vector): boolean {
  const row = Math.min(Math.floor((Math.acos(z) / Math.PI) * LAND_ROWS), LAND_ROWS - 1)
  const column = Math.floor((Math.atan2(y, x) / Math.PI + 1) * LAND_ROWS) % (2 * LAND_ROWS)
  const cell = row * 2 * LAND_ROWS + column
  return ((landMask()[cell >>> 5] >>> cell) & 1) === 1
}

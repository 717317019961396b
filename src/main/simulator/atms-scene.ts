// What the simulated ATMS sees: a plausible atmosphere over the made-up Earth. It is no radiative transfer model.
import { locationOf, type State } from '../orbit/earth'
import { RADIANS_PER_DEGREE } from '../orbit/vector'
import type { AtmsScene } from './atms-feed'

/** For each channel: the share of the surface that shows through at nadir, and the temperature of the air it sees. */
// prettier-ignore
const CHANNEL_MODELS = [
  [0.85, 275], [0.92, 272], [0.68, 265], [0.5, 262], [0.3, 258], [0.1, 250], [0.02, 238], [0, 228], [0, 218], [0, 210],
  [0, 214], [0, 222], [0, 233], [0, 245], [0, 256], [0.75, 275], [0.3, 278], [0.08, 272], [0.02, 266], [0, 260],
  [0, 252], [0, 245],
]

export function atmsScene(stateAt: (timeMs: number) => State): AtmsScene {
  return (timeMs, scanAngleDeg) => {
    const { latDeg } = locationOf(stateAt(timeMs).positionKm)
    const chillK = 45 * Math.sin(latDeg * RADIANS_PER_DEGREE) ** 2
    const path = 1 / Math.cos(scanAngleDeg * RADIANS_PER_DEGREE)
    return CHANNEL_MODELS.map(
      ([clear, airK]) => clear ** path * 0.55 * (303 - chillK) + (1 - clear ** path) * (airK - chillK / 3),
    )
  }
}

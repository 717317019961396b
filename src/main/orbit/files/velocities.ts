// Gives velocities to an ephemeris of positions alone, by the derivative of Lagrange's polynomial through its neighbours.
import { clamp, type Vector } from '../vector'
import { LONGEST_STEP_MS } from './ephemeris-segment'

export interface TimedPosition {
  timeMs: number
  positionKm: Vector
}

/** How many neighbouring points the polynomial goes through. Too few would follow the curve of the orbit badly. */
const NODES = { least: 5, most: 9 }

function velocityAt(nodes: TimedPosition[], own: TimedPosition): Vector {
  const others = nodes.filter((node) => node !== own)
  const secondsTo = (node: TimedPosition): number => (node.timeMs - own.timeMs) / 1000
  const velocity: Vector = [0, 0, 0]
  for (const node of others) {
    let weight = 1 / secondsTo(node)
    for (const other of others) if (other !== node) weight *= secondsTo(other) / (secondsTo(other) - secondsTo(node))
    for (const axis of [0, 1, 2]) velocity[axis] += weight * (node.positionKm[axis] - own.positionKm[axis])
  }
  return velocity
}

/** In order of time, each time once. The velocity is null in a stretch that is too short to give one. */
export function* withVelocities<Point extends TimedPosition>(
  points: Point[],
): Generator<Point & { velocityKmPerS: Vector | null }> {
  const stretches: Point[][] = []
  let lastMs = -Infinity
  for (const point of points.toSorted((a, b) => a.timeMs - b.timeMs)) {
    if (point.timeMs - lastMs < 1) continue
    if (point.timeMs - lastMs > LONGEST_STEP_MS) stretches.push([])
    stretches[stretches.length - 1].push(point)
    lastMs = point.timeMs
  }
  for (const stretch of stretches) {
    for (const [at, point] of stretch.entries()) {
      const first = clamp(at - (NODES.most >> 1), 0, Math.max(0, stretch.length - NODES.most))
      const nodes = stretch.slice(first, first + NODES.most)
      yield { ...point, velocityKmPerS: nodes.length < NODES.least ? null : velocityAt(nodes, point) }
    }
  }
}

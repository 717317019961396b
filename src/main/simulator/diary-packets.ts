// Generates the simulated spacecraft diary (ephemeris and attitude packets), for a spacecraft that points at nadir.
import type { Spacecraft } from '../../shared/spacecraft'
import { buildDiary } from '../instruments/diary'
import {
  j2000ToTeme,
  locationOf,
  positionOf,
  siderealRadians,
  type StateVector,
  temeToEarthFixed,
} from '../orbit/earth'
import { cross, dot, scale, subtract, turnAxes, unit, type Vector } from '../orbit/vector'
import type { TimedPacket } from './multiplexer'

/** The real diary's attitude is this much older than its position. */
const ATTITUDE_LEAD_MS = 100
const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]

export function* diaryGenerator(
  craft: Spacecraft,
  startMs: number,
  stateAt: (timeMs: number) => StateVector,
): Generator<TimedPacket> {
  for (let count = 0; ; count++) {
    const timeMs = Math.floor(startMs / 1000 + count) * 1000
    const { positionKm, velocityKmPerS } = stateAt(timeMs)
    const attitudeMs = timeMs - ATTITUDE_LEAD_MS
    const entry = {
      spacecraftId: craft.spacecraftId,
      timeUs: timeMs * 1000,
      positionM: scale(positionKm, 1000),
      velocityMPerS: scale(velocityKmPerS, 1000),
      attitude: { timeUs: attitudeMs * 1000, quaternion: nadirQuaternion(stateAt(attitudeMs), attitudeMs) },
    }
    yield { dueMs: timeMs, bytes: buildDiary(entry, count) }
  }
}

/** Earth-fixed: forward along the inertial velocity, to the right, and down to the geodetic nadir. */
function bodyAxes({ positionKm, velocityKmPerS }: StateVector, timeMs: number): [Vector, Vector, Vector] {
  const down = unit(subtract(positionOf({ ...locationOf(positionKm), altM: 0 }), positionKm))
  // The Earth-fixed velocity of a point that is at rest in the inertial frame.
  const inTeme = turnAxes(positionKm, 2, -siderealRadians(timeMs))
  const drift = temeToEarthFixed({ positionKm: inTeme, velocityKmPerS: [0, 0, 0] }, timeMs).velocityKmPerS
  const right = unit(cross(down, subtract(velocityKmPerS, drift)))
  return [cross(right, down), right, down]
}

/** From J2000 to the body, scalar last. */
export function nadirQuaternion(state: StateVector, timeMs: number): [number, number, number, number] {
  const j2000 = AXES.map((axis) => turnAxes(j2000ToTeme(axis, timeMs), 2, siderealRadians(timeMs)))
  const [x, y, z] = bodyAxes(state, timeMs).map((axis) => j2000.map((fixed) => dot(axis, fixed)))
  // Each row is the quaternion times four times one of its parts; the longest is the most exact (Shepperd's method).
  const rows = [
    [1 + x[0] - y[1] - z[2], x[1] + y[0], z[0] + x[2], y[2] - z[1]],
    [x[1] + y[0], 1 - x[0] + y[1] - z[2], y[2] + z[1], z[0] - x[2]],
    [z[0] + x[2], y[2] + z[1], 1 - x[0] - y[1] + z[2], x[1] - y[0]],
    [y[2] - z[1], z[0] - x[2], x[1] - y[0], 1 + x[0] + y[1] + z[2]],
  ]
  const row = rows.reduce((best, next) => (Math.hypot(...next) > Math.hypot(...best) ? next : best))
  const [qx, qy, qz, qw] = row.map((part) => part / Math.hypot(...row))
  return [qx, qy, qz, qw]
}

// Interpolates and cuts a tabulated ephemeris (OEM).
import type { Ephemeris } from '../../shared/orbit'
import type { StateVector } from './earth'
import { clamp } from './vector'

/** Four states with their velocities give a polynomial of degree 7. */
const NODES = 4

function countUpTo(states: Ephemeris['states'], timeMs: number): number {
  let low = 0
  let high = states.length
  while (low < high) {
    const middle = (low + high) >> 1
    if (states[middle][0] <= timeMs) low = middle + 1
    else high = middle
  }
  return low
}

function firstNode(states: Ephemeris['states'], timeMs: number): number {
  return clamp(countUpTo(states, timeMs) - NODES / 2, 0, Math.max(0, states.length - NODES))
}

/** Hermite interpolation by divided differences, each node taken twice. */
export function interpolate({ states }: Ephemeris, timeMs: number): StateVector {
  const first = firstNode(states, timeMs)
  const count = 2 * Math.min(NODES, states.length)
  const seconds: number[] = []
  for (let k = 0; k < count; k++) seconds.push((states[first + (k >> 1)][0] - timeMs) / 1000)

  const state: StateVector = { positionKm: [0, 0, 0], velocityKmPerS: [0, 0, 0] }
  const terms = seconds.slice()
  for (let axis = 0; axis < 3; axis++) {
    for (let k = 0; k < count; k++) terms[k] = states[first + (k >> 1)][1 + axis]
    for (let order = 1; order < count; order++) {
      for (let k = count - 1; k >= order; k--) {
        terms[k] =
          order === 1 && k & 1
            ? states[first + (k >> 1)][4 + axis]
            : (terms[k] - terms[k - 1]) / (seconds[k] - seconds[k - order])
      }
    }
    for (let k = count - 1; k >= 0; k--) {
      state.velocityKmPerS[axis] = state.positionKm[axis] - state.velocityKmPerS[axis] * seconds[k]
      state.positionKm[axis] = terms[k] - state.positionKm[axis] * seconds[k]
    }
  }
  return state
}

/** The part that gives the same states between two times. */
export function excerpt(ephemeris: Ephemeris, fromMs: number, toMs: number): Ephemeris {
  const { states, startMs, stopMs } = ephemeris
  return {
    ...ephemeris,
    startMs: Math.max(startMs, fromMs),
    stopMs: Math.min(stopMs, toMs),
    states: states.slice(firstNode(states, fromMs), firstNode(states, toMs) + NODES),
  }
}

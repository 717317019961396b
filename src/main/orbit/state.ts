// Chooses which of a satellite's orbit sets (elements or ephemeris) serves a time, and gives the state vector from it.
import type { Elements, Ephemeris, Orbit } from '../../shared/orbit'
import type { StateVector } from './earth'
import { propagate } from './elements'
import { excerpt, interpolate } from './ephemeris'

/** On either side of the time asked for: enough for a whole pass that is under way or about to begin. */
export const PASS_REACH_MS = 35 * 60_000

/** The fields of an orbit set that are needed to choose it. */
type Dated = Pick<Elements, 'kind' | 'epochMs'> | Pick<Ephemeris, 'kind' | 'epochMs' | 'startMs' | 'stopMs'>

function nearestElements<Set extends Dated>(sets: Set[], timeMs: number): Set | null {
  let best: Set | null = null
  for (const set of sets) {
    if (set.kind !== 'elements') continue
    if (!best || Math.abs(set.epochMs - timeMs) <= Math.abs(best.epochMs - timeMs)) best = set
  }
  return best
}

/** The newest ephemeris that covers the time, else the elements nearest to it. A later set wins a tie. */
export function setAt<Set extends Dated>({ sets }: { sets: Set[] }, timeMs: number): Set | null {
  let best: Set | null = null
  for (const set of sets) {
    if (set.kind !== 'ephemeris' || timeMs < set.startMs || timeMs > set.stopMs) continue
    if (!best || set.epochMs >= best.epochMs) best = set
  }
  return best ?? nearestElements(sets, timeMs)
}

/** The Earth-fixed state; null where the orbit data says nothing. */
export function stateAt(orbit: Orbit, timeMs: number): StateVector | null {
  const set = setAt(orbit, timeMs)
  if (!set) return null
  return set.kind === 'elements' ? propagate(set, timeMs) : interpolate(set, timeMs)
}

/** Without the sets that serve no time between the two. */
export function setsBetween<Set extends Dated>(sets: Set[], fromMs: number, toMs: number): Set[] {
  const atEnds = [nearestElements(sets, fromMs), nearestElements(sets, toMs)]
  return sets.filter((set) =>
    set.kind === 'ephemeris'
      ? set.startMs <= toMs && set.stopMs >= fromMs
      : (set.epochMs >= fromMs && set.epochMs <= toMs) || atEnds.includes(set),
  )
}

/** Just the orbit data that one pass needs. It has one set of elements, so that the track does not jump in mid-pass. */
export function orbitAround(orbit: Orbit, timeMs: number): Orbit {
  const [fromMs, toMs] = [timeMs - PASS_REACH_MS, timeMs + PASS_REACH_MS]
  const elements = nearestElements(orbit.sets, timeMs)
  const excerpts = orbit.sets.flatMap((set) =>
    set.kind === 'ephemeris' && set.startMs <= toMs && set.stopMs >= fromMs ? [excerpt(set, fromMs, toMs)] : [],
  )
  return { noradId: orbit.noradId, sets: elements ? [elements, ...excerpts] : excerpts }
}

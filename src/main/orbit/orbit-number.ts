// NOAA's orbit numbers, for the names of product files. The number rises at the ascending node.
import type { SpacecraftName } from '../../shared/spacecraft'

/** The ground track is kept to repeat after 227 orbits in 16 days, so no elements are needed. */
const NODAL_PERIOD_MS = (16 * 86_400_000) / 227

/** An ascending node of each spacecraft, from CelesTrak's elements, and NOAA's number of the orbit that it began. */
const NODES = new Map<SpacecraftName, { timeMs: number; orbit: number }>([
  ['Suomi NPP', { timeMs: Date.parse('2026-11-17T12:07:36Z'), orbit: 78_019 }],
  ['NOAA-20', { timeMs: Date.parse('2026-11-17T10:46:16Z'), orbit: 46_622 }],
  ['NOAA-21', { timeMs: Date.parse('2026-11-17T11:30:02Z'), orbit: 20_830 }],
])

/** What RT-STPS writes for every orbit. */
export const UNKNOWN_ORBIT = 1
/** File names have five digits for it. */
const LAST_ORBIT = 99_999
/** Longer than any pass, and shorter than the wait for the next. */
const SAME_PASS_MS = 30 * 60_000

/** It may be one off. `UNKNOWN_ORBIT` for another spacecraft, and for a time before the launch. */
export function orbitNumber(spacecraft: SpacecraftName | null, timeMs: number): number {
  const node = NODES.get(spacecraft ?? '')
  const orbit = node ? node.orbit + Math.floor((timeMs - node.timeMs) / NODAL_PERIOD_MS) : UNKNOWN_ORBIT
  return orbit >= 1 && orbit <= LAST_ORBIT ? orbit : UNKNOWN_ORBIT
}

/** `knownStartMs` if that pass may last until `timeMs`. Otherwise a new one is taken to start then. */
export function passStartOf(timeMs: number, knownStartMs: number): number {
  return Math.abs(timeMs - knownStartMs) < SAME_PASS_MS ? knownStartMs : timeMs
}

/**
 * The number for a file that begins at `timeMs`. All files of a pass take that of its first packet, even across the
 * equator, because satpy groups files by it. A later pass in the same recording takes its own.
 */
export function passOrbitNumber(spacecraft: SpacecraftName | null, timeMs: number, firstPacketMs: number): number {
  return orbitNumber(spacecraft, passStartOf(timeMs, firstPacketMs))
}

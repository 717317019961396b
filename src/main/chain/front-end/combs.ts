// Tells the harmonics of one clock from lines that have nothing to do with each other.
import type { Emission } from './survey-average'

const FEWEST_LINES = 4
/** Lines that a filter or a stronger interferer hides leave holes in a comb, but not most of it. */
const LEAST_FILLED = 0.5

export interface Comb {
  spacingHz: number
  /** In order of frequency. */
  lines: Emission[]
}

/** The lines a whole number of spacings above `lines[first]`. The spacing is refined with each, or its error would add up. */
function combFrom(lines: Emission[], first: number, roughHz: number, toleranceHz: number): Comb | null {
  const found = [lines[first]]
  let [spacingHz, steps] = [roughHz, 0]
  for (const line of lines.slice(first + 1)) {
    const distanceHz = line.offsetHz - lines[first].offsetHz
    const step = Math.round(distanceHz / spacingHz)
    if (step <= steps || Math.abs(distanceHz - step * spacingHz) > toleranceHz) continue
    found.push(line)
    spacingHz = distanceHz / step
    steps = step
  }
  return found.length >= Math.max(FEWEST_LINES, LEAST_FILLED * (steps + 1)) ? { spacingHz, lines: found } : null
}

/** `toleranceHz` is how well a line's frequency is known. */
export function findCombs(all: Emission[], toleranceHz: number): { combs: Comb[]; others: Emission[] } {
  const combs: Comb[] = []
  let others = all.toSorted((a, b) => a.offsetHz - b.offsetHz)
  for (;;) {
    let best: Comb | null = null
    for (let first = 0; first + Math.max(FEWEST_LINES, best?.lines.length ?? 0) <= others.length; first++) {
      // A stray line may stand between the comb's first two.
      for (const next of others.slice(first + 1, first + 4)) {
        const roughHz = next.offsetHz - others[first].offsetHz
        const comb = roughHz > 4 * toleranceHz ? combFrom(others, first, roughHz, toleranceHz) : null
        if (comb && comb.lines.length > (best?.lines.length ?? 0)) best = comb
      }
    }
    if (!best) return { combs, others }
    const { lines } = best
    combs.push(best)
    others = others.filter((line) => !lines.includes(line))
  }
}

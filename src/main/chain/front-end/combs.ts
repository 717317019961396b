// Finds combs among spectral lines: evenly spaced lines, such as the harmonics of one clock.
import type { Emission } from './emissions'

const FEWEST_LINES = 4

/** Weak lines are missed, which leaves holes. Many holes pass only if chance could hardly have lined up the rest. */
function isComb(lines: number, places: number, chanceOfFit: number): boolean {
  return (lines >= FEWEST_LINES && lines >= places / 2) || (lines >= 6 && lines >= places / 4 && chanceOfFit < 0.15)
}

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
  return isComb(found.length, steps + 1, (2 * toleranceHz) / spacingHz) ? { spacingHz, lines: found } : null
}

/** `toleranceHz` is how well a line's frequency is known. */
export function findCombs(all: Emission[], toleranceHz: number): { combs: Comb[]; others: Emission[] } {
  const combs: Comb[] = []
  let others = all.toSorted((a, b) => a.offsetHz - b.offsetHz)
  for (;;) {
    let best: Comb | null = null
    for (let first = 0; first + Math.max(FEWEST_LINES, best?.lines.length ?? 0) <= others.length; first++) {
      // A stray line may stand between the comb's first two, or one of its own be missing there.
      const distancesHz = others.slice(first + 1, first + 4).map(({ offsetHz }) => offsetHz - others[first].offsetHz)
      for (const roughHz of [...distancesHz, distancesHz[0] / 2, distancesHz[0] / 3]) {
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

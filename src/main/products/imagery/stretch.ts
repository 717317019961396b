// The automatic contrast stretch: which counts are black and which white, at each place in the swath.
import { ABSENT } from '../../../native/viirs'
import type { Band } from '../../instruments/viirs/bands'
import { viewZenith } from '../../instruments/viirs/geometry'
import { clamp, RADIANS_PER_DEGREE } from '../../orbit/vector'
import { countOf } from './destriping'
import type { Strip } from './navigation'
import type { Rendering } from './recipes'
import { quantile, SAMPLE_COLUMNS, type ScanSubsample, sorted } from './band-subsamples'
import { TIE_ANGLES, TIES } from './swath'

type Sun = Strip['sun']
/** The counts for black and for white at each of a strip's tie points. */
export type StretchLimits = { black: Float32Array; white: Float32Array }
export type Stretch = (sun: Sun) => StretchLimits

/** Calls the visitor with each sampled count, its nearest tie point and the sun's elevations in its scan. */
type Visit = (visitor: (count: number, tie: number, sun: Sun) => void) => void

const atTies = (value: (tie: number) => number): Float32Array =>
  Float32Array.from({ length: 2 * TIES }, (_, tie) => value(tie))

/** A tone curve from black (1) to white (255). 0 is left to mean "no data". */
function curve(shape: (share: number) => number): Uint8Array {
  return Uint8Array.from({ length: 4096 }, (_, i) => Math.round(1 + 254 * shape(i / 4095)))
}

export const CURVES: Record<Rendering, Uint8Array> = {
  // Land reflects a tenth as much as cloud, and must not look black beside it.
  sunlit: curve((share) => Math.log1p(18 * share) / Math.log1p(18)),
  thermal: curve((share) => (1 - share) ** 0.85),
  'low-light': curve((share) => share ** 0.65),
}

/** Colour gives way to infrared as the sun sinks from 10° to 2°. */
export function daylight({ night, sun }: Strip): Float32Array {
  return atTies((tie) => (night ? 0 : sun ? clamp((sun[tie] - 0.035) / 0.14, 0, 1) : 1))
}

/** The dark level: about what the real reflective bands read at night. */
const DARK_COUNTS = 200
/** Some haze is left in, or the sea would be black. */
const HAZE_REMOVED = 0.8
/** Haze brightens toward the edges, where the view is through more air. */
const HAZE_SHAPE = atTies((tie) => Math.cos(viewZenith(TIE_ANGLES[tie % TIES])) ** -0.7)
const lightAt = (sun: Sun, tie: number): number => (sun ? Math.max(sun[tie], 0.03) : 1)

/** The darkest ground shows the haze, and the brightest cloud is taken to be white. */
function sunlit(visit: Visit, band: Band): Stretch {
  const [levels, hazes]: number[][] = [[], []]
  visit((count, tie, sun) => {
    if (lightAt(sun, tie) < 0.1) return
    levels.push((count - DARK_COUNTS) / lightAt(sun, tie))
    hazes.push(levels[levels.length - 1] / HAZE_SHAPE[tie])
  })
  const haze = HAZE_REMOVED * Math.max(quantile(sorted(hazes), 0.005) || 0, 0)
  // A scene without cloud is not stretched until the sea is white.
  const leastSpan = band.kind === 'dual' ? 6000 : 1200
  const top = Math.max(1.04 * quantile(sorted(levels), 0.998) || 0, haze + leastSpan)
  return (sun) => ({
    black: atTies((tie) => DARK_COUNTS + lightAt(sun, tie) * haze * HAZE_SHAPE[tie]),
    white: atTies((tie) => DARK_COUNTS + lightAt(sun, tie) * (top + 0.5 * haze * (HAZE_SHAPE[tie] - 1))),
  })
}

/** The black and white counts, at least 20 apart so that a flat scene is not shown as its noise. */
function range(counts: number[], tail: number): [number, number] {
  const ascending = sorted(counts)
  const black = quantile(ascending, tail)
  return [black, Math.max(quantile(ascending, 1 - tail), black + 20)]
}

function thermal(visit: Visit): Stretch {
  const counts: number[] = []
  visit((count) => counts.push(count))
  const [black, white] = range(counts, 0.003)
  return () => ({ black: atTies(() => black), white: atTies(() => white) })
}

/** Light falls by orders of magnitude through twilight, so each degree of the sun's height has its own stretch. */
function lowLight(visit: Visit): Stretch {
  const [lowestDeg, highestDeg] = [-10, 16]
  const heightAt = (sine: number): number =>
    clamp(Math.asin(clamp(sine, -1, 1)) / RADIANS_PER_DEGREE, lowestDeg, highestDeg) - lowestDeg
  const all: number[] = []
  const byHeight = Array.from({ length: highestDeg - lowestDeg + 1 }, (): number[] => [])
  visit((count, tie, sun) => {
    all.push(count)
    if (sun) byHeight[Math.round(heightAt(sun[tie]))].push(count)
  })
  const overall = range(all, 0.003)
  const measured = byHeight.flatMap((counts, height) =>
    counts.length < 100 ? [] : [{ height, limits: range(counts, 0.003) }],
  )
  const limitAt = (sine: number, which: 0 | 1): number => {
    const weights = measured.map(({ height }) => Math.exp(-((height - heightAt(sine)) ** 2)))
    const total = weights.reduce((sum, weight) => sum + weight, 0)
    return total > 0
      ? measured.reduce((sum, { limits }, i) => sum + weights[i] * limits[which], 0) / total
      : overall[which]
  }
  return (sun) => ({
    black: atTies((tie) => (sun ? limitAt(sun[tie], 0) : overall[0])),
    white: atTies((tie) => (sun ? limitAt(sun[tie], 1) : overall[1])),
  })
}

const FITS: Record<Rendering, (visit: Visit, band: Band) => Stretch> = { sunlit, thermal, 'low-light': lowLight }

export function fitStretch(
  rendering: Rendering,
  band: Band,
  scans: ScanSubsample[],
  lowGainRatio: number,
  sunAt: (slot: number) => Sun,
): Stretch {
  const visit: Visit = (visitor) => {
    for (const { slot, words } of scans) {
      const sun = sunAt(slot)
      // Every third word takes in every column and every detector.
      for (let at = slot % 3; at < words.length; at += 3)
        if (words[at] !== ABSENT) visitor(countOf(words[at], lowGainRatio), ((at % SAMPLE_COLUMNS) + 1) >> 1, sun)
    }
  }
  return FITS[rendering](visit, band)
}

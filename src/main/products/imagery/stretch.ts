// The automatic contrast stretch: which levels are black and which white, at each place in the swath.
import type { Band } from '../../instruments/viirs/bands'
import { viewZenith } from '../../instruments/viirs/geometry'
import type { BandLevels } from '../../instruments/viirs/levels'
import { NOMINAL_DARK_COUNTS } from '../../instruments/viirs/radiometry'
import { rayleighDepth, rayleighReflectance, rayleighTransmittance } from '../../instruments/viirs/rayleigh'
import { clamp, RADIANS_PER_DEGREE } from '../../orbit/vector'
import type { Strip } from './navigation'
import type { Rendering } from './recipes'
import { type LevelledSubsample, quantile, sorted } from './band-subsamples'
import { TIE_ANGLES, tieOfSample, TIES } from './swath'

type Sun = Strip['sun']
export type Lighting = Pick<Strip, 'sun' | 'scattering'>
/** The levels for black and for white at each of a strip's tie points. */
export type StretchLimits = { black: Float32Array; white: Float32Array }
export type Stretch = (lighting: Lighting) => StretchLimits

export const UNKNOWN_LIGHTING: Lighting = { sun: null, scattering: null }

/** Calls the visitor with each sampled level, its nearest tie point and the lighting of its scan. */
type Visit = (visitor: (level: number, tie: number, lighting: Lighting) => void) => void

/**
 * A value for each sampled level, in ascending order and without NaNs. They are gathered here, apart from the closures
 * that a stretch consists of, which would keep them in memory for as long as it is used.
 */
function ascendingValues(
  visit: Visit,
  valueOf: (level: number, tie: number, lighting: Lighting) => number,
): Float32Array {
  const values: number[] = []
  visit((level, tie, lighting) => {
    const value = valueOf(level, tie, lighting)
    if (!Number.isNaN(value)) values.push(value)
  })
  return sorted(values)
}

const atTies = (value: (tie: number) => number): Float32Array =>
  Float32Array.from({ length: 2 * TIES }, (_, tie) => value(tie))

/** A tone curve from black (1) to white (255). 0 is left to mean "no data". */
function curve(shape: (share: number) => number): Uint8Array {
  return Uint8Array.from({ length: 4096 }, (_, i) => Math.round(1 + 254 * shape(i / 4095)))
}

/** Infrared's grey is the share of the way from warm to cold, to this power. */
export const THERMAL_GAMMA = 0.85

export const CURVES: Record<Rendering, Uint8Array> = {
  // Land reflects a tenth as much as cloud, and must not look black beside it.
  sunlit: curve((share) => Math.log1p(18 * share) / Math.log1p(18)),
  thermal: curve((share) => (1 - share) ** THERMAL_GAMMA),
  'low-light': curve((share) => share ** 0.65),
}

/** Colour gives way to infrared as the sun sinks from 10° to 2°. */
export function daylight({ night, sun }: Strip): Float32Array {
  return atTies((tie) => (night ? 0 : sun ? clamp((sun[tie] - 0.035) / 0.14, 0, 1) : 1))
}

/** Some haze is left in, or the sea would be black. */
const HAZE_REMOVED = 0.8
/** Haze brightens toward the edges, where the view is through more air. */
const HAZE_SHAPE = atTies((tie) => Math.cos(viewZenith(TIE_ANGLES[tie % TIES])) ** -0.7)
const lightAt = (sun: Sun, tie: number): number => (sun ? Math.max(sun[tie], 0.03) : 1)

/** For counts: the darkest ground shows the haze, and the brightest cloud is taken to be white. */
function sunlitCounts(visit: Visit, band: Band): Stretch {
  const levelOf = (count: number, tie: number, { sun }: Lighting): number =>
    lightAt(sun, tie) < 0.1 ? NaN : (count - NOMINAL_DARK_COUNTS) / lightAt(sun, tie)
  const hazes = ascendingValues(visit, (count, tie, lighting) => levelOf(count, tie, lighting) / HAZE_SHAPE[tie])
  const haze = HAZE_REMOVED * Math.max(quantile(hazes, 0.005) || 0, 0)
  // A scene without cloud is not stretched until the sea is white.
  const leastSpan = band.kind === 'dual' ? 6000 : 1200
  const top = Math.max(1.04 * quantile(ascendingValues(visit, levelOf), 0.998) || 0, haze + leastSpan)
  return ({ sun }) => ({
    black: atTies((tie) => NOMINAL_DARK_COUNTS + lightAt(sun, tie) * haze * HAZE_SHAPE[tie]),
    white: atTies((tie) => NOMINAL_DARK_COUNTS + lightAt(sun, tie) * (top + 0.5 * haze * (HAZE_SHAPE[tie] - 1))),
  })
}

const VIEW_COSINES = atTies((tie) => Math.cos(viewZenith(TIE_ANGLES[tie % TIES])))
/** A scene without thick cloud is not stretched until its ground is white. Beyond 1.5 µm, cloud absorbs. */
const leastWhite = ({ wavelengthUm }: Band): number => (wavelengthUm < 1.5 ? 0.8 : 0.55)

/**
 * For reflectance: black is what the air alone scatters back (the Rayleigh correction). The brightest cloud is taken to
 * be white, which takes out the colour cast that the errors of the bands' gains would leave.
 */
function sunlitReflectance(visit: Visit, band: Band): Stretch {
  const depth = rayleighDepth(band.wavelengthUm)
  const limitsFor = ({ sun, scattering }: Lighting, reflectance: number): StretchLimits => {
    const black = atTies((tie) => {
      const light = lightAt(sun, tie)
      return light * rayleighReflectance(depth, light, VIEW_COSINES[tie], scattering?.[tie] ?? 1)
    })
    const white = black.map((haze, tie) => {
      const light = lightAt(sun, tie)
      return haze + light * reflectance * rayleighTransmittance(depth, light, VIEW_COSINES[tie])
    })
    return { black, white }
  }
  let scan = { lighting: UNKNOWN_LIGHTING, ...limitsFor(UNKNOWN_LIGHTING, 1) }
  const grounds = ascendingValues(visit, (level, tie, lighting) => {
    if (lighting !== scan.lighting) scan = { lighting, ...limitsFor(lighting, 1) }
    return lightAt(lighting.sun, tie) >= 0.2 ? (level - scan.black[tie]) / (scan.white[tie] - scan.black[tie]) : NaN
  })
  const top = Math.max(1.04 * quantile(grounds, 0.998) || 0, leastWhite(band))
  return (lighting) => limitsFor(lighting, top)
}

/** Black and white are at least this far apart, so that a flat scene is not shown as its noise. */
const LEAST_SPAN = { counts: 20, kelvin: 5 }

function range(ascending: Float32Array, leastSpan = LEAST_SPAN.counts): [number, number] {
  const tail = 0.003
  const black = quantile(ascending, tail)
  return [black, Math.max(quantile(ascending, 1 - tail), black + leastSpan)]
}

function thermal(visit: Visit, leastSpan: number): Stretch {
  // 0 K stands for a sample too cold to measure.
  const levels = ascendingValues(visit, (level) => (level > 0 ? level : NaN))
  const [black, white] = range(levels, leastSpan)
  return () => ({ black: atTies(() => black), white: atTies(() => white) })
}

/** Light falls by orders of magnitude through twilight, so each degree of the sun's height has its own stretch. */
function lowLight(visit: Visit): Stretch {
  const [lowestDeg, highestDeg] = [-18, 16]
  const heightAt = (sine: number): number =>
    clamp(Math.asin(clamp(sine, -1, 1)) / RADIANS_PER_DEGREE, lowestDeg, highestDeg) - lowestDeg
  const byHeight = Array.from({ length: highestDeg - lowestDeg + 1 }, (): number[] => [])
  visit((count, tie, { sun }) => {
    if (sun) byHeight[Math.round(heightAt(sun[tie]))].push(count)
  })
  const overall = range(ascendingValues(visit, (count) => count))
  const measured = byHeight.flatMap((counts, height) =>
    counts.length < 100 ? [] : [{ height, limits: range(sorted(counts.splice(0))) }],
  )
  const limitAt = (sine: number, which: 0 | 1): number => {
    const weights = measured.map(({ height }) => Math.exp(-((height - heightAt(sine)) ** 2)))
    const total = weights.reduce((sum, weight) => sum + weight, 0)
    // The mean is geometric, or the brighter neighbour would outweigh the others.
    const logarithm = measured.reduce(
      (sum, { limits }, i) => sum + weights[i] * Math.log(Math.max(limits[which], 1)),
      0,
    )
    return total > 0 ? Math.exp(logarithm / total) : overall[which]
  }
  return ({ sun }) => ({
    black: atTies((tie) => (sun ? limitAt(sun[tie], 0) : overall[0])),
    white: atTies((tie) => (sun ? limitAt(sun[tie], 1) : overall[1])),
  })
}

export function fitStretch(
  rendering: Rendering,
  { band, unit }: BandLevels,
  scans: LevelledSubsample[],
  lightingAt: (slot: number) => Lighting,
): Stretch {
  const visit: Visit = (visitor) => {
    for (const { slot, values } of scans) {
      const lighting = lightingAt(slot)
      // Every third sample takes in every column and every detector.
      for (let at = slot % 3; at < values.length; at += 3)
        if (Number.isFinite(values[at])) visitor(values[at], tieOfSample(at), lighting)
    }
  }
  if (rendering === 'low-light') return lowLight(visit)
  if (rendering === 'thermal') return thermal(visit, unit === 'K' ? LEAST_SPAN.kelvin : LEAST_SPAN.counts)
  return unit === '%' ? sunlitReflectance(visit, band) : sunlitCounts(visit, band)
}

// Plans the rotator's azimuth and elevation for a whole pass. Each strategy (direct, flipped, over the top, unwind) is
// simulated within the rotator's limits and slew rate, and the one that spends the least time off the satellite wins.
import type {
  Pointing,
  RotatorLimits,
  RotatorSettings,
  RotatorStrategy,
  RotatorPlanSummary,
} from '../../shared/rotator'
import { clamp, RADIANS_PER_DEGREE, signedDegrees, type Vector } from '../orbit/vector'
import { anglesFor, beamOf } from './mount'
import {
  degreesBetween,
  directionOf,
  inMastFrame,
  pointingOf,
  travelDeg,
  withinLimits,
  withOffsets,
  type Corrections,
} from './pointing'

export interface SkyPoint extends Pointing {
  timeMs: number
}

export type Mount = Corrections & Pick<RotatorSettings, 'allowFlip' | 'slewDegPerS'>

export interface RotatorPlan {
  summary: RotatorPlanSummary
  startMs: number
  /** The axis angles for each second, as they are sent to the rotator. */
  axes: Pointing[]
}

interface Candidate {
  strategy: RotatorStrategy
  /** Where the azimuth should be, if it could move at any speed. */
  azimuths: number[]
  flipped: boolean
  /** A turn that is too fast is spread to both sides of this second, which it passes at this azimuth. */
  pivot: { second: number; azimuthDeg: number }
}

/** About half the beam of a small dish. */
const ON_TARGET_DEG = 1
/** A penalty in seconds off target, so that the simpler strategy wins a near tie. */
const STRATEGY_PENALTY_S: Record<RotatorStrategy, number> = { direct: 0, flipped: 0.5, 'over-the-top': 1, unwind: 2 }
/** Above this, the best elevation depends on how far the azimuth lags. */
const NEAR_ZENITH_DEG = 70
const TURN_REACH_S = 15
/** A second lost in joining a pass late only shortens the picture, while one lost later cuts it in two. */
const LATE_START_WEIGHT = 0.5

/** Interpolates the direction between points in order of time. Beyond their ends it is that of the end. */
export function skyAt(points: readonly SkyPoint[], timeMs: number): Pointing {
  const next = points.findIndex((point) => point.timeMs > timeMs)
  if (next <= 0) return pointingOf(directionOf(points[next === 0 ? 0 : points.length - 1]))
  const [before, after] = [points[next - 1], points[next]]
  const share = (timeMs - before.timeMs) / (after.timeMs - before.timeMs)
  const [u, v] = [directionOf(before), directionOf(after)]
  const mix = (axis: number): number => u[axis] + share * (v[axis] - u[axis])
  return pointingOf([mix(0), mix(1), mix(2)] satisfies Vector)
}

export function axesAt({ startMs, axes }: RotatorPlan, timeMs: number): Pointing {
  const seconds = clamp((timeMs - startMs) / 1000, 0, axes.length - 1)
  const [before, after] = [axes[Math.floor(seconds)], axes[Math.ceil(seconds)]]
  const mix = (key: keyof Pointing): number => before[key] + (seconds % 1) * (after[key] - before[key])
  return { azimuthDeg: mix('azimuthDeg'), elevationDeg: mix('elevationDeg') }
}

function* candidates(sky: Pointing[], limits: RotatorLimits, canFlip: boolean): Generator<Candidate> {
  const unwrapped = [sky[0].azimuthDeg]
  for (let at = 1; at < sky.length; at++) {
    unwrapped.push(unwrapped[at - 1] + signedDegrees(sky[at].azimuthDeg - sky[at - 1].azimuthDeg))
  }
  const peak = sky.reduce((best, point, at) => (point.elevationDeg > sky[best].elevationDeg ? at : best), 0)
  const sense = unwrapped[sky.length - 1] >= unwrapped[0] ? 1 : -1
  const outside = (azimuth: number): boolean => azimuth < limits.minAzimuthDeg || azimuth > limits.maxAzimuthDeg

  for (let halfTurns = -6; halfTurns <= 6; halfTurns++) {
    const flipped = halfTurns % 2 !== 0
    const shifted = unwrapped.map((azimuth) => azimuth + 180 * halfTurns)
    if ((flipped && !canFlip) || shifted.every(outside)) continue
    const turningBack = (
      strategy: RotatorStrategy,
      second: number,
      degrees: number,
      at = shifted[second],
    ): Candidate => ({
      strategy,
      flipped,
      azimuths: shifted.map((azimuth, when) => (when > second ? azimuth - sense * degrees : azimuth)),
      pivot: { second, azimuthDeg: at - (sense * degrees) / 2 },
    })
    const plain = flipped ? 'flipped' : 'direct'
    yield turningBack(plain, peak, 0)
    if (sky[peak].elevationDeg > NEAR_ZENITH_DEG) {
      // Right overhead the azimuth jumps within a second, so the middle of its turn is taken from further out.
      const reach = Math.min(TURN_REACH_S, peak, sky.length - 1 - peak)
      const middle = (shifted[peak - reach] + shifted[peak + reach]) / 2
      yield turningBack(plain, peak, 0, middle)
      if (canFlip) yield turningBack('over-the-top', peak, 180, middle)
    }
    const atStop = shifted.findIndex(outside) - 1
    if (flipped || atStop < 0) continue
    // Where the range is over a full turn, the swing may come before the end stop.
    const earliest = shifted.findIndex((azimuth) => !outside(azimuth - sense * 360))
    for (const second of new Set([atStop, peak, Math.max(earliest, 0)])) yield turningBack('unwind', second, 360)
  }
}

function limitSpeed(wanted: number[], pivot: number, atPivot: number, degPerS: number): number[] {
  const path = wanted.with(pivot, atPivot)
  for (const step of [1, -1]) {
    for (let at = pivot + step; at >= 0 && at < path.length; at += step) {
      path[at] = clamp(wanted[at], path[at - step] - degPerS, path[at - step] + degPerS)
    }
  }
  return path
}

function simulateAxes(candidate: Candidate, sky: Pointing[], limits: RotatorLimits, mount: Mount): Pointing[] {
  const { strategy, flipped, pivot } = candidate
  const { slewDegPerS, squintDeg = 0 } = mount
  const aims = sky.map(({ elevationDeg }) => anglesFor({ azimuthDeg: 0, elevationDeg }, squintDeg))
  // A squint calls for a turn of the azimuth, which goes the other way while the dish leans back.
  const squintTurn = (at: number): number =>
    (flipped !== (strategy === 'over-the-top' && at > pivot.second) ? -1 : 1) * aims[at].azimuthDeg
  const reachable = (azimuth: number): number => clamp(azimuth, limits.minAzimuthDeg, limits.maxAzimuthDeg)
  const azimuths = limitSpeed(
    candidate.azimuths.map((azimuth, at) => reachable(azimuth + squintTurn(at))),
    pivot.second,
    reachable(pivot.azimuthDeg + (strategy === 'over-the-top' ? 0 : squintTurn(pivot.second))),
    slewDegPerS,
  )
  const wanted = sky.map(({ azimuthDeg, elevationDeg }, at) => {
    if (strategy !== 'over-the-top' && elevationDeg < NEAR_ZENITH_DEG)
      return flipped ? 180 - aims[at].elevationDeg : aims[at].elevationDeg
    const [ahead, up] = directionOf({ azimuthDeg: azimuthDeg - azimuths[at], elevationDeg }).slice(1)
    return Math.atan2(up, ahead) / RADIANS_PER_DEGREE
  })
  const elevations = limitSpeed(wanted, pivot.second, wanted[pivot.second], slewDegPerS)
  return azimuths.map((azimuthDeg, at) => withinLimits({ azimuthDeg, elevationDeg: elevations[at] }, limits))
}

/** Among equally good plans, takes the one nearest to where the rotator stands at `here.timeMs`. */
export function planRotator(
  points: readonly SkyPoint[],
  rotator: RotatorLimits,
  mount: Mount,
  here?: SkyPoint,
): RotatorPlan {
  const startMs = points[0].timeMs
  const seconds = Math.ceil((points[points.length - 1].timeMs - startMs) / 1000)
  // The planning is done in the mast's frame and in true angles, with the offsets moved into the limits.
  const sky = Array.from({ length: seconds + 1 }, (_, second) =>
    inMastFrame(skyAt(points, startMs + 1000 * second), mount),
  )
  const lowest = withOffsets({ azimuthDeg: rotator.minAzimuthDeg, elevationDeg: rotator.minElevationDeg }, mount, -1)
  const highest = withOffsets({ azimuthDeg: rotator.maxAzimuthDeg, elevationDeg: rotator.maxElevationDeg }, mount, -1)
  const limits: RotatorLimits = {
    minAzimuthDeg: lowest.azimuthDeg,
    maxAzimuthDeg: highest.azimuthDeg,
    minElevationDeg: lowest.elevationDeg,
    maxElevationDeg: Math.min(highest.elevationDeg, mount.allowFlip ? 180 : 90),
  }
  const parked: Candidate = {
    strategy: 'direct',
    flipped: false,
    azimuths: sky.map(() => limits.minAzimuthDeg),
    pivot: { second: 0, azimuthDeg: limits.minAzimuthDeg },
  }
  const strategies = [...candidates(sky, limits, limits.maxElevationDeg > 135)]
  // For a pass that is joined late, the seconds gone by cost nothing.
  const firstSecond = here ? Math.floor((here.timeMs - startMs) / 1000) : 0
  const scored = (strategies.length ? strategies : [parked]).map((candidate) => {
    const simulated = simulateAxes(candidate, sky, limits, mount)
    const errors = simulated.map((angles, at) =>
      degreesBetween(pointingOf(beamOf(angles, mount.squintDeg ?? 0)), sky[at]),
    )
    const summary = {
      strategy: candidate.strategy,
      worstErrorDeg: Math.max(...errors),
      secondsOffTarget: errors.filter((error, at) => at >= firstSecond && error > ON_TARGET_DEG).length,
    }
    const plan = {
      summary,
      startMs,
      axes: simulated.map((pointing) => withinLimits(withOffsets(pointing, mount), rotator)),
    }
    const lost = errors.reduce(
      (sum, error, at) => sum + (at < firstSecond ? 0 : lossOf(error, sky[at].elevationDeg)),
      0,
    )
    return {
      plan,
      cost: lost + STRATEGY_PENALTY_S[candidate.strategy] + (here ? costOfJoining(plan, here, mount, sky) : 0),
    }
  })
  return scored.sort((a, b) => a.cost - b.cost)[0].plan
}

/**
 * The cost of one second at this pointing error. At the zenith it counts double: near the horizon the signal may be too
 * weak anyway.
 */
function lossOf(errorDeg: number, elevationDeg: number): number {
  const halfBeams = errorDeg / ON_TARGET_DEG
  // The second term keeps a near miss cheaper than a far one, since a wider beam than assumed still receives it.
  return (Math.min(1, halfBeams ** 2) + Math.min(1, halfBeams / 10)) * (1 + elevationDeg / 90)
}

/** The cost of slewing to the plan. In mid-pass it is time lost; before AOS it only breaks ties. */
function costOfJoining(plan: RotatorPlan, here: SkyPoint, { slewDegPerS }: Mount, sky: Pointing[]): number {
  const seconds = travelDeg(here, axesAt(plan, here.timeMs)) / slewDegPerS
  const intoPassS = (here.timeMs - plan.startMs) / 1000
  const { elevationDeg } = sky[clamp(Math.round(intoPassS), 0, sky.length - 1)]
  return (
    seconds / 1000 + Math.max(0, seconds + Math.min(0, intoPassS)) * LATE_START_WEIGHT * lossOf(Infinity, elevationDeg)
  )
}

// Fits the pointing model to observations, by Gauss-Newton steps on the exact geometry. The offsets are always fitted;
// the tilt and the squint only if they explain clearly more than chance would.
import { cross, maxIndex, mean, range } from 'd3-array'
import { Matrix } from 'ml-matrix'
import { MOST_SQUINT_DEG, MOST_TILT_DEG, NO_POINTING_ERRORS, POINTING_TERMS } from '../../shared/pointing-model'
import type { BeamOffset, PointingFit, PointingModel } from '../../shared/pointing-model'
import type { PointingObservation, PointingTerm } from '../../shared/pointing-model'
import { signedDegrees } from '../orbit/vector'
import { beamOf, offsetBetween, seenFromMast } from '../rotator/mount'
import { directionOf, withOffsets } from '../rotator/pointing'
import { asColumns, SIDES, sizeDeg } from './beam-offset'
import { fitLinear, sumOfSquares } from './ridge-regression'
import { sensitivityAt } from './sensitivity'

const OFFSETS: PointingTerm[] = ['azimuthOffsetDeg', 'elevationOffsetDeg']
const TILT: PointingTerm[] = ['tiltNorthDeg', 'tiltEastDeg']
/** How far chi-square must fall for a term to be taken. For the tilt's two, chance does that one time in twenty. */
const TILT_CHI_SQUARE = 6
/** Three sigma: the Sun hardly tells a squint from an azimuth offset, and a wrong one counts twice on a flipped pass. */
const SQUINT_CHI_SQUARE = 9
const CHOICES = [
  { terms: OFFSETS, penalty: 0 },
  { terms: [...OFFSETS, ...TILT], penalty: TILT_CHI_SQUARE },
  { terms: [...OFFSETS, 'squintDeg'], penalty: SQUINT_CHI_SQUARE },
  { terms: POINTING_TERMS, penalty: TILT_CHI_SQUARE + SQUINT_CHI_SQUARE },
] satisfies { terms: PointingTerm[]; penalty: number }[]

/** One sigma of what is expected before any observation: anything for an offset, and a careless set-up for the rest. */
const PRIORS_DEG: PointingModel = {
  azimuthOffsetDeg: 1000,
  elevationOffsetDeg: 1000,
  tiltNorthDeg: 1.5,
  tiltEastDeg: 1.5,
  squintDeg: 0.5,
}
/** Added to each observation's own uncertainty, for the backlash and sag that the model lacks. */
const MECHANICAL_SCATTER_DEG = 0.02
/** An observation is an outlier if leaving it out lowers chi-square by this many times the others' variance. */
const OUTLIER_CHI_SQUARE = 25
const LEAST_TO_JUDGE_OUTLIERS = 5
const MOST_OUTLIER_SHARE = 0.2
const STEPS = 4
/** The directions in which the model's error is judged. */
const SKY = cross(range(0, 360, 30), [10, 45, 75], (azimuthDeg, elevationDeg) => ({ azimuthDeg, elevationDeg }))
/** Residuals beyond this would be felt with any dish that receives the broadcast. */
const MOST_RMS_DEG = 1

interface Solution {
  terms: PointingTerm[]
  model: PointingModel
  covariance: Matrix
  /** Each observation's share of chi-square. */
  misfits: number[]
  /** The priors' share is included. */
  chiSquare: number
}

/** From where the model puts the beam to the source, as the dish sees it. */
function missOf({ sky, axes }: PointingObservation, model: PointingModel): BeamOffset {
  const angles = withOffsets(axes, model, -1)
  return offsetBetween(beamOf(angles, model.squintDeg), seenFromMast(directionOf(sky), model), angles)
}

/** The offsets that the lowest observation shows by itself. They may be far too large for a first-order step. */
function firstGuess(observations: PointingObservation[]): PointingModel {
  const { sky, axes } = observations[maxIndex(observations, ({ sky }) => -sky.elevationDeg)]
  const flipped =
    Math.abs(axes.elevationDeg - (180 - sky.elevationDeg)) < Math.abs(axes.elevationDeg - sky.elevationDeg)
  return {
    ...NO_POINTING_ERRORS,
    azimuthOffsetDeg: signedDegrees(axes.azimuthDeg - sky.azimuthDeg - (flipped ? 180 : 0)),
    elevationOffsetDeg: axes.elevationDeg - (flipped ? 180 - sky.elevationDeg : sky.elevationDeg),
  }
}

/** `scatter` multiplies every uncertainty. */
function solve(observations: PointingObservation[], terms: PointingTerm[], scatter: number): Solution {
  const model = firstGuess(observations)
  const priors = terms.map((term) => PRIORS_DEG[term])
  for (let step = 1; ; step++) {
    const equations = observations.flatMap((observation) => {
      const sensitivity = sensitivityAt(withOffsets(observation.axes, model, -1))
      const miss = missOf(observation, model)
      return SIDES.map((side) => {
        const sigma = scatter * Math.hypot(observation.uncertainty[side], MECHANICAL_SCATTER_DEG)
        const row = terms.map((term) => sensitivity[term][side] / sigma)
        // The unknowns are the terms themselves and not their changes, so that the priors apply to them.
        return { row, target: row.reduce((sum, slope, at) => sum + slope * model[terms[at]], -miss[side] / sigma) }
      })
    })
    const { values, covariance, residuals } = fitLinear(equations, priors)
    terms.forEach((term, at) => (model[term] = values[at]))
    if (step < STEPS) continue
    const misfits = observations.map((_, at) => sumOfSquares(residuals.slice(2 * at, 2 * at + 2)))
    const chiSquare = sumOfSquares(residuals) + sumOfSquares(values.map((value, at) => value / priors[at]))
    return { terms, model, covariance, misfits, chiSquare }
  }
}

/** By how many times the observations scatter more than they claim, if they do, as the whole model shows. */
function scatterOf({ misfits, terms }: Solution): number {
  const freedom = 2 * misfits.length - terms.length
  return freedom < 1 ? 1 : Math.sqrt(Math.max(1, misfits.reduce((sum, misfit) => sum + misfit) / freedom))
}

function withoutOutliers(observations: PointingObservation[]): PointingObservation[] {
  let kept = observations
  let solution = solve(kept, POINTING_TERMS, 1)
  const least = Math.max(LEAST_TO_JUDGE_OUTLIERS - 1, Math.ceil((1 - MOST_OUTLIER_SHARE) * observations.length))
  while (kept.length > least) {
    // Among few observations, a wrong one pulls the fit toward itself, and another may then fit worse.
    const suspects = range(kept.length).sort((a, b) => solution.misfits[b] - solution.misfits[a])
    const [best] = suspects
      .slice(0, LEAST_TO_JUDGE_OUTLIERS)
      .map((suspect) => kept.toSpliced(suspect, 1))
      .map((others) => ({ others, without: solve(others, POINTING_TERMS, 1) }))
      .sort((a, b) => a.without.chiSquare - b.without.chiSquare)
    if (solution.chiSquare - best.without.chiSquare < OUTLIER_CHI_SQUARE * scatterOf(best.without) ** 2) break
    kept = best.others
    solution = best.without
  }
  return kept
}

/** The RMS error of a model in the worst direction, if the truth is as the whole model and its covariance say. */
function expectedErrorDeg(model: PointingModel, whole: Solution): number {
  const gap = Matrix.columnVector(POINTING_TERMS.map((term) => model[term] - whole.model[term]))
  const moments = gap.mmul(gap.transpose()).add(whole.covariance)
  const variances = SKY.map((direction) => {
    const sensitivity = sensitivityAt(direction)
    const jacobian = new Matrix(asColumns(POINTING_TERMS.map((term) => sensitivity[term])))
    return jacobian.mmul(moments).mmul(jacobian.transpose()).trace()
  })
  return Math.sqrt(Math.max(...variances))
}

function problemOf(
  { tiltNorthDeg, tiltEastDeg, squintDeg, elevationOffsetDeg }: PointingModel,
  rmsDeg: number,
): string | null {
  if (rmsDeg > MOST_RMS_DEG) {
    return `The observations contradict each other by ${rmsDeg.toFixed(1)}°. If the mount was moved or has slipped, start afresh.`
  }
  const isBeyond =
    Math.hypot(tiltNorthDeg, tiltEastDeg) > MOST_TILT_DEG ||
    Math.abs(squintDeg) > MOST_SQUINT_DEG ||
    Math.abs(elevationOffsetDeg) > 45
  return isBeyond
    ? "The errors are too large to steer by. Check the station's place and clock, and set the mast upright."
    : null
}

/** Null if there are no observations. */
export function fitPointingModel(observations: PointingObservation[]): PointingFit | null {
  if (observations.length === 0) return null
  const kept = withoutOutliers(observations)
  const scatter = scatterOf(solve(kept, POINTING_TERMS, 1))
  // A model with as many terms as there are figures would fit anything, and nothing would show that it is wrong.
  const [{ terms, model, covariance }] = CHOICES.filter(
    ({ terms }) => terms === OFFSETS || terms.length < 2 * kept.length,
  )
    .map(({ terms, penalty }) => ({ ...solve(kept, terms, scatter), penalty }))
    .sort((a, b) => a.chiSquare + a.penalty - (b.chiSquare + b.penalty))
  const residuals = observations.map((observation) => {
    const { timeMs, source, sky, axes } = observation
    const { acrossDeg, upDeg } = missOf(observation, model)
    // A flipped dish is upside down.
    const side = withOffsets(axes, model, -1).elevationDeg > 90 ? -1 : 1
    const miss = { acrossDeg: side * acrossDeg, upDeg: side * upDeg }
    return { timeMs, source, sky, miss, outlier: !kept.includes(observation) }
  })
  const squares = residuals.flatMap(({ miss, outlier }) => (outlier ? [] : sizeDeg(miss) ** 2))
  const rmsDeg = Math.sqrt(mean(squares) ?? 0)
  return {
    model: { ...model, azimuthOffsetDeg: signedDegrees(model.azimuthOffsetDeg) },
    uncertainty: Object.fromEntries(terms.map((term, at) => [term, Math.sqrt(covariance.get(at, at))])),
    residuals,
    rmsDeg,
    expectedErrorDeg: expectedErrorDeg(model, solve(kept, POINTING_TERMS, scatter)),
    problem: problemOf(model, rmsDeg),
  }
}

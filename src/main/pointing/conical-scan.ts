// Conical scan: the beam circles its aim, and the swing of Es/N0 shows where the peak is. In decibels a beam is a
// parabola, so with that added back the swing is linear in the peak's offset. It is fitted against where the rotator
// says the dish was, not where it was sent, so the controller's delay and coarse steps do no harm.
import { pairs, sum } from 'd3-array'
import { Matrix } from 'ml-matrix'
import type { BeamOffset } from '../../shared/pointing-model'
import { clamp } from '../orbit/vector'
import { onCircle, SIDES, sizeDeg } from './beam-offset'
import { fitLinear, sumOfSquares, type LinearFit } from './ridge-regression'

export interface ScanSample {
  timeMs: number
  /** Of the beam from its aim. */
  offset: BeamOffset
  esN0Db: number
}

export interface PeakMeasurement {
  /** Of the peak from the aim. */
  offset: BeamOffset
  /** Across and up, in square degrees. It is large along an axis that did not move. */
  covariance: Matrix
}

/** Over two turns, no slow change of the signal resembles the scan's swing. */
export const TURNS_PER_FIT = 2
export const LEAST_SCAN_SAMPLES = 10
const LEAST_TURN_MS = 6000
const LEAST_ORDERS_PER_TURN = 5
/** The radius in beamwidths. It costs 0.04 dB with no margin to spare, and 0.27 dB from 4.5 dB of margin on. */
const RADIUS = { least: 0.06, most: 0.15, perMarginDb: 0.02 }
export const WEAK_MARGIN_DB = 1
/** A Gaussian beam's loss at one beamwidth off its axis. */
const LOSS_AT_BEAMWIDTH_DB = 40 * Math.log10(2)
/** One sigma of the signal's own level, and of its slope and bend over half the fit's span. */
const LEVEL_PRIORS_DB = [1000, 10, 1]
const PEAK_PRIOR_BEAMS = 3
const LEAST_NOISE_DB = 0.05
const MOST_CORRELATION = 0.9
/** What the residuals cannot show: errors of timing and of the readings, and a beamwidth that is not as assumed. */
const UNSEEN_ERROR = { beams: 0.03, share: 0.2 }

export const turnMsFor = (cycleMs: number): number => Math.max(LEAST_TURN_MS, LEAST_ORDERS_PER_TURN * cycleMs)

/** Near the threshold every tenth of a decibel costs frames, so the scan rests there while the aim is sure. */
export function scanRadiusDeg(beamwidthDeg: number, marginDb: number, isAimSure: boolean): number {
  if (isAimSure && marginDb < WEAK_MARGIN_DB) return 0
  return beamwidthDeg * clamp(RADIUS.least + RADIUS.perMarginDb * marginDb, RADIUS.least, RADIUS.most)
}

/** The scan turns back after each fit's span. A late clock or a late reading then no longer twists the mean result. */
export function scanOffset(radiusDeg: number, turns: number): BeamOffset {
  return onCircle(radiusDeg, Math.abs((turns % (2 * TURNS_PER_FIT)) - TURNS_PER_FIT))
}

/** A fade or scintillation leaves residuals that run together, and these count as fewer and larger ones. */
function noiseOf({ residuals, values }: LinearFit): number {
  const squares = sumOfSquares(residuals)
  const correlation = clamp(sum(pairs(residuals, (a, b) => a * b)) / (squares || 1), 0, MOST_CORRELATION)
  return Math.sqrt(((squares / (residuals.length - values.length)) * (1 + correlation)) / (1 - correlation))
}

/**
 * The signal's own level is fitted with the peak, as a parabola in time. That takes up the range, the spacecraft
 * antenna's dip and a slow fade; a fast one makes the result uncertain, and it then moves nothing.
 */
export function measurePeak(samples: ScanSample[], beamwidthDeg: number): PeakMeasurement {
  const curvature = LOSS_AT_BEAMWIDTH_DB / beamwidthDeg ** 2
  const [firstMs, lastMs] = [samples[0].timeMs, samples[samples.length - 1].timeMs]
  const peakPriors = SIDES.map(() => PEAK_PRIOR_BEAMS * beamwidthDeg)
  const points = samples.map(({ timeMs, offset, esN0Db }) => ({
    time: (2 * timeMs - firstMs - lastMs) / (lastMs - firstMs),
    slopes: SIDES.map((side) => 2 * curvature * offset[side]),
    levelDb: esN0Db + curvature * sizeDeg(offset) ** 2,
  }))
  const fitWith = (noiseDb: number): LinearFit =>
    fitLinear(
      points.map(({ time, slopes, levelDb }) => ({
        row: [...slopes, 1, time, time ** 2].map((slope) => slope / noiseDb),
        target: levelDb / noiseDb,
      })),
      [...peakPriors, ...LEVEL_PRIORS_DB],
    )
  const noiseDb = LEAST_NOISE_DB * Math.hypot(1, noiseOf(fitWith(LEAST_NOISE_DB)))
  const { values, covariance, residuals } = fitWith(noiseDb)
  // A peak shows alike in both turns, and a fade that keeps time with the scan only in one.
  const discord = fitLinear(
    points.map(({ time, slopes }, at) => ({
      row: slopes.map((slope) => (Math.sign(time) * slope) / noiseDb),
      target: residuals[at],
    })),
    peakPriors,
  )
  const unseen = Matrix.eye(2, 2, (UNSEEN_ERROR.beams * beamwidthDeg) ** 2)
  for (const doubt of [discord.values, values.slice(0, 2).map((value) => UNSEEN_ERROR.share * value)])
    unseen.add(Matrix.columnVector(doubt).mmul(Matrix.rowVector(doubt)))
  return {
    offset: { acrossDeg: values[0], upDeg: values[1] },
    covariance: covariance.subMatrix(0, 1, 0, 1).add(unseen),
  }
}

// The pointing model: how a real mount differs from a perfect one, the observations that show it, and their fit.
import { z } from 'zod'

export const MOST_TILT_DEG = 10
export const MOST_SQUINT_DEG = 5

export interface PointingModel {
  /** Added to each axis's angle, whether or not the dish is flipped. */
  azimuthOffsetDeg: number
  elevationOffsetDeg: number
  /** How far the top of the mast leans to the north and to the east. */
  tiltNorthDeg: number
  tiltEastDeg: number
  /** The beam lies this far to the right of the dish's axis, seen from behind. A squint upward is an elevation offset. */
  squintDeg: number
}
export type PointingTerm = keyof PointingModel

export const NO_POINTING_ERRORS: PointingModel = {
  azimuthOffsetDeg: 0,
  elevationOffsetDeg: 0,
  tiltNorthDeg: 0,
  tiltEastDeg: 0,
  squintDeg: 0,
}
export const POINTING_TERMS = Object.keys(NO_POINTING_ERRORS) as PointingTerm[]

/** A small angle as the dish sees it: across its elevation axis's swing, to the right, and along that swing, upward. */
export interface BeamOffset {
  acrossDeg: number
  upDeg: number
}

const angles = z.object({ azimuthDeg: z.number(), elevationDeg: z.number() })

/** One sighting of a source whose direction is known. It does not depend on the model that was in force. */
export const pointingObservationSchema = z.object({
  timeMs: z.number(),
  source: z.enum(['sun', 'pass']),
  /** The direction that the signal came from, refraction included. */
  sky: angles,
  /** The controller's own angles with the beam on the source. The elevation is past 90° on a flipped pass. */
  axes: angles,
  /** One sigma, as angles on the sky. */
  uncertainty: z.object({ acrossDeg: z.number().min(0), upDeg: z.number().min(0) }),
})
export type PointingObservation = z.infer<typeof pointingObservationSchema>

export interface PointingResidual extends Pick<PointingObservation, 'timeMs' | 'source' | 'sky'> {
  /** From where the model puts the beam to the source, on the sky: toward greater azimuth, and toward the zenith. */
  miss: BeamOffset
  /** It contradicts the others, and was left out of the fit. */
  outlier: boolean
}

export interface PointingFit {
  /** A term that the observations do not support is 0. */
  model: PointingModel
  /** One sigma, of each term that was fitted. */
  uncertainty: Partial<PointingModel>
  residuals: PointingResidual[]
  /** Of the residuals that are no outliers. */
  rmsDeg: number
  /** The error to expect in the worst part of the sky, unflipped. It allows for the terms that were left out. */
  expectedErrorDeg: number
  /** Why the model must not be steered by, if it must not. */
  problem: string | null
}

export interface PointingReport {
  /** Null while there are no observations. */
  fit: PointingFit | null
  /** What the dish is steered by now. */
  inForce: PointingModel
  /** Earlier observations are left out. ISO 8601 UTC. */
  since: string | null
  beamwidthDeg: number
}

export const rehearsedPassRequestSchema = z.object({ peaking: z.boolean(), lateS: z.number().min(-10).max(10) })
export type RehearsedPassRequest = z.infer<typeof rehearsedPassRequestSchema>

/** What the dish of a rehearsal received of a simulated pass. */
export interface RehearsedPass {
  /** From 0 to 1. */
  frameShare: number
  /** What pointing cost while frames came. Null if none did. */
  meanLossDb: number | null
  log: string[]
}

/** What peaking is doing during a pass. */
export interface PeakingState {
  /** `waiting` has had no signal yet; `holding` has lost it, and keeps its correction. */
  phase: 'waiting' | 'searching' | 'peaking' | 'holding'
  /** The correction in force, apart from that along the track. */
  offsetDeg: number
  /** Positive when the satellite comes later than predicted. */
  lateS: number
}

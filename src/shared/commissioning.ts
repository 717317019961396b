// A measurement on the Sun, as the station keeps it: the dish's figure of merit, its beam and its pointing error.
import { z } from 'zod'
import { locationSchema } from './orbit'

/** A measured value and its standard uncertainty (one sigma), in the same unit. */
const estimateSchema = z.object({ value: z.number(), uncertainty: z.number().min(0) })
export type Estimate = z.infer<typeof estimateSchema>

/**
 * What must be added to the Sun's true angles to get the controller's own angles at which the beam lies on it. They
 * are totals: whatever correction was in force during the measurement is included.
 */
const sunOffsetsSchema = z.object({
  /** Of the azimuth axis. On the sky it is smaller by the cosine of the elevation. */
  azimuthDeg: estimateSchema,
  elevationDeg: estimateSchema,
})
export type SunOffsets = z.infer<typeof sunOffsetsSchema>

export const sunMeasurementSchema = z.object({
  /** The middle of the measurement. It also names it. */
  time: z.iso.datetime(),
  /** A rehearsal on the simulator's dish. Nothing of it may be applied to the real station. */
  simulated: z.boolean(),
  location: locationSchema,
  /** The Sun's true direction: geometric, as are the satellites' angles that the dish is steered by. */
  sun: z.object({ azimuthDeg: z.number(), elevationDeg: z.number() }),
  /** How much higher the air makes the Sun appear at radio wavelengths. The elevation offset includes it. */
  refractionDeg: z.number(),
  /** Null where the dish was turned by hand. */
  offsets: sunOffsetsSchema.nullable(),
  yFactorDb: estimateSchema,
  /** At the Sun's elevation. */
  gOverTDbK: estimateSchema,
  /** Between the half-power points. Where the dish was turned by hand, it is taken from the diameter. */
  beamwidthDeg: estimateSchema,
  /** At 7812 MHz on the ground, in solar flux units. */
  fluxSfu: estimateSchema,
  /** No flux was given, and that of a quiet Sun was taken. */
  fluxAssumed: z.boolean(),
  /** What makes the result less trustworthy, in words for the operator. */
  warnings: z.array(z.string()).default([]),
})
export type SunMeasurement = z.infer<typeof sunMeasurementSchema>

export interface CommissioningState {
  /** Oldest first. Those of a rehearsal are among them until the station closes, and are never stored. */
  measurements: SunMeasurement[]
}

// The settings, commands and state of the antenna rotator, which is driven through Hamlib's rotctld.
import { z } from 'zod'

export const rotatorSettingsSchema = z.object({
  enabled: z.boolean().default(false),
  host: z.string().trim().min(1).max(253).default('127.0.0.1'),
  port: z.int().min(1).max(65_535).default(4533),
  /** Added to each command and taken off each reading. */
  azimuthOffsetDeg: z.number().min(-180).max(180).default(0),
  elevationOffsetDeg: z.number().min(-45).max(45).default(0),
  /** Use elevations past 90° where the rotator has them. */
  allowFlip: z.boolean().default(true),
  /** The slew rate of the slower axis. Passes are planned for it. */
  slewDegPerS: z.number().min(0.5).max(60).default(6),
  parkAfterPass: z.boolean().default(true),
  parkAzimuthDeg: z.number().min(0).max(360).default(0),
  parkElevationDeg: z.number().min(0).max(90).default(90),
})
export type RotatorSettings = z.infer<typeof rotatorSettingsSchema>

export const rotatorCommandSchema = z.discriminatedUnion('action', [
  z.object({
    action: z.literal('move'),
    azimuthDeg: z.number().min(0).max(360),
    elevationDeg: z.number().min(-10).max(90),
  }),
  z.object({ action: z.literal('stop') }),
  z.object({ action: z.literal('park') }),
  /** Go back to the pass that a move, stop or park interrupted. */
  z.object({ action: z.literal('resume') }),
])
export type RotatorCommand = z.infer<typeof rotatorCommandSchema>

export interface Pointing {
  azimuthDeg: number
  elevationDeg: number
}

export interface RotatorLimits {
  minAzimuthDeg: number
  maxAzimuthDeg: number
  minElevationDeg: number
  maxElevationDeg: number
}

/**
 * `direct` follows the satellite as it is; `flipped` turns the azimuth by 180° and leans back past the zenith;
 * `over-the-top` sweeps elevation through 90°; `unwind` has to swing round once in mid-pass.
 */
export type RotatorStrategy = 'direct' | 'flipped' | 'over-the-top' | 'unwind'

export interface RotatorPlanSummary {
  strategy: RotatorStrategy
  /** The largest angle between dish and satellite that the plan expects. */
  worstErrorDeg: number
  /** Time spent more than a degree off the satellite. */
  secondsOffTarget: number
}

export interface RotatorState {
  connection: 'off' | 'connecting' | 'connected' | 'lost'
  /** `waiting` has a pass ahead; `positioning` is on its way to the rise, or standing there. */
  activity: 'idle' | 'waiting' | 'positioning' | 'tracking' | 'manual' | 'parking' | 'parked' | 'stopped'
  /** Where the dish looks in the sky: offsets and flip are undone. */
  position: Pointing | null
  target: Pointing | null
  /** The angle between position and target. */
  errorDeg: number | null
  limits: RotatorLimits | null
  /** Set while there is a pass to follow. */
  plan: RotatorPlanSummary | null
  problem: string | null
}

export const ROTATOR_OFF: RotatorState = {
  connection: 'off',
  activity: 'idle',
  position: null,
  target: null,
  errorDeg: null,
  limits: null,
  plan: null,
  problem: null,
}

// The settings, commands and state of the antenna rotator, which is driven through Hamlib's rotctld.
import { z } from 'zod'
import { MOST_SQUINT_DEG, MOST_TILT_DEG, type PeakingState } from './pointing-model'

const typedLimit = (least: number, most: number): z.ZodDefault<z.ZodNullable<z.ZodNumber>> =>
  z.number().min(least).max(most).nullable().default(null)
const inOrder = (least: number | null, most: number | null): boolean => least === null || most === null || least < most

const rotatorFields = z.object({
  enabled: z.boolean().default(false),
  host: z.string().trim().min(1).max(253).default('127.0.0.1'),
  port: z.int().min(1).max(65_535).default(4533),
  /** Added to each command and taken off each reading. */
  azimuthOffsetDeg: z.number().min(-180).max(180).default(0),
  elevationOffsetDeg: z.number().min(-45).max(45).default(0),
  /** The rest of the pointing model; `PointingModel` explains each. */
  tiltNorthDeg: z.number().min(-MOST_TILT_DEG).max(MOST_TILT_DEG).default(0),
  tiltEastDeg: z.number().min(-MOST_TILT_DEG).max(MOST_TILT_DEG).default(0),
  squintDeg: z.number().min(-MOST_SQUINT_DEG).max(MOST_SQUINT_DEG).default(0),
  /** Aim higher by as much as the air bends the signal. */
  refraction: z.boolean().default(false),
  /** During a pass, search for a signal that is overdue, and keep on its peak. */
  peaking: z.boolean().default(false),
  /** Use elevations past 90° where the rotator has them. */
  allowFlip: z.boolean().default(true),
  /** The slew rate of the slower axis. Passes are planned for it. */
  slewDegPerS: z.number().min(0.5).max(60).default(6),
  parkAfterPass: z.boolean().default(true),
  parkAzimuthDeg: z.number().min(0).max(360).default(0),
  parkElevationDeg: z.number().min(0).max(90).default(90),
  /** The ends of the axes, in the controller's own angles. Null takes what rotctld reports. */
  minAzimuthDeg: typedLimit(-360, 360),
  maxAzimuthDeg: typedLimit(0, 720),
  minElevationDeg: typedLimit(-90, 90),
  maxElevationDeg: typedLimit(0, 270),
  /** While tracking, an axis is not moved by less than this. It spares relays, as does the least interval. */
  minStepDeg: z.number().min(0).max(10).default(0),
  /** The least time between two moves. A stop never waits. */
  minIntervalS: z.number().min(0).max(30).default(0),
})

export const rotatorSettingsSchema = rotatorFields
  .refine(({ minAzimuthDeg, maxAzimuthDeg }) => inOrder(minAzimuthDeg, maxAzimuthDeg), {
    path: ['maxAzimuthDeg'],
    error: 'The lowest azimuth must be below the highest.',
  })
  .refine(({ minElevationDeg, maxElevationDeg }) => inOrder(minElevationDeg, maxElevationDeg), {
    path: ['maxElevationDeg'],
    error: 'The lowest elevation must be below the highest.',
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

export const AXES = ['azimuthDeg', 'elevationDeg'] as const
export type Axis = (typeof AXES)[number]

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
  /** Where the dish looks in the sky: the pointing model and the flip are undone. */
  position: Pointing | null
  target: Pointing | null
  /** The angle between position and target. */
  errorDeg: number | null
  /** The range that passes are planned in. */
  limits: RotatorLimits | null
  /** Set while there is a pass to follow. */
  plan: RotatorPlanSummary | null
  /** What is wrong at this moment. */
  problem: string | null
  /** What was assumed about the rotator or found out from its readings, and calls for a setting. */
  warnings: string[]
  /** The measured time from sending a move until the dish follows it. Null before the first move. */
  delayS: number | null
  /** Set while peaking corrects the track. */
  peaking: PeakingState | null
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
  warnings: [],
  delayS: null,
  peaking: null,
}

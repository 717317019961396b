// The types of a run, which is whatever the Pass view shows: a live pass, the demo, a replay, or a watch, which only
// looks at the signal.
import type { Diagnosis } from './history'
import type { Gains, GainStage } from './radio'
import type { Outcome } from './report'
import type { ChainTelemetry } from './signal'
import type { StreamFormat } from './formats'
import type { SpacecraftName } from './spacecraft'
import type { Pass, PassPoint } from './orbit'

/** A watch keeps nothing; the others leave a pass folder. */
export type RunKind = 'watch' | 'live' | 'demo' | 'replay'

/** After `running` or `paused` come `finishing`, while the products are made, and then `ended` or `failed`. */
export type RunPhase = 'running' | 'paused' | 'waiting-for-radio' | 'finishing' | 'ended' | 'failed'

export type ReplaySpeed = 'true' | 'flat-out'

export interface RunInfo {
  /** Never repeats. When it changes, the console clears its charts and its picture. */
  id: string
  kind: RunKind
  phase: RunPhase
  /** The radio or the recording, in words. */
  source: string
  /** Say so wherever the run is shown. */
  simulated: boolean
  prbs: boolean
  /** ISO 8601 UTC, by the station's clock. */
  startedAt: string
  stream: StreamFormat
  /** The middle of the spectrum: the sky's frequency, or what a recording says it was tuned to. Null if it does not. */
  centreHz: number | null
  /** Behind an inverting converter the sky frequency falls from the first bin to the last. */
  inverted: boolean
  /** From the frames, or else from the pass that was predicted. */
  spacecraft: SpacecraftName | null
  /** Its entry in the archive; null for a watch. */
  passId: string | null
  /** Whether samples are being written. */
  recording: boolean
  /** Empty when the source has no gain to set. */
  gainStages: GainStage[]
  gains: Gains
  /** Null unless this is a replay. */
  replay: { speed: ReplaySpeed; durationSeconds: number | null } | null
  /** Set once the run has ended. */
  outcome: Outcome | null
}

/** What the orbit says of the run. The demo's is made up, with a place and a time of its own. */
export interface RunPrediction {
  pass: Pass
  /** From rise to set, on the same time axis as the history. */
  points: PassPoint[]
}

/** Null below the horizon, where the link budget's figure means nothing. */
export const expectedEsN0Db = (point: PassPoint | null | undefined): number | null =>
  point && point.elevationDeg >= 0 ? point.esN0Db : null

export interface RunTelemetry {
  chain: ChainTelemetry | null
  diagnosis: Diagnosis
  /** The Es/N0 that frames need at this station now. */
  thresholdEsN0Db: number
  /** The moment of the signal: the present when live. Null in a recording with no date. */
  timeMs: number | null
  /** Where the satellite is at that moment, and what should come from it. */
  predicted: PassPoint | null
  /** Null where the end is not known. `fraction` runs from 0 to 1; `speed` is against real time. */
  progress: {
    fraction: number
    positionSeconds: number | null
    speed: number | null
    secondsLeft: number | null
    /** For frames and packets, which have no true speed to compare with. */
    bytesPerSecond: number | null
  } | null
}

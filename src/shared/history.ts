// The once-a-second record of a pass, and its event log. A pass folder keeps both, one JSON value a line.
import type { FrameCounts, Locks } from './signal'

export interface HistoryPoint {
  /** Since the first sample, on the signal's own time axis. */
  seconds: number
  /** Null in a recording that does not say when it was made. */
  timeMs: number | null
  locks: Locks
  esN0Db: number | null
  /** The Es/N0 that frames needed then. Passes of release 1.0 lack it. */
  thresholdEsN0Db?: number
  carrierOffsetHz: number | null
  /** The carrier offset at the sky frequency: its sign is reversed behind an inverting converter. */
  dopplerHz: number | null
  levelDbfs: number | null
  /** These counts run from the start. */
  frames: FrameCounts
  droppedSamples: number
  /** These four are null unless the satellite, its orbit and the station's place are known. */
  azimuthDeg: number | null
  elevationDeg: number | null
  predictedDopplerHz: number | null
  /** Null below the horizon too. */
  predictedEsN0Db: number | null
}

export type LogLevel = 'info' | 'warning' | 'error'

export interface LogEntry {
  /** ISO 8601 UTC, by the station's clock. */
  time: string
  /** The same moment on the time axis of the charts, in a run that has a time of its own: the demo, or a dated replay. */
  signalTime?: string
  level: LogLevel
  text: string
}

/** One plain sentence on where the chain stands and what to try. */
export interface Diagnosis {
  level: 'good' | 'waiting' | 'warning' | 'error'
  text: string
}

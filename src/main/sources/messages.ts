// What passes between a source's worker and the main thread.
import type { Gains, SourceEvent, SourceInfo } from '../../shared/radio'
import type { Ring } from '../system/ring'

export type SourceCommand =
  | { type: 'start'; ring: Ring }
  | { type: 'stop' }
  | { type: 'tee'; ring: Ring | null }
  | { type: 'gains'; gains: Gains | 'auto' }
  | { type: 'pause'; paused: boolean }
  | { type: 'seek'; progress: number }
  | { type: 'speed'; speed: number | null }

/** Each `gains` command gets one answer, in order. */
export type SourceMessage =
  | SourceEvent
  /** `released` is shared, and becomes 1 once the driver is closed. */
  | { type: 'opened'; info: SourceInfo; seekable: boolean; released: Int32Array }
  | { type: 'gains'; gains: Gains }
  | { type: 'gainsRefused'; reason: string }

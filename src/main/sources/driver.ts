// The interface that each kind of source (radio, stream, recording, demo) implements inside its worker thread.
import type { Gains, SourceInfo, SourceNote } from '../../shared/radio'
import type { SampleSink, Substitute } from './sample-sink'
import type { Playback } from './source'

export type Note = (level: SourceNote['level'], text: string) => void

export interface GainControl {
  /** The gains in force. */
  readonly gains: Gains
  /** `gains` names every stage, each already rounded to that stage's steps. */
  apply(gains: Gains): Promise<void>
}

export interface Driver {
  readonly info: SourceInfo
  readonly whenFull: 'drop' | 'wait'
  /**
   * Fills the sink until its input ends or `stopped` is aborted, which also happens once the sink is done.
   * It must let the event loop turn, for that is how commands arrive.
   */
  run(sink: SampleSink, stopped: AbortSignal): Promise<void>
  /** Always called last, also if `run` threw or was never called. */
  close(): Promise<void> | void
  readonly gainControl?: GainControl
  readonly playback?: Playback
  /** What the decoder gets in place of the samples, during a radio test. */
  substitute?: Substitute
}

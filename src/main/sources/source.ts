// The `Source` interface, through which the station uses radios, streams, the demo and recordings alike.
import type { LinkId } from '../../shared/links'
import type { ConverterSettings, Gains, RadioSettings, SourceEvent, SourceInfo } from '../../shared/radio'
import { isRadioKind } from '../../shared/radio-kinds'
import type { Ring } from '../system/ring'

export interface LiveSpec {
  radio: RadioSettings
  converter: ConverterSettings
  /** The link expected, which chooses the sample rate where the settings leave it open. */
  link: LinkId | null
  /** Ends by itself after this much signal; null runs until it is stopped. */
  seconds: number | null
  /** Makes the demo send the test sequence in place of mission data. */
  prbs?: boolean
  /** For the radio test: the decoder gets a simulated broadcast of this link, at the pace of the radio's samples. */
  simulatedLoad?: LinkId
}

export type SourceListener = (event: SourceEvent) => void

/** The controls of a replay. */
export interface Playback {
  pause(paused: boolean): void
  /** From 0 to 1. */
  seek(progress: number): void
  /** A multiple of real time; null is as fast as possible. */
  setSpeed(speed: number | null): void
}

/** An opened source. It holds its radio or file until it has finished, so one that is never started must be stopped. */
export interface Source {
  readonly info: SourceInfo
  /** Settles when the source has ended, released its radio or file, and closed its rings. Rejects if it failed. */
  readonly finished: Promise<void>
  /** Begins to fill the ring, which must have the format of `info.stream`. Once only. */
  start(ring: Ring): void
  /** May be called in any state, and any number of times. Waits for `finished`, and never rejects. */
  stop(): Promise<void>
  /** Copies the stream into a second ring, which can never hold a radio up. Null ends the copy and closes its ring. */
  tee(ring: Ring | null): void
  /** Gives the gains in force afterwards, which are on the radio's own steps. */
  setGains(gains: Gains): Promise<Gains>
  /** Measures the running stream and sets the gains for a good level. */
  autoGain(): Promise<Gains>
  /** Null for everything but a recording. */
  readonly playback: Playback | null
}

/** A radio that we drive takes no samples until it is started, whereas a stream's sender is already under way. */
export const isRadio = ({ kind }: SourceInfo): boolean => isRadioKind(kind)

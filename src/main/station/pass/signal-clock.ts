// Gives the time of the signal being decoded. It counts samples, and uses the computer's clock while none come.
import type { SourceInfo, SourceStatus } from '../../../shared/radio'

/** A stream that pauses does not say how much it left out, so beyond this lag the computer's clock is believed. */
const MOST_LAG_S = 2

export class SignalClock {
  /** The time of the first sample. Null in an undated recording. */
  readonly startMs: number | null
  private readonly usesSystemClock: boolean
  private readonly rateHz: number | null
  private anchored = false
  private flowing = false
  private lagSeconds = 0

  constructor(info: SourceInfo) {
    this.usesSystemClock = info.kind !== 'recording' && info.startMs === null
    this.startMs = this.usesSystemClock ? Date.now() : info.startMs
    this.rateHz = info.stream.sampleRateHz
  }

  follow({ state, positionSamples }: SourceStatus): void {
    this.flowing = state === 'streaming'
    if (!this.usesSystemClock || !this.flowing || this.rateHz === null) return
    const behindSeconds = this.systemSeconds() - positionSamples / this.rateHz
    // The lag is the time that the radio took to start, or for which a stream has stalled.
    if (!this.anchored) this.lagSeconds = Math.max(behindSeconds, 0)
    else if (Math.abs(behindSeconds - this.lagSeconds) > MOST_LAG_S) this.lagSeconds = Math.max(behindSeconds, 0)
    this.anchored = true
  }

  /** The seconds since the start, given how many seconds of signal have been decoded. */
  seconds(signalSeconds: number): number {
    const counted = !this.usesSystemClock || (this.flowing && this.rateHz !== null)
    return counted ? signalSeconds + this.lagSeconds : this.systemSeconds()
  }

  timeMs(seconds: number): number | null {
    return this.startMs === null ? null : Math.round(this.startMs + seconds * 1000)
  }

  private systemSeconds(): number {
    return (Date.now() - (this.startMs ?? 0)) / 1000
  }
}

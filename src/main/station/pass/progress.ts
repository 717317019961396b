// Measures the progress of a source with a known end, such as a replay, and its speed over the last few seconds.
import { BYTES_PER_SAMPLE } from '../../../shared/formats'
import type { SourceInfo, SourceStatus } from '../../../shared/radio'
import type { RunTelemetry } from '../../../shared/run'

const WINDOW_MS = 3000
const SHORTEST_WINDOW_MS = 250

export class ProgressMeter {
  now: RunTelemetry['progress'] = null
  private marks: { atMs: number; fraction: number; positionSamples: number }[] = []

  constructor(private readonly info: SourceInfo) {}

  /** Restarts the measurement of speed, as is needed after a seek or a change of speed. */
  resetSpeed(): void {
    this.marks = []
  }

  follow({ progress: fraction, state, positionSamples }: SourceStatus, atMs = performance.now()): void {
    if (fraction === null) return
    if (state === 'paused' || fraction < (this.marks.at(-1)?.fraction ?? 0)) this.resetSpeed()
    this.marks.push({ atMs, fraction, positionSamples })
    while (this.marks.length > 2 && atMs - this.marks[0].atMs > WINDOW_MS) this.marks.shift()
    const [first] = this.marks
    const measured = atMs - first.atMs >= SHORTEST_WINDOW_MS && fraction > first.fraction
    const perSecond = measured ? (1000 * (fraction - first.fraction)) / (atMs - first.atMs) : null
    const { durationSeconds, stream } = this.info
    const bytes = (positionSamples - first.positionSamples) * BYTES_PER_SAMPLE[stream.format]
    this.now = {
      fraction,
      positionSeconds: durationSeconds && fraction * durationSeconds,
      speed: perSecond && durationSeconds && perSecond * durationSeconds,
      secondsLeft: perSecond && (1 - fraction) / perSecond,
      bytesPerSecond: perSecond && (1000 * bytes) / (atMs - first.atMs),
    }
  }
}

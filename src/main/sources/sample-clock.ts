// Measures how many samples a radio has lost, by comparing its sample count with the wall clock, so that the stream's
// time axis stays true. A radio without timestamps says at most that it lost samples, not how many.
import type { SampleSink } from './sample-sink'

/** The most by which a radio's crystal and the computer's may differ. */
const MAX_DRIFT = 200e-6
/** Lag is judged over windows this long. Samples that are late in every delivery of a window are lost, not queued. */
const WINDOW_MS = 250
/** More than a radio and its driver can hold back, so a deficit this large is a loss even if none is reported. */
const LONGEST_QUEUE_MS = 500
/** Smaller deficits may be the scheduler's doing. */
const JITTER_MS = 20
/**
 * Timestamps count losses exactly, but only once the driver's queue has been read. So the clock gives them this long,
 * as both window and queue, and steps in only for those that turn out to hide losses.
 */
const TIMESTAMP_PATIENCE_MS = 2000

export class SampleClock {
  /** Set while the radio's timestamps count its losses. */
  hasTimestamps = false
  /** When sample 0 was taken, as the promptest delivery shows it; null until there has been one. */
  private originMs: number | null = null
  private lastMs: number
  private windowStartMs = 0
  private leastLagMs = Infinity
  private reportedSamples: number | null = null
  private lossy = false
  private interrupted = false
  private readonly samplesPerMs: number

  constructor(
    private readonly sink: Pick<SampleSink, 'positionSamples' | 'lose'>,
    sampleRateHz: number,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.samplesPerMs = sampleRateHz / 1000
    this.lastMs = now()
  }

  /** The longest gap that the time gone by could explain, with a generous margin. */
  get mostMissingSamples(): number {
    return (this.lagMs(this.now()) + TIMESTAMP_PATIENCE_MS) * this.samplesPerMs
  }

  /** Call just before writing these samples. They cannot have been taken before `requestedMs`. */
  arriving(samples: number, requestedMs = -Infinity): void {
    const nowMs = this.now()
    const takenMs = nowMs - samples / this.samplesPerMs
    if (this.interrupted) this.loseUntil(Math.min(takenMs, Number.isFinite(requestedMs) ? requestedMs : Infinity))
    else if (this.lagMs(requestedMs) > JITTER_MS) this.loseUntil(requestedMs)
    this.interrupted = false

    const latestOriginMs = (this.originMs ?? Infinity) + (nowMs - this.lastMs) * MAX_DRIFT
    this.originMs = Math.min(latestOriginMs, takenMs - this.sink.positionSamples / this.samplesPerMs)
    this.lastMs = nowMs
    if (this.leastLagMs === Infinity) this.windowStartMs = nowMs
    this.leastLagMs = Math.min(this.leastLagMs, this.lagMs(takenMs))
    if (nowMs - this.windowStartMs >= (this.hasTimestamps ? TIMESTAMP_PATIENCE_MS : WINDOW_MS)) this.closeWindow()
  }

  /** The radio says that it lost samples a moment ago, of which at least this many are not yet counted. */
  lossReported(uncountedSamples: number): void {
    // Deliveries from before the loss would hide it.
    if (this.reportedSamples === null) this.leastLagMs = Infinity
    this.reportedSamples = Math.max(this.reportedSamples ?? 0, uncountedSamples)
  }

  /** The radio's timestamps show a gap of this length, which accounts for any loss that it has reported. */
  lossCounted(samples: number): void {
    this.sink.lose(samples)
    this.reportedSamples = null
    this.leastLagMs = Infinity
  }

  /** The radio is disconnected: all time until now, and until the next delivery, counts as lost. */
  absent(): void {
    this.originMs ??= this.lastMs
    this.loseUntil(this.now())
    this.interrupted = true
  }

  /** Call at the end of the stream, to count a reported loss that is still being measured. */
  end(): void {
    if (this.leastLagMs !== Infinity && this.reportedSamples !== null) this.closeWindow()
  }

  /** How far the stream stands behind the time given. */
  private lagMs(timeMs: number): number {
    return this.originMs === null ? 0 : timeMs - this.originMs - this.sink.positionSamples / this.samplesPerMs
  }

  private loseUntil(timeMs: number): void {
    this.sink.lose(Math.max(0, this.lagMs(timeMs)) * this.samplesPerMs)
    this.leastLagMs = Infinity
  }

  private closeWindow(): void {
    const queueMs = this.hasTimestamps ? TIMESTAMP_PATIENCE_MS : LONGEST_QUEUE_MS
    const unreported = this.leastLagMs > (this.lossy ? JITTER_MS : queueMs)
    const reported = this.reportedSamples !== null && (this.reportedSamples > 0 || this.leastLagMs > JITTER_MS)
    if (unreported || reported) this.sink.lose(Math.max(this.leastLagMs * this.samplesPerMs, this.reportedSamples ?? 0))
    // After an unreported loss the lower threshold applies, until a window passes without loss.
    this.lossy = unreported
    this.reportedSamples = null
    this.leastLagMs = Infinity
  }
}

// Tells a radio behind a pipe from a file or a generator, by how its bytes keep to the clock.

/** A sender within this share of the stated rate is paced by a radio's crystal. */
const TOLERANCE = 0.05
const JUDGED_AFTER_MS = 1000
const SLOW_AFTER_MS = 5000

export class PaceDetector {
  /** Once it has run ahead of the clock, it is known to be able to wait. */
  ranAhead = false
  private firstMs: number | null = null
  private bytes = 0
  private elapsedMs = 0

  constructor(
    private readonly bytesPerSecond: number | null,
    private readonly now: () => number = () => performance.now(),
  ) {}

  count(bytes: number): void {
    this.firstMs ??= this.now()
    this.elapsedMs = this.now() - this.firstMs
    this.bytes += bytes
    this.ranAhead ||= this.signalMs > Math.max(this.elapsedMs, JUDGED_AFTER_MS / 2) * 1.5
  }

  /** Making such a sender wait would only move the loss to where nobody counts it. */
  get realTime(): boolean {
    return !this.ranAhead && this.elapsedMs >= JUDGED_AFTER_MS && Math.abs(this.speed - 1) <= TOLERANCE
  }

  get slow(): boolean {
    return !this.ranAhead && this.elapsedMs >= SLOW_AFTER_MS && this.speed < 1 - 2 * TOLERANCE
  }

  /** Against the stated rate; NaN where there is none. */
  get speed(): number {
    return this.signalMs / this.elapsedMs
  }

  private get signalMs(): number {
    return (1000 * this.bytes) / (this.bytesPerSecond ?? NaN)
  }
}

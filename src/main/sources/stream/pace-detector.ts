// Tells whether a stream's sender is a real-time radio, which cannot wait, or a file or generator, which can. It
// compares the byte rate with the stated sample rate.

/** A sender within this share of the stated rate is paced by a radio's crystal. */
const TOLERANCE = 0.05
const JUDGED_AFTER_MS = 1000
const SLOW_AFTER_MS = 5000

export class PaceDetector {
  /** A sender that has run ahead of the wall clock is no radio, and so can be made to wait. */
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

  /** The sender keeps real time. Back-pressure would only move its losses to where nobody counts them. */
  get realTime(): boolean {
    return !this.ranAhead && this.elapsedMs >= JUDGED_AFTER_MS && Math.abs(this.speed - 1) <= TOLERANCE
  }

  get slow(): boolean {
    return !this.ranAhead && this.elapsedMs >= SLOW_AFTER_MS && this.speed < 1 - 2 * TOLERANCE
  }

  /** The delivered rate over the stated one; NaN if none is stated. */
  get speed(): number {
    return this.signalMs / this.elapsedMs
  }

  private get signalMs(): number {
    return (1000 * this.bytes) / (this.bytesPerSecond ?? NaN)
  }
}

// Paces the demo's signal against the wall clock.

/** Time lost beyond this is not made up, so the demo never races after a stall. */
const MOST_CATCH_UP_MS = 500
const JUDGED_AFTER_MS = 10_000
const SLOW_SPEED = 0.85

/** Holds the demo to real time where the computer is faster, and lets it run slower where it is not. */
export class DemoThrottle {
  private readonly startMs: number
  private dueMs: number
  private signalMs = 0
  private slowReported = false

  /** `onSlow` is called at most once. */
  constructor(
    private readonly onSlow: (speed: number) => void,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.startMs = this.dueMs = now()
  }

  /** How long to wait now that this much more signal is made. */
  waitAfter(signalMs: number): number {
    const nowMs = this.now()
    this.signalMs += signalMs
    this.dueMs = Math.max(this.dueMs + signalMs, nowMs - MOST_CATCH_UP_MS)
    const speed = this.signalMs / (nowMs - this.startMs)
    if (!this.slowReported && nowMs - this.startMs >= JUDGED_AFTER_MS && speed < SLOW_SPEED) {
      this.slowReported = true
      this.onSlow(speed)
    }
    return Math.max(0, this.dueMs - nowMs)
  }
}

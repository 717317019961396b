// Gives each scan its place in the pictures by its time, so that a lost scan leaves a gap and a wild time does not.
import { SCAN_PERIOD_US } from './geometry'
import type { ScanId } from './packets'

/** Half an hour: twice the longest pass. It bounds every picture's size. */
export const MAX_SCANS = 1024
/** Ten minutes. What follows a longer silence is another pass. */
export const MAX_GAP_SCANS = 336
/** The empty scans that stand for a longer gap, or for a jump back in time. */
export const BREAK_SCANS = 4
/** Periods differ by this share between the spacecraft, and from the nominal one. */
const PERIOD_TOLERANCE = 0.005

export interface Placed<Scan> {
  scan: Scan
  /** Counts scan periods from the top of the pictures. */
  slot: number
}

export type Refusal = 'repeated' | 'wild' | 'over-limit'

/** It mends the time of a scan whose neighbours show it to be wrong. */
export class ScanTimeline<Scan extends ScanId> {
  private last: Placed<ScanId> | null = null
  /** Whether any two scans have yet agreed on the time. */
  private clockKnown = false
  /** A scan that does not plainly follow the last; the one after it decides. */
  private doubtful: Scan | null = null

  constructor(
    private readonly onPlaced: (placed: Placed<Scan>) => void,
    private readonly onRefused: (scan: Scan, why: Refusal) => void,
  ) {}

  push(scan: Scan): void {
    this.settle(scan)
    if (!this.last) return this.place(scan, 0)
    const step = agreedStep(this.last.scan, scan) ?? (timeStep(this.last.scan, scan) === 1 ? 1 : null)
    if (step !== null) {
      this.clockKnown = true
      this.place(scan, this.last.slot + step)
    } else if (scan.timeUs === this.last.scan.timeUs && scan.scanNumber === this.last.scan.scanNumber) {
      this.onRefused(scan, 'repeated')
    } else if ((agreedStep(scan, this.last.scan) ?? Infinity) <= this.last.slot) {
      this.onRefused(scan, 'repeated')
    } else {
      this.doubtful = scan
    }
  }

  flush(): void {
    this.settle(null)
  }

  private settle(next: Scan | null): void {
    const { doubtful: scan, last } = this
    if (!scan || !last) return
    this.doubtful = null
    const byTime = timeStep(last.scan, scan)
    const byNumber = next && numberStep(scan, next) === null ? null : numberStep(last.scan, scan)
    const nextConfirmsTime = next !== null && timeStep(scan, next) !== null
    const nextPassesOver = next === null ? null : agreedStep(last.scan, next)

    if (nextPassesOver !== null) {
      const step = [byNumber, byTime, 1].find((candidate) => candidate !== null && candidate < nextPassesOver)
      if (step) this.placeAndRetime(scan, last, step)
      else this.onRefused(scan, 'wild')
    } else if (
      byTime !== null &&
      (nextConfirmsTime ? this.clockKnown || byNumber === null : byNumber === null && !next)
    ) {
      this.place(scan, last.slot + byTime)
    } else if (byNumber !== null && nextConfirmsTime) {
      // The clock was set, or the first scan's time was the wild one.
      if (!this.clockKnown) last.scan.timeUs = scan.timeUs - byNumber * SCAN_PERIOD_US
      this.place(scan, last.slot + byNumber)
    } else if (byNumber !== null) {
      this.placeAndRetime(scan, last, byNumber)
    } else if (next && (nextConfirmsTime || numberStep(scan, next) === 1)) {
      this.place(scan, last.slot + 1 + BREAK_SCANS)
    } else {
      this.onRefused(scan, 'wild')
    }
  }

  private placeAndRetime(scan: Scan, last: Placed<ScanId>, step: number): void {
    scan.timeUs = last.scan.timeUs + step * SCAN_PERIOD_US
    scan.scanNumber = last.scan.scanNumber + step
    this.place(scan, last.slot + step)
  }

  private place(scan: Scan, slot: number): void {
    this.last = { scan, slot }
    if (slot < MAX_SCANS) this.onPlaced({ scan, slot })
    else this.onRefused(scan, 'over-limit')
  }
}

const forward = (step: number): number | null => (step >= 1 && step <= MAX_GAP_SCANS ? step : null)
const periodsBetween = (from: ScanId, to: ScanId): number => (to.timeUs - from.timeUs) / SCAN_PERIOD_US
const timeStep = (from: ScanId, to: ScanId): number | null => forward(Math.round(periodsBetween(from, to)))
const numberStep = (from: ScanId, to: ScanId): number | null => forward((to.scanNumber - from.scanNumber) | 0)

function agreedStep(from: ScanId, to: ScanId): number | null {
  const step = numberStep(from, to)
  return step !== null && Math.abs(periodsBetween(from, to) - step) < 0.5 + step * PERIOD_TOLERANCE ? step : null
}

// Gives each VIIRS scan its slot, or place in the images, by its time and scan number. A lost scan leaves a gap, and a
// corrupt ("wild") time does not.
import { SCAN_PERIOD_US } from './geometry'
import type { ScanId } from './packets'

/** Half an hour: twice the longest pass. It bounds every picture's size. */
export const MAX_SCANS = 1024
/** Ten minutes. What follows a longer silence is another pass. */
const MAX_GAP_SCANS = 336
/** The empty scans that stand for a longer gap, or for a jump back in time. */
const BREAK_SCANS = 4
/** Periods differ by this share between the spacecraft, and from the nominal one. */
const PERIOD_TOLERANCE = 0.005

export interface PlacedScan<Scan> {
  scan: Scan
  /** Counts scan periods from the top of the pictures. */
  slot: number
}

export type ScanRejection = 'repeated' | 'wild' | 'over-limit'

/** Corrects the time of a scan whose neighbours show it to be wrong, even after placing it. */
export class ScanTimeline<Scan extends ScanId> {
  private last: PlacedScan<ScanId> | null = null
  /** The scans so far, as long as no two have agreed on the time. */
  private unconfirmed: PlacedScan<ScanId>[] | null = []
  /** A scan that does not plainly follow the last; the one after it decides. */
  private doubtful: Scan | null = null

  constructor(
    private readonly onPlaced: (placed: PlacedScan<Scan>) => void,
    private readonly onRefused: (scan: Scan, why: ScanRejection) => void,
  ) {}

  push(scan: Scan): void {
    this.settle(scan)
    const { last } = this
    if (!last) return this.place(scan, 0)
    const step = agreedStep(last.scan, scan) ?? (timeStep(last.scan, scan) === 1 ? 1 : null)
    const again = scan.timeUs === last.scan.timeUs && scan.scanNumber === last.scan.scanNumber
    if (step !== null) {
      this.confirm(last)
      this.place(scan, last.slot + step)
    } else if (again || (agreedStep(scan, last.scan) ?? Infinity) <= last.slot) {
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
    // A step counts only if the next scan, where there is one, goes on from it.
    const timeGoesOn = next !== null && timeStep(scan, next) !== null
    const byTime = !next || timeGoesOn ? timeStep(last.scan, scan) : null
    const byNumber = !next || numberStep(scan, next) !== null ? numberStep(last.scan, scan) : null
    const nextPassesOver = next && agreedStep(last.scan, next)

    if (nextPassesOver) {
      this.confirm(last)
      const step = [byNumber, byTime, 1].find((candidate) => candidate !== null && candidate < nextPassesOver)
      if (step) this.place(retimed(scan, last.scan, step), last.slot + step)
      else this.onRefused(scan, 'wild')
    } else if (byTime !== null && (byNumber === null || (timeGoesOn && !this.unconfirmed))) {
      this.place(scan, last.slot + byTime)
    } else if (byNumber !== null) {
      // The scan keeps its own time if the clock was set, or if the last scan's time may be the corrupt one.
      this.place(timeGoesOn || this.unconfirmed ? scan : retimed(scan, last.scan, byNumber), last.slot + byNumber)
    } else if (next && (timeGoesOn || numberStep(scan, next) === 1)) {
      this.unconfirmed &&= []
      this.place(scan, last.slot + 1 + BREAK_SCANS)
    } else {
      this.onRefused(scan, 'wild')
    }
  }

  private confirm(reference: PlacedScan<ScanId>): void {
    for (const { scan, slot } of this.unconfirmed ?? []) retimed(scan, reference.scan, slot - reference.slot)
    this.unconfirmed = null
  }

  private place(scan: Scan, slot: number): void {
    this.last = { scan, slot }
    if (slot >= MAX_SCANS) return this.onRefused(scan, 'over-limit')
    this.unconfirmed?.push(this.last)
    this.onPlaced({ scan, slot })
  }
}

function retimed<Scan extends ScanId>(scan: Scan, reference: ScanId, step: number): Scan {
  return Object.assign(scan, {
    timeUs: reference.timeUs + step * SCAN_PERIOD_US,
    scanNumber: reference.scanNumber + step,
  })
}

const forward = (step: number): number | null => (step >= 1 && step <= MAX_GAP_SCANS ? step : null)
const periodsBetween = (from: ScanId, to: ScanId): number => (to.timeUs - from.timeUs) / SCAN_PERIOD_US
const timeStep = (from: ScanId, to: ScanId): number | null => forward(Math.round(periodsBetween(from, to)))
const numberStep = (from: ScanId, to: ScanId): number | null => forward((to.scanNumber - from.scanNumber) | 0)

function agreedStep(from: ScanId, to: ScanId): number | null {
  const step = numberStep(from, to)
  return step !== null && Math.abs(periodsBetween(from, to) - step) < 0.5 + step * PERIOD_TOLERANCE ? step : null
}

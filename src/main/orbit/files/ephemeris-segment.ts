// One segment of a tabulated ephemeris (OEM or STK): its states are checked, turned Earth-fixed and cut at their holes.
import type { Ephemeris } from '../../../shared/orbit'
import type { StateVector } from '../earth'
import { length, subtract, type Vector } from '../vector'
import type { OrbitFileContents } from './file-contents'
import type { ReferenceFrame } from './frames'
import { checkState } from './plausible'

/** Interpolation is still good to some metres over ten minutes; a longer step is a hole. One second is for a leap. */
export const LONGEST_STEP_MS = 601_000
/** A bound on the third derivative of a low orbit's Earth-fixed position, in km/s³. */
const JERK = 1.2e-5

type Row = Ephemeris['states'][number]

/** What the file says of the segment, in UTC: when it was made, the span in which it may be used, and its end. */
export interface SegmentTimes {
  createdMs: number | null
  fromMs: number
  toMs: number
  statedEndMs: number | null
}

/** The step in position must be what the two velocities make it, within the error of the trapezoid rule. */
function follows(before: Row, after: Row): boolean {
  const seconds = (after[0] - before[0]) / 1000
  const along = (axis: number): number => before[axis] + (seconds * (before[axis + 3] + after[axis + 3])) / 2
  const position: Vector = [after[1], after[2], after[3]]
  // The slack is for rounded figures, and for the extra second of a leap.
  const slackKm = 8 + 0.002 * seconds
  return length(subtract(position, [along(1), along(2), along(3)])) < slackKm + (JERK * seconds ** 3) / 12
}

export class EphemerisSegment {
  private readonly rows: { row: Row; line: number }[] = []

  constructor(
    private readonly noradId: number,
    private readonly frame: ReferenceFrame,
    private readonly times: SegmentTimes,
    private readonly line: number,
    private readonly contents: OrbitFileContents,
  ) {}

  /** `read` gives a state in the segment's frame, with its time in UTC. If it throws, the line is noted as faulty. */
  add(line: number, read: () => StateVector & { timeMs: number }): void {
    this.contents.attempt(line, () => {
      const { timeMs, ...state } = read()
      checkState(state, timeMs)
      const { positionKm, velocityKmPerS } = this.frame.toEarthFixed(state, timeMs)
      this.rows.push({ row: [timeMs, ...positionKm, ...velocityKmPerS], line })
    })
  }

  close(): void {
    const stretches = this.stretches().filter((stretch) => stretch.length >= 2)
    const { createdMs, fromMs, toMs, statedEndMs } = this.times
    const usable = stretches.flatMap((states): Ephemeris[] => {
      const startMs = Math.max(fromMs, states[0][0])
      const stopMs = Math.min(toMs, states[states.length - 1][0])
      const epochMs = createdMs ?? startMs
      return stopMs > startMs ? [{ kind: 'ephemeris', noradId: this.noradId, epochMs, startMs, stopMs, states }] : []
    })
    for (const ephemeris of usable) this.contents.add(ephemeris)
    const lastMs = usable.at(-1)?.stopMs
    if (lastMs === undefined) {
      this.contents.complain(this.line, 'the segment has no two usable states within ten minutes of each other')
    } else if (statedEndMs !== null && statedEndMs - lastMs > 60_000) {
      const end = new Date(lastMs).toISOString()
      this.contents.complain(this.line, `the states end at ${end}, before the stop time; the file may be cut short`)
    }
  }

  /** The states in stretches without a hole. One that fits neither of its neighbours is left out. */
  private stretches(): Row[][] {
    const sorted = this.rows
      .sort((a, b) => a.row[0] - b.row[0])
      .filter(({ row }, at, all) => at === 0 || row[0] - all[at - 1].row[0] >= 1)
    const near = (before: Row, after: Row): boolean => after[0] - before[0] <= LONGEST_STEP_MS
    const stretches: Row[][] = []
    let previous: Row | null = null
    for (const [at, { row, line }] of sorted.entries()) {
      const next = sorted.at(at + 1)?.row
      const fitsBefore = previous && near(previous, row) ? follows(previous, row) : null
      const fitsAfter = next && near(row, next) ? follows(row, next) : null
      if (!fitsBefore && !fitsAfter && (fitsBefore === false || fitsAfter === false)) {
        this.contents.complain(line, 'this state does not follow from those around it')
        continue
      }
      if (fitsBefore) stretches[stretches.length - 1].push(row)
      else stretches.push([row])
      previous = row
    }
    return stretches
  }
}

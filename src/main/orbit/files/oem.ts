// One segment of an Orbit Ephemeris Message (CCSDS 502.0-B-3), turned into Earth-fixed states.
import type { Ephemeris } from '../../../shared/orbit'
import { j2000ToTeme, temeToEarthFixed, type StateVector } from '../earth'
import { length, subtract, type Vector } from '../vector'
import { parseEpoch, type Fields } from './fields'
import type { OrbitFileContents } from './file-contents'
import { checkState } from './plausible'

export const STATE_KEYS = ['EPOCH', 'X', 'Y', 'Z', 'X_DOT', 'Y_DOT', 'Z_DOT']

/** Interpolation is still good to some metres over this step; a longer one is a hole in the ephemeris. */
const LONGEST_STEP_MS = 600_000
/** A bound on the third derivative of a low orbit's Earth-fixed position, in km/s³. */
const JERK = 1.2e-5

type Row = Ephemeris['states'][number]
type ToEarthFixed = (state: StateVector, timeMs: number) => StateVector

function conversionOf(metadata: Fields): ToEarthFixed {
  const frame = metadata.text('REF_FRAME').toUpperCase()
  if (/^(ITRF[ _-]?(\d\d|\d{4})?|ITRS|ECEF|ECF|ECR|WGS[ _-]?84)$/.test(frame)) return (state) => state
  if (frame === 'TEME') {
    if (metadata.has('REF_FRAME_EPOCH')) throw metadata.fault('REF_FRAME_EPOCH', 'but only TEME of date is read')
    return temeToEarthFixed
  }
  // These differ from each other by under a metre at this height.
  if (/^(EME[ _-]?2000|J2000|GCRF|ICRF\d?)$/.test(frame)) {
    return ({ positionKm, velocityKmPerS }, timeMs) =>
      temeToEarthFixed(
        { positionKm: j2000ToTeme(positionKm, timeMs), velocityKmPerS: j2000ToTeme(velocityKmPerS, timeMs) },
        timeMs,
      )
  }
  throw metadata.fault('REF_FRAME', 'an unknown frame; EME2000, GCRF, ICRF, ITRF and TEME are read')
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

export class OemSegment {
  private readonly rows: { row: Row; line: number }[] = []

  private constructor(
    private readonly noradId: number,
    private readonly toEarthFixed: ToEarthFixed,
    private readonly times: { createdMs: number | null; fromMs: number; toMs: number; statedEndMs: number | null },
    private readonly line: number,
    private readonly contents: OrbitFileContents,
  ) {}

  /** Null if the segment is of no use; the reason is then noted in `contents`. */
  static open(metadata: Fields, created: string, line: number, contents: OrbitFileContents): OemSegment | null {
    return contents.attempt(line, () => {
      metadata.expect('CENTER_NAME', /^EARTH$/, 'an orbit around EARTH')
      const noradId = metadata.jpssNoradId()
      if (noradId === null) {
        contents.otherSatellites++
        return null
      }
      metadata.expect('TIME_SYSTEM', /^UTC$/, 'UTC')
      const timeOf = (key: string): number | null => (metadata.has(key) ? metadata.time(key) : null)
      const times = {
        createdMs: parseEpoch(created),
        fromMs: timeOf('USEABLE_START_TIME') ?? -Infinity,
        toMs: timeOf('USEABLE_STOP_TIME') ?? Infinity,
        statedEndMs: timeOf('USEABLE_STOP_TIME') ?? timeOf('STOP_TIME'),
      }
      return new OemSegment(noradId, conversionOf(metadata), times, line, contents)
    })
  }

  add(line: number, read: () => Fields): void {
    this.contents.attempt(line, () => {
      const fields = read()
      const timeMs = fields.time('EPOCH')
      const [x, y, z, vx, vy, vz] = STATE_KEYS.slice(1).map((key) => fields.number(key))
      const state: StateVector = { positionKm: [x, y, z], velocityKmPerS: [vx, vy, vz] }
      checkState(state)
      const { positionKm, velocityKmPerS } = this.toEarthFixed(state, timeMs)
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
    const near = (before: Row, after: Row): boolean => after[0] - before[0] <= LONGEST_STEP_MS + 1000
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

// One segment of an Orbit Ephemeris Message (CCSDS 502.0-B-3): its satellite, frame, time system and states.
import { utcOfTai } from '../../system/leap-seconds'
import { EphemerisSegment } from './ephemeris-segment'
import { parseEpoch, type Fields } from './fields'
import type { OrbitFileContents } from './file-contents'
import { frameNamed, type ReferenceFrame } from './frames'

export const STATE_KEYS = ['EPOCH', 'X', 'Y', 'Z', 'X_DOT', 'Y_DOT', 'Z_DOT']

/** How far each atomic time scale is ahead of TAI. TDB stays within 2 ms of TT. */
const AHEAD_OF_TAI_MS = new Map([
  ['TAI', 0],
  ['GPS', -19_000],
  ['TT', 32_184],
  ['TDB', 32_184],
])

type ToUtc = (timeMs: number) => number

function timeSystemOf(metadata: Fields): ToUtc {
  const name = metadata.has('TIME_SYSTEM') ? metadata.text('TIME_SYSTEM').toUpperCase() : 'UTC'
  if (name === 'UTC') return (timeMs) => timeMs
  const aheadMs = AHEAD_OF_TAI_MS.get(name)
  if (aheadMs === undefined) throw metadata.fault('TIME_SYSTEM', 'but only UTC, TAI, GPS, TT and TDB are read')
  return (timeMs) => utcOfTai(timeMs - aheadMs)
}

function frameOf(metadata: Fields): ReferenceFrame {
  const frame = frameNamed(metadata.text('REF_FRAME'))
  if (!frame) throw metadata.fault('REF_FRAME', 'an unknown frame; EME2000, GCRF, ICRF, ITRF, TEME and TOD are read')
  if (frame.ofDate && metadata.has('REF_FRAME_EPOCH')) {
    throw metadata.fault('REF_FRAME_EPOCH', 'but TEME and TOD are read only as of the date of each state')
  }
  return frame
}

export class OemSegment {
  private constructor(
    private readonly segment: EphemerisSegment,
    private readonly toUtc: ToUtc,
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
      const toUtc = timeSystemOf(metadata)
      const timeOf = (key: string): number | null => (metadata.has(key) ? toUtc(metadata.time(key)) : null)
      const times = {
        // The header's date is in UTC, whatever the segment's time system.
        createdMs: parseEpoch(created),
        fromMs: timeOf('USEABLE_START_TIME') ?? -Infinity,
        toMs: timeOf('USEABLE_STOP_TIME') ?? Infinity,
        statedEndMs: timeOf('USEABLE_STOP_TIME') ?? timeOf('STOP_TIME'),
      }
      return new OemSegment(new EphemerisSegment(noradId, frameOf(metadata), times, line, contents), toUtc)
    })
  }

  add(line: number, read: () => Fields): void {
    this.segment.add(line, () => {
      const fields = read()
      const timeMs = this.toUtc(fields.time('EPOCH'))
      const [x, y, z, vx, vy, vz] = STATE_KEYS.slice(1).map((key) => fields.number(key))
      return { timeMs, positionKm: [x, y, z], velocityKmPerS: [vx, vy, vz] }
    })
  }

  close(): void {
    this.segment.close()
  }
}

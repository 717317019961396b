// Gathers the levels of VIIRS's space and blackbody views through a pass, and smooths them for each scan.
import { bisector, median } from 'd3-array'
import { type Packet, SEQUENCE_COUNTS } from '../../ccsds/packet'
import { BAND, type Band, CALIBRATION_APID, ENGINEERING_APID } from './bands'
import {
  type CalibrationState,
  readCalibrationState,
  readViewLevels,
  VIEW,
  VIEWED_BANDS,
  VIEWS,
  VIEWS_PER_DETECTOR,
} from './calibration-packets'
import { readEngineering, readGroupHeader } from './packets'
import { MAX_SCANS } from './timeline'

/** A scan is calibrated with the median of this many: enough to pass over a few spoilt views, and to follow drift. */
const SMOOTHING_SCANS = 9
/** Each side and gain comes every fourth scan. Views further off than this lie beyond a gap, and have drifted. */
const SMOOTHING_REACH_SCANS = 4 * SMOOTHING_SCANS

/** Where the levels of each band id begin among a scan's, and where they all end. */
const STARTS = VIEWED_BANDS.reduce(
  (starts, { detectors }, i) => [...starts, starts[i] + detectors * VIEWS_PER_DETECTOR],
  [0],
)

interface ScanViews {
  scanNumber: number
  state: CalibrationState | null
  /** Mean words; null until a packet with views has come. */
  words: Float32Array | null
}

type UsableViews = { scanNumber: number; state: CalibrationState; words: Float32Array }

/** Why there are no views to use: none came, no engineering packet says what they are, or they make no sense. */
export type ViewsFault = 'no-views' | 'no-engineering' | 'unreadable' | 'unknown-scale'

export class ViewCollector {
  private readonly scans = new Map<number, ScanViews>()
  private group: { scan: ScanViews; sequenceCount: number; dayNight: Uint8Array | null } | null = null
  private viewPackets = 0

  accept(packet: Packet): void {
    if (packet.apid === ENGINEERING_APID) {
      const scan = this.scanOf(readEngineering(packet)?.scanNumber)
      if (scan) scan.state = readCalibrationState(packet.bytes)
    } else if (packet.apid === CALIBRATION_APID) {
      this.viewPackets++
      if (packet.position !== 'first') return this.acceptViews(packet)
      const scan = this.scanOf(readGroupHeader(packet)?.scanNumber)
      this.group = scan && { scan, sequenceCount: packet.sequenceCount, dayNight: null }
    }
  }

  finish(): OnboardViews | ViewsFault {
    if (this.viewPackets === 0) return 'no-views'
    const read = [...this.scans.values()].filter(({ words }) => words?.some((word) => word >= 0))
    if (read.length === 0) return 'unreadable'
    const usable = read.filter((scan): scan is UsableViews => scan.state !== null)
    if (usable.length === 0) return 'no-engineering'
    const countOf = scaleOf(usable)
    usable.sort((a, b) => a.scanNumber - b.scanNumber)
    return countOf ? new OnboardViews(usable, countOf) : 'unknown-scale'
  }

  private scanOf(scanNumber: number | undefined): ScanViews | null {
    if (scanNumber === undefined) return null
    // Twice the scans of a picture, since corrupt numbers take places too.
    if (!this.scans.has(scanNumber) && this.scans.size < 2 * MAX_SCANS)
      this.scans.set(scanNumber, { scanNumber, state: null, words: null })
    return this.scans.get(scanNumber) ?? null
  }

  private acceptViews({ bytes, sequenceCount }: Packet): void {
    const { group } = this
    const index = bytes[VIEWS.bandId] - 1
    const band = VIEWED_BANDS[index]
    // A packet further from the header than a group is long belongs to a scan whose header was lost.
    if (!group || !band || ((sequenceCount - group.sequenceCount) & (SEQUENCE_COUNTS - 1)) > VIEWED_BANDS.length) return
    const records = bytes.subarray(VIEWS.records)
    if (band.kind === 'day-night') group.dayNight = records
    // Some bands' packets may repeat the day-night band's views in place of their own.
    if (group.dayNight && Buffer.compare(group.dayNight, records) === 0) return
    group.scan.words ??= new Float32Array(STARTS[VIEWED_BANDS.length]).fill(NaN)
    readViewLevels(bytes, band, group.scan.words.subarray(STARTS[index], STARTS[index + 1]))
  }
}

/** One view's mean word in a scan. M16's is the mean of its two rows. */
function wordOf({ words }: UsableViews, band: Band, detector: number, view: number): number {
  const at = detector * VIEWS_PER_DETECTOR + view
  return (words[STARTS[VIEWED_BANDS.indexOf(band)] + at] + words[STARTS[VIEWED_BANDS.lastIndexOf(band)] + at]) / 2
}

/**
 * How a view's word becomes a count on the Earth view's scale. The views have either 12 bits or 14, which no document at
 * hand settles; the space view of M10, or else M08, tells, as both read about 200 in the dark.
 */
function scaleOf(scans: UsableViews[]): ((word: number) => number) | null {
  const darkOf = (band: Band): number | undefined =>
    median(scans.flatMap((scan) => Array.from({ length: band.detectors }, (_, d) => wordOf(scan, band, d, VIEW.space))))
  const dark = darkOf(BAND.M10) ?? darkOf(BAND.M08) ?? NaN
  if (dark >= 100 && dark <= 400) return (word) => word % 0x1000
  return dark >= 500 && dark <= 1600 ? (word) => (word % 0x4000) / 4 : null
}

const byScanNumber = bisector<UsableViews, number>(({ scanNumber }) => scanNumber)

function nearest(scans: UsableViews[], scanNumber: number): UsableViews[] {
  let from = byScanNumber.left(scans, scanNumber)
  let to = from
  while (to - from < Math.min(SMOOTHING_SCANS, scans.length)) {
    const earlier = from > 0 ? scanNumber - scans[from - 1].scanNumber : Infinity
    if (to < scans.length && scans[to].scanNumber - scanNumber <= earlier) to++
    else from--
  }
  const distanceOf = (scan: UsableViews): number => Math.abs(scan.scanNumber - scanNumber)
  const window = scans.slice(from, to)
  const reach = Math.min(...window.map(distanceOf)) + SMOOTHING_REACH_SCANS
  return window.filter((scan) => distanceOf(scan) <= reach)
}

export interface ViewSelection {
  band: Band
  gain: 'high' | 'low'
  /** Only scans in which the blackbody's temperature is known. */
  atSetPoint: boolean
}

/** For each detector, in counts on the Earth view's scale; NaN where it has no view. */
export interface ViewLevels {
  space: Float32Array
  /** The blackbody's count less that of space. */
  span: Float32Array
}

export type ViewsAt = (scanNumber: number, mirrorSide: number) => ViewLevels

export class OnboardViews {
  private readonly highGainFlag: number

  constructor(
    private readonly scans: UsableViews[],
    private readonly countOf: (word: number) => number,
  ) {
    // The flag's meaning is not documented, but M13 shows it: at low gain it hardly sees the blackbody.
    const spanAt = (flag: number): number =>
      median(
        scans.filter(({ state }) => state.gainFlag === flag),
        (scan) => this.spanOf(scan, BAND.M13, BAND.M13.detectors / 2),
      ) ?? NaN
    this.highGainFlag = spanAt(1) > 10 * Math.max(spanAt(0), 1) ? 1 : 0
  }

  /** Whether the blackbody was at its set point through most of the pass. */
  get blackbodyAtSetPoint(): boolean {
    return 2 * this.scans.filter(({ state }) => state.blackbodyAtSetPoint).length >= this.scans.length
  }

  /** Null if the pass has no such view. A mirror side that has none takes the other's. */
  select({ band, gain, atSetPoint }: ViewSelection): ViewsAt | null {
    const detectors = Array.from({ length: band.detectors }, (_, detector) => detector)
    const chosen = this.scans.filter(
      (scan) =>
        (band.kind !== 'dual' || (scan.state.gainFlag === this.highGainFlag) === (gain === 'high')) &&
        (scan.state.blackbodyAtSetPoint || !atSetPoint) &&
        detectors.some((detector) => wordOf(scan, band, detector, VIEW.space) >= 0),
    )
    if (chosen.length === 0) return null
    const levels = new Map(
      chosen.map((scan): [UsableViews, ViewLevels] => [
        scan,
        {
          space: Float32Array.from(detectors, (detector) => this.countOf(wordOf(scan, band, detector, VIEW.space))),
          span: Float32Array.from(detectors, (detector) => this.spanOf(scan, band, detector)),
        },
      ]),
    )
    const sides = [0, 1].map((side) => chosen.filter(({ state }) => state.mirrorSide === side))
    return (scanNumber, side) => {
      const near = nearest(sides[side].length > 0 ? sides[side] : chosen, scanNumber).flatMap(
        (scan) => levels.get(scan) ?? [],
      )
      return { space: mediansOf(near.map(({ space }) => space)), span: mediansOf(near.map(({ span }) => span)) }
    }
  }

  private spanOf(scan: UsableViews, band: Band, detector: number): number {
    const [space, blackbody] = [VIEW.space, VIEW.blackbody].map((view) => wordOf(scan, band, detector, view))
    return this.countOf(blackbody) - this.countOf(space)
  }
}

/** For each detector, the median over some scans, passing over NaN. A pass needs 300,000 of them, hence the insertion sort. */
function mediansOf(scans: Float32Array[]): Float32Array {
  const ascending = new Float32Array(scans.length)
  return scans[0].map((_, detector) => {
    let count = 0
    for (const { [detector]: level } of scans) {
      if (Number.isNaN(level)) continue
      let at = count++
      for (; at > 0 && ascending[at - 1] > level; at--) ascending[at] = ascending[at - 1]
      ascending[at] = level
    }
    return count === 0 ? NaN : (ascending[(count - 1) >> 1] + ascending[count >> 1]) / 2
  })
}

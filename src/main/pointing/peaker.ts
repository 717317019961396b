// Keeps the beam on the satellite through one pass: waits for the signal, searches when it is overdue, and then scans
// around the peak. No I/O and no clock: readings and signal measurements come with their times.
import { median } from 'd3-array'
import { Matrix } from 'ml-matrix'
import type { PassPoint } from '../../shared/orbit'
import type { BeamOffset, PeakingState, PointingObservation } from '../../shared/pointing-model'
import type { Pointing, RotatorSettings } from '../../shared/rotator'
import type { CarrierSample } from '../orbit/doppler-fit'
import type { Vector } from '../orbit/vector'
import type { Lead } from '../rotator/lead'
import { movedBy, offsetBetween } from '../rotator/mount'
import type { SkyPoint } from '../rotator/plan'
import { degreesBetween, directionOf, pointingOf, skyOf, withOffsets } from '../rotator/pointing'
import type { TrackCorrector } from '../rotator/track-corrector'
import { latenessOf } from './along-track'
import { NO_OFFSET, plus, sizeDeg } from './beam-offset'
import {
  LEAST_SCAN_SAMPLES,
  measurePeak,
  scanOffset,
  scanRadiusDeg,
  turnMsFor,
  TURNS_PER_FIT,
  WEAK_MARGIN_DB,
} from './conical-scan'
import { observationsOf, type MeasuredPeak } from './pass-observations'
import { PredictedTrack } from './predicted-track'
import { ReadingPairs, type ReadingWithLevel } from './reading-pairs'
import { SEARCH_REACH_DEG, SignalSearch } from './signal-search'
import { TrackFilter } from './track-filter'

/** What the receiver measured in one block of samples. */
export interface SignalSample {
  timeMs: number
  /** Null unless the broadcast was recognized. */
  esN0Db: number | null
  /** The carrier's offset at the sky frequency, with whatever error the converter has. */
  dopplerHz: number | null
  thresholdEsN0Db: number
}

type Phase =
  { name: 'waiting' | 'holding' | 'peaking' } | { name: 'searching'; search: SignalSearch; lastLookMs: number }

interface Moment {
  timeMs: number
  /** The true angles of the axes. */
  angles: Pointing
}

/** A reading and its Es/N0, in the sky. */
interface Look extends Moment {
  beam: Vector
  esN0Db: number
}

/** How long a signal may be absent before a search. One that was there is most likely in a fade or the antenna's dip. */
const OVERDUE_MS = { waiting: 8000, holding: 20_000, sureAim: 90_000 }
/** An aim is sure if its RMS error is under this many beamwidths: for resting the scan, and for sitting out a fade. */
const SURE_BEAMS = { scan: 0.1, fade: 0.25 }
const LOST_AFTER_MS = 2000
/** A search ends if the receiver or the rotator tells nothing for this long, beyond the rotator's cycle. */
const BLIND_AFTER_MS = 5000
/** With less margin predicted, no signal is expected. */
const EXPECTED_MARGIN_DB = 1
/** A signal that gives no frames and is this far below the prediction may be in a side lobe, and counts as none. */
const SIDE_LOBE_DB = 12
/** A find this near the aim, in beamwidths, was no fault of pointing. It is also the uncertainty of one further out. */
const FIND_BEAMS = 0.4
/** Beyond this many beamwidths and a coarse controller's step, the dish is still on its way or cannot follow. */
const ON_TRACK = { beams: 1, stepDeg: 1 }
const MOST_CORRECTION_DEG = 1.5 * SEARCH_REACH_DEG
const DOPPLER_EVERY_MS = 2000
/** Looks that are older than this many spans of a fit are dropped. */
const MOST_SPANS = 2.5

export class Peaker implements TrackCorrector {
  private phase: Phase = { name: 'waiting' }
  private readonly track: PredictedTrack
  private readonly filter = new TrackFilter()
  private readonly pairs = new ReadingPairs()
  private readonly carriers: CarrierSample[] = []
  private readonly peaks: MeasuredPeak[] = []
  private looks: Look[] = []
  private thresholdEsN0Db = 0
  /** Since when the signal is absent from a dish on the track, though it is expected. */
  private absentSinceMs: number | null = null
  private scan = { timeMs: 0, turns: 0, turnMs: turnMsFor(0), radiusDeg: 0 }
  private correctionDeg = 0

  constructor(
    points: readonly PassPoint[],
    private readonly settings: RotatorSettings,
    private readonly beamwidthDeg: number,
    private readonly log: (text: string) => void = () => {},
  ) {
    this.track = new PredictedTrack(points)
  }

  get state(): PeakingState {
    const rounded = (value: number): number => Math.round(100 * value) / 100
    return { phase: this.phase.name, offsetDeg: rounded(this.correctionDeg), lateS: rounded(this.filter.lateS.value) }
  }

  get lateMs(): number {
    return 1000 * this.filter.lateS.value
  }

  /** What the pass has shown of the mount so far. */
  get observations(): PointingObservation[] {
    return observationsOf(this.peaks, this.track, this.filter, this.settings)
  }

  /** A line for the log. Null if the peak was never measured. */
  get summary(): string | null {
    if (this.peaks.length === 0) return null
    const { value, uncertainty } = this.filter.lateS
    const timing = `${Math.abs(value).toFixed(1)} ± ${uncertainty.toFixed(1)} s ${value < 0 ? 'early' : 'late'}`
    const offsetDeg = median(this.peaks, ({ angles }) => sizeDeg(this.correctionAt(angles))) ?? 0
    return `Peaking found the satellite ${timing}, and the dish ${offsetDeg.toFixed(2)}° off.`
  }

  noteReading(reading: SkyPoint): void {
    this.pairs.addReading(reading)
    this.pairs.take().forEach((pair) => this.takePair(pair))
  }

  noteSignal({ timeMs, esN0Db, dopplerHz, thresholdEsN0Db }: SignalSample): void {
    // What the radio hears before the rise is another satellite.
    if (!this.track.covers(timeMs)) return
    this.thresholdEsN0Db = thresholdEsN0Db
    const leastDb = Math.min(thresholdEsN0Db, this.track.valueAt('esN0Db', timeMs) - SIDE_LOBE_DB)
    this.pairs.addLevel({ timeMs, esN0Db: esN0Db !== null && esN0Db >= leastDb ? esN0Db : null })
    if (dopplerHz !== null && timeMs >= (this.carriers.at(-1)?.timeMs ?? -Infinity) + DOPPLER_EVERY_MS)
      this.carriers.push({ timeMs, carrierOffsetHz: dopplerHz })
  }

  offsetAt(nowMs: number, angles: Pointing, lead: Lead): BeamOffset {
    if (this.phase.name === 'searching' && nowMs - this.phase.lastLookMs > BLIND_AFTER_MS + lead.cycleMs) this.hold()
    const probe = this.probeAt(nowMs, angles, lead)
    const correction = this.correctionAt(angles)
    this.correctionDeg = sizeDeg(correction)
    return plus(correction, probe)
  }

  /** The search's or the scan's share of the offset. */
  private probeAt(nowMs: number, angles: Pointing, lead: Lead): BeamOffset {
    const { phase, scan } = this
    scan.turnMs = turnMsFor(lead.cycleMs)
    scan.turns += Math.abs(nowMs - (scan.timeMs || nowMs)) / scan.turnMs
    scan.timeMs = nowMs
    if (phase.name === 'peaking') return scanOffset(scan.radiusDeg, scan.turns)
    if (phase.name !== 'searching') return NO_OFFSET
    const offset = phase.search.offsetAt(nowMs, angles, lead)
    if (!phase.search.found) return offset
    this.takeFind(phase.search.found, nowMs, angles)
    return NO_OFFSET
  }

  private correctionAt(angles: Pointing): BeamOffset {
    const offset = this.filter.offsetAt(angles)
    return plus(NO_OFFSET, offset, Math.min(1, MOST_CORRECTION_DEG / sizeDeg(offset)))
  }

  /** Where the satellite is now believed to have been. */
  private aimAt({ timeMs, angles }: Moment): Vector {
    return movedBy(this.track.directionAt(timeMs - this.lateMs), this.correctionAt(angles), angles)
  }

  private takePair({ timeMs, esN0Db, ...axes }: ReadingWithLevel): void {
    const { phase, settings } = this
    const sky = skyOf(axes, settings)
    const place = { timeMs, angles: withOffsets(axes, settings, -1), beam: directionOf(sky) }
    const aim = this.aimAt(place)
    if (phase.name === 'searching') {
      phase.lastLookMs = timeMs
      if (esN0Db !== null)
        phase.search.heard(offsetBetween(aim, place.beam, place.angles), esN0Db - this.thresholdEsN0Db)
    } else if (degreesBetween(pointingOf(aim), sky) > ON_TRACK.beams * this.beamwidthDeg + ON_TRACK.stepDeg) {
      this.absentSinceMs = null
    } else if (esN0Db === null) this.takeAbsence(place, phase.name)
    else this.takeLook({ ...place, esN0Db })
  }

  private isAimWithin(beams: number, { timeMs, angles }: Moment): boolean {
    return this.filter.uncertaintyDeg(angles, this.track.velocityAt(timeMs, angles)) < beams * this.beamwidthDeg
  }

  private takeAbsence(moment: Moment, phase: 'waiting' | 'holding' | 'peaking'): void {
    const { timeMs } = moment
    const marginDb = this.track.valueAt('esN0Db', timeMs) - this.thresholdEsN0Db
    const absentMs = timeMs - (this.absentSinceMs ??= timeMs)
    if (phase === 'peaking') {
      if (absentMs >= LOST_AFTER_MS) this.phase = { name: 'holding' }
    } else if (marginDb < EXPECTED_MARGIN_DB) this.absentSinceMs = null
    else if (
      absentMs >= OVERDUE_MS[phase === 'holding' && this.isAimWithin(SURE_BEAMS.fade, moment) ? 'sureAim' : phase]
    ) {
      this.log(`No signal for ${Math.round(absentMs / 1000)} s: searching within ${SEARCH_REACH_DEG}° of the track.`)
      const search = new SignalSearch(this.beamwidthDeg, marginDb, this.settings.slewDegPerS)
      this.phase = { name: 'searching', search, lastLookMs: timeMs }
    }
  }

  private hold(): void {
    this.phase = { name: this.peaks.length > 0 ? 'holding' : 'waiting' }
    this.absentSinceMs = null
    this.looks = []
  }

  private takeFind(offset: BeamOffset, timeMs: number, angles: Pointing): void {
    this.hold()
    const sigmaDeg = FIND_BEAMS * this.beamwidthDeg
    if (sizeDeg(offset) < sigmaDeg) return this.log('The signal came up on the track.')
    this.log(`The search found the signal ${sizeDeg(offset).toFixed(1)}° off the track.`)
    this.filter.doubt()
    const covariance = Matrix.eye(2, 2, sigmaDeg ** 2)
    this.filter.takePeak({ offset, covariance }, timeMs, angles, this.track.velocityAt(timeMs, angles))
  }

  private takeLook(look: Look): void {
    const spanMs = TURNS_PER_FIT * this.scan.turnMs
    this.phase = { name: 'peaking' }
    this.absentSinceMs = null
    this.looks = [...this.looks.filter(({ timeMs }) => Math.abs(look.timeMs - timeMs) < MOST_SPANS * spanMs), look]
    // The radius is set between fits, or it would follow the swing that it causes. It shrinks at once for a weak signal.
    const marginDb = look.esN0Db - this.thresholdEsN0Db
    if (this.looks.length === 1 || marginDb < WEAK_MARGIN_DB) {
      const radiusDeg = scanRadiusDeg(this.beamwidthDeg, marginDb, this.isAimWithin(SURE_BEAMS.scan, look))
      this.scan.radiusDeg = this.looks.length === 1 ? radiusDeg : Math.min(radiusDeg, this.scan.radiusDeg)
    }
    if (this.looks.length >= LEAST_SCAN_SAMPLES && look.timeMs - this.looks[0].timeMs >= spanMs) this.fitLooks()
  }

  private fitLooks(): void {
    const looks = this.looks.splice(0)
    const middle = looks[looks.length >> 1]
    const { timeMs, angles } = middle
    const samples = looks.map((look) => ({ ...look, offset: offsetBetween(this.aimAt(look), look.beam, angles) }))
    const peak = measurePeak(samples, this.beamwidthDeg)
    const [acrossDeg, upDeg] = peak.covariance.diag().map(Math.sqrt)
    const direction = movedBy(this.aimAt(middle), peak.offset, angles)
    this.peaks.push({ timeMs, angles, direction, uncertainty: { acrossDeg, upDeg } })
    this.filter.takePeak(peak, timeMs, angles, this.track.velocityAt(timeMs - this.lateMs, angles))
    this.filter.takeDoppler(latenessOf(this.track, this.carriers))
  }
}

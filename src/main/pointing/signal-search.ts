// Searches the sky around the prediction for a signal, on a hexagonal grid from the middle outward. It looks at the
// middle again and again, since a signal is more often late for a tree or a fade than for bad pointing.
import { cross, range, sort } from 'd3-array'
import type { BeamOffset } from '../../shared/pointing-model'
import type { Pointing } from '../../shared/rotator'
import { clamp } from '../orbit/vector'
import type { Lead } from '../rotator/lead'
import { axisStepFor } from '../rotator/mount'
import { travelDeg } from '../rotator/pointing'
import { NO_OFFSET, onCircle, plus, sizeDeg } from './beam-offset'

export const SEARCH_REACH_DEG = 4
const POINTS_BETWEEN_RETURNS = 6
/** Three values of Es/N0 at least, and time to lock. */
const LEAST_DWELL_MS = 500
/** From the end of a dwell until its last Es/N0 has been decoded. */
const DECODING_MS = 500
/** The grid's spacing in beamwidths. Between its points these lose 1.4 and 5.8 dB. */
const SPACING_BEAMS = { least: 0.6, most: 1.2 }
/** How much weaker than predicted a signal may be and still be found. */
const CAUTION_DB = 2
/** A find with less margin may be the edge of the beam, where a scan would lose the signal half of the time. */
const SAFE_MARGIN_DB = 3

function sweep(spacingDeg: number): BeamOffset[] {
  const rings = Math.ceil((1.2 * SEARCH_REACH_DEG) / spacingDeg)
  const steps = range(-rings, rings + 1)
  const grid = cross(steps, steps, (a, b) => plus(onCircle(a * spacingDeg, 0), onCircle(b * spacingDeg, 1 / 6)))
  const ringOf = (point: BeamOffset): number => Math.round(sizeDeg(point) / spacingDeg)
  const around = grid.filter(
    (point) => ringOf(point) > 0 && sizeDeg(point) <= Math.max(SEARCH_REACH_DEG, 1.1 * spacingDeg),
  )
  const inOrder = sort(around, ringOf, ({ acrossDeg, upDeg }) => Math.atan2(upDeg, acrossDeg))
  return inOrder.flatMap((point, at) =>
    (at + 1) % POINTS_BETWEEN_RETURNS === 0 || at === inOrder.length - 1 ? [point, NO_OFFSET] : [point],
  )
}

export class SignalSearch {
  /** `checking` goes back to the middle, where a signal that has just come up is stronger still. */
  private stage: 'sweeping' | 'checking' | 'refining' | 'done' = 'sweeping'
  private readonly spacingDeg: number
  private ahead: BeamOffset[] = []
  private point = NO_OFFSET
  private untilMs = -Infinity
  private best = { offset: NO_OFFSET, marginDb: -Infinity }

  /** `marginDb` is the predicted one. The stronger the signal, the further off the beam's axis it is heard. */
  constructor(
    beamwidthDeg: number,
    marginDb: number,
    private readonly slewDegPerS: number,
  ) {
    // A grid point is at most 1/√3 of the spacing away, where the beam is down by 4 dB times the spacing squared.
    const beams = Math.sqrt(Math.max(0, marginDb - CAUTION_DB) / 4)
    this.spacingDeg = beamwidthDeg * clamp(beams, SPACING_BEAMS.least, SPACING_BEAMS.most)
  }

  /** Where the signal was strongest, once the search is over. */
  get found(): BeamOffset | null {
    return this.stage === 'done' ? this.best.offset : null
  }

  /** The signal was heard with the beam at this offset. */
  heard(offset: BeamOffset, marginDb: number): void {
    if (marginDb > this.best.marginDb) this.best = { offset, marginDb }
    if (this.stage !== 'sweeping') return
    this.stage = 'checking'
    this.ahead = [NO_OFFSET]
    this.untilMs = -Infinity
  }

  offsetAt(nowMs: number, { elevationDeg }: Pointing, { delayMs, cycleMs }: Lead): BeamOffset {
    if (nowMs < this.untilMs) return this.point
    if (this.ahead.length === 0) this.nextStage()
    const next = this.ahead.shift() ?? this.best.offset
    const wayDeg = travelDeg(axisStepFor(this.point, elevationDeg), axisStepFor(next, elevationDeg))
    const awaitsVerdict = this.stage !== 'sweeping' && this.ahead.length === 0
    const dwellMs = Math.max(LEAST_DWELL_MS, cycleMs) + (awaitsVerdict ? delayMs + DECODING_MS : 0)
    this.untilMs = nowMs + (1000 * wayDeg) / this.slewDegPerS + dwellMs
    return (this.point = next)
  }

  private nextStage(): void {
    const { stage, best, spacingDeg } = this
    if (stage === 'sweeping') this.ahead = sweep(spacingDeg)
    else if (stage === 'checking' && best.marginDb < SAFE_MARGIN_DB && sizeDeg(best.offset) > spacingDeg / 2) {
      this.stage = 'refining'
      this.ahead = range(6).map((sixth) => plus(best.offset, onCircle(spacingDeg / 2, sixth / 6)))
    } else this.stage = 'done'
  }
}

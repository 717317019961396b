// A Kalman filter of what is wrong with the track: what the pointing model's five terms still lack, and how late the
// satellite is. In these terms an error that was measured near the horizon grows as it should toward the pass's peak.
import { inverse, Matrix } from 'ml-matrix'
import type { Estimate } from '../../shared/commissioning'
import { POINTING_TERMS, type BeamOffset, type PointingModel } from '../../shared/pointing-model'
import type { Pointing } from '../../shared/rotator'
import { clamp } from '../orbit/vector'
import { MOST_LATE_S } from './along-track'
import { asColumns, NO_OFFSET, plus } from './beam-offset'
import type { PeakMeasurement } from './conical-scan'
import { sensitivityAt } from './sensitivity'

/** One sigma of each term in degrees, and of the lateness in seconds. */
function variances(terms: PointingModel, lateS: number): Matrix {
  return Matrix.diag([...POINTING_TERMS.map((term) => terms[term]), lateS].map((sigma) => sigma ** 2))
}
const LATE = POINTING_TERMS.length
/** Of a mount that receives without a search, and of elements that are a week or two old. */
const AT_FIRST = variances(
  { azimuthOffsetDeg: 0.4, elevationOffsetDeg: 0.3, tiltNorthDeg: 0.2, tiltEastDeg: 0.2, squintDeg: 0.15 },
  4,
)
/** Of a mount that has never been measured. */
const AFTER_SEARCH = variances(
  { azimuthOffsetDeg: 2, elevationOffsetDeg: 1.5, tiltNorthDeg: 0.8, tiltEastDeg: 0.8, squintDeg: 0.4 },
  5,
)
/** For all that the terms do not describe: sag, backlash, refraction, and an orbit's error across the track. */
const DRIFT_PER_MINUTE = variances(
  { azimuthOffsetDeg: 0, elevationOffsetDeg: 0.05, tiltNorthDeg: 0, tiltEastDeg: 0, squintDeg: 0.05 },
  0.05,
)
/** Chance exceeds this chi-square of two figures one time in 400. */
const SURPRISE_CHI_SQUARE = 12
/** The Doppler fit gets less weight where it is more sigmas than this from what the beam shows. */
const DOPPLER_TRUST_SIGMAS = 2

/** How each unknown moves the peak. A satellite that is late lies behind its aim. */
function jacobianAt(angles: Pointing, velocity: BeamOffset): Matrix {
  const sensitivity = sensitivityAt(angles)
  return new Matrix(asColumns([...POINTING_TERMS.map((term) => sensitivity[term]), plus(NO_OFFSET, velocity, -1)]))
}

export class TrackFilter {
  /** From the beam alone. Each Doppler fit holds all those before it, so it is joined to this anew and never kept. */
  private state = Matrix.zeros(LATE + 1, 1)
  private covariance = AT_FIRST.clone()
  private doppler: Estimate | null = null
  private joined = { values: this.state.to1DArray(), covariance: AT_FIRST }
  private updatedMs: number | null = null
  private wasSurprised = false

  get lateS(): Estimate {
    const { values, covariance } = this.joined
    return { value: clamp(values[LATE], -MOST_LATE_S, MOST_LATE_S), uncertainty: Math.sqrt(covariance.get(LATE, LATE)) }
  }

  /** The RMS error to expect of the aim. */
  uncertaintyDeg(angles: Pointing, velocity: BeamOffset): number {
    const jacobian = jacobianAt(angles, velocity)
    return Math.sqrt(jacobian.mmul(this.joined.covariance).mmul(jacobian.transpose()).trace())
  }

  /** The correction to the aim of a dish at these true angles, the lateness apart. */
  offsetAt(angles: Pointing): BeamOffset {
    const sensitivity = sensitivityAt(angles)
    return POINTING_TERMS.reduce((total, term, at) => plus(total, sensitivity[term], this.joined.values[at]), NO_OFFSET)
  }

  takeDoppler(lateS: Estimate | null): void {
    this.doppler = lateS
    this.join()
  }

  /** The signal was found away from the aim, so whatever was believed is in doubt. */
  doubt(): void {
    this.covariance.add(AFTER_SEARCH)
  }

  /** `peak` is measured from the aim that this filter gives now. `velocity` is the satellite's, in a second. */
  takePeak(peak: PeakMeasurement, timeMs: number, angles: Pointing, velocity: BeamOffset): void {
    const minutes = Math.max(0, timeMs - (this.updatedMs ?? timeMs)) / 60_000
    this.updatedMs = timeMs
    this.covariance.add(Matrix.mul(DRIFT_PER_MINUTE, minutes))
    const jacobian = jacobianAt(angles, velocity)
    const dopplerShare = Matrix.columnVector(this.joined.values).sub(this.state)
    const innovation = new Matrix(asColumns([peak.offset])).add(jacobian.mmul(dopplerShare))
    const spread = (noise: Matrix): Matrix => jacobian.mmul(this.covariance).mmul(jacobian.transpose()).add(noise)
    const chiSquare = innovation
      .transpose()
      .mmul(inverse(spread(peak.covariance)))
      .mmul(innovation)
      .get(0, 0)

    // One surprise is more likely a fade that happened to keep time with the scan. A second in a row is believed.
    const isSurprise = chiSquare > SURPRISE_CHI_SQUARE
    if (isSurprise && this.wasSurprised) this.covariance.add(AT_FIRST)
    const noise = Matrix.mul(peak.covariance, isSurprise && !this.wasSurprised ? chiSquare : 1)
    this.wasSurprised = isSurprise
    const gain = this.covariance.mmul(jacobian.transpose()).mmul(inverse(spread(noise)))
    this.state.add(gain.mmul(innovation))
    this.covariance.sub(gain.mmul(spread(noise)).mmul(gain.transpose()))
    this.join()
  }

  private join(): void {
    const { state, covariance, doppler } = this
    const variance = covariance.get(LATE, LATE)
    const gapS = doppler ? doppler.value - state.get(LATE, 0) : 0
    const spread = doppler ? variance + doppler.uncertainty ** 2 : Infinity
    const weight = 1 / Math.max(spread, (gapS / DOPPLER_TRUST_SIGMAS) ** 2)
    const withLate = covariance.getColumnVector(LATE)
    this.joined = {
      values: Matrix.mul(withLate, weight * gapS)
        .add(state)
        .to1DArray(),
      covariance: withLate.mmul(withLate.transpose()).mul(-weight).add(covariance),
    }
  }
}

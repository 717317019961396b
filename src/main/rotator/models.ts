// What Hamlib's drivers do that rotctld does not report. From rotators/gs232a and rotators/spid in Hamlib's source.
import { AXES, type Pointing, type RotatorLimits } from '../../shared/rotator'
import type { RotatorIdentity } from './rotctld'

const isAmong = (identity: RotatorIdentity | null, first: number, last: number): boolean =>
  typeof identity?.model === 'number' && identity.model >= first && identity.model <= last
const isGs232 = (identity: RotatorIdentity | null): boolean => isAmong(identity, 601, 613)
const isSpid = (identity: RotatorIdentity | null): boolean => isAmong(identity, 901, 903)

/** The part of the reported range within which the azimuth moves without a jump. */
export function continuousRange(identity: RotatorIdentity): RotatorLimits {
  const { limits, southZero } = identity
  // With south_zero, Hamlib adds 180° to an azimuth below 180° and takes 180° off any other.
  if (southZero && limits.minAzimuthDeg < 0) return { ...limits, maxAzimuthDeg: Math.min(limits.maxAzimuthDeg, 179.9) }
  // The GS-232 drivers claim -180°, but add 360° to a negative azimuth, which sends the dish the long way round.
  // A range that was narrowed to -180° to 180° is meant: it is that of a rotator whose end stops face south.
  if (isGs232(identity) && limits.maxAzimuthDeg >= 360)
    return { ...limits, minAzimuthDeg: Math.max(limits.minAzimuthDeg, 0) }
  return limits
}

/** The sizes of a SPID's pulse, which is set on the controller. Its readings are cut to tenths of a degree. */
const SPID_PULSES_DEG = [1, 0.5, 0.25, 0.1]
const SPID_READING_ERROR_DEG = 0.06

/** The grid of angles that a controller can be sent to. */
export class Resolution {
  /** Coarsest first. A SPID's readings rule out the pulses that they are no multiple of. */
  private candidatesDeg: number[]
  private readonly truncates: boolean

  constructor(identity: RotatorIdentity | null) {
    this.truncates = isSpid(identity)
    this.candidatesDeg = this.truncates ? SPID_PULSES_DEG : [isGs232(identity) ? 1 : 0.01]
  }

  get stepDeg(): number {
    return this.candidatesDeg[0]
  }

  observe(reading: Pointing): void {
    if (!this.truncates) return
    this.candidatesDeg = this.candidatesDeg.filter((step) =>
      AXES.every((axis) => Math.abs(reading[axis] - step * Math.round(reading[axis] / step)) < SPID_READING_ERROR_DEG),
    )
  }

  /** Where an order for this angle puts the axis. */
  nearest(angleDeg: number): number {
    return this.stepDeg * Math.round(angleDeg / this.stepDeg)
  }

  /**
   * The angles to send: as far as can be from where the driver's rounding tips over. The SPID driver rounds down to a
   * pulse, so half a pulse is added.
   */
  encode({ azimuthDeg, elevationDeg }: Pointing): Pointing {
    const biasDeg = this.truncates ? this.stepDeg / 2 : 0
    return { azimuthDeg: this.nearest(azimuthDeg) + biasDeg, elevationDeg: this.nearest(elevationDeg) + biasDeg }
  }
}

// What the control loop asks of whatever corrects a predicted track from the signal, as peaking does.
import type { BeamOffset, PeakingState } from '../../shared/pointing-model'
import type { Pointing } from '../../shared/rotator'
import type { Lead } from './lead'
import type { SkyPoint } from './plan'

export interface TrackCorrector {
  readonly state: PeakingState
  /** The track is flown this much later than it was predicted. */
  readonly lateMs: number
  /** How far to move the beam off the track with the order that is sent now. `angles` are the axes' true ones. */
  offsetAt(nowMs: number, angles: Pointing, lead: Lead): BeamOffset
  /** Each reading of the controller's angles while the dish follows the pass. */
  noteReading(reading: SkyPoint): void
}

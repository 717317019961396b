// Reads what VIIRS sends of its on-board calibration: the state in the engineering packet (APID 826), and the views of
// space and the blackbody (APID 825). No real packet of APID 825 has been seen; its layout is as NASA's OCSSW reads it.
import { viirs } from '../../../native/viirs'
import { viewOf } from '../../ccsds/packet'
import { BAND, type Band } from './bands'

/** Offsets in the engineering packet, and the bits of its `flags`. */
export const CALIBRATION_STATE = { flags: 52, thermistors: 3644, mirrorBit: 0x04, gainBit: 0x01 } as const
export const THERMISTORS = 6
/** The thermistors' mean count while the heater holds its usual set point: 985 on Suomi NPP, 1054 on NOAA-21. */
const SET_POINT_COUNTS = { least: 800, most: 1250 }

export interface CalibrationState {
  /** Of the half-angle mirror: 0 or 1. */
  mirrorSide: number
  /** 0 or 1, for the gain at which dual-gain bands took this scan's views. 1 is believed to be the low one. */
  gainFlag: number
  blackbodyAtSetPoint: boolean
}

export function thermistorCounts(engineering: Uint8Array): number[] {
  // Bits 13 to 0 are a signed count.
  const count = (at: number): number => (viewOf(engineering).getUint16(at) << 18) >> 18
  return Array.from({ length: THERMISTORS }, (_, i) => count(CALIBRATION_STATE.thermistors + 2 * i))
}

export function readCalibrationState(engineering: Uint8Array): CalibrationState | null {
  if (engineering.length < CALIBRATION_STATE.thermistors + 2 * THERMISTORS) return null
  const flags = engineering[CALIBRATION_STATE.flags]
  const mean = thermistorCounts(engineering).reduce((sum, count) => sum + count) / THERMISTORS
  return {
    mirrorSide: flags & CALIBRATION_STATE.mirrorBit ? 1 : 0,
    gainFlag: flags & CALIBRATION_STATE.gainBit,
    blackbodyAtSetPoint: mean >= SET_POINT_COUNTS.least && mean <= SET_POINT_COUNTS.most,
  }
}

/** Offsets in a packet with one band's views. */
export const VIEWS = { bandId: 24, samples: 25, control: 94, records: 98 } as const
/** The order of each detector's records. */
export const VIEW = { space: 0, blackbody: 1, diffuser: 2 } as const
export const VIEWS_PER_DETECTOR = 3

/** The band of each id from 1. M16 has two rows of detectors, whose Earth views are averaged on board. */
// prettier-ignore
export const VIEWED_BANDS: readonly Band[] = ([
  'DNB', 'M01', 'M02', 'M04', 'M03', 'I01', 'I02', 'M07', 'M05', 'M06', 'M13', 'M12',
  'I04', 'I03', 'M10', 'M11', 'M08', 'M09', 'I05', 'M16', 'M16', 'M15', 'M14',
] as const).map((name) => BAND[name])

export const samplesPerView = ({ kind }: Band): number => (kind === 'imaging' ? 96 : kind === 'day-night' ? 64 : 48)

/** Fills `levels` with the mean word of each view of each detector, or NaN. */
export function readViewLevels(bytes: Uint8Array, band: Band, levels: Float32Array): void {
  viirs.viewLevels(bytes.subarray(VIEWS.records), samplesPerView(band), levels)
}

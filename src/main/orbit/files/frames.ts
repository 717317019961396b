// The reference frames that an ephemeris may be given in, by their names in CCSDS messages and in STK.
import { j2000ToTeme, temeToEarthFixed, trueOfDateToTeme, type StateVector } from '../earth'
import type { Vector } from '../vector'

export interface ReferenceFrame {
  toEarthFixed(state: StateVector, timeMs: number): StateVector
  /** Its axes are those of each state's own time. */
  ofDate: boolean
}

const inertial =
  (toTeme: (vector: Vector, timeMs: number) => Vector): ReferenceFrame['toEarthFixed'] =>
  ({ positionKm, velocityKmPerS }, timeMs) =>
    temeToEarthFixed({ positionKm: toTeme(positionKm, timeMs), velocityKmPerS: toTeme(velocityKmPerS, timeMs) }, timeMs)

const FRAMES: [names: RegExp, frame: ReferenceFrame][] = [
  [
    /^(ITRF[ _-]?(\d\d|\d{4})?|ITRS|ECEF|ECF|ECR|WGS[ _-]?84|FIXED)$/i,
    { toEarthFixed: (state) => state, ofDate: false },
  ],
  [/^TEME(OfDate)?$/i, { toEarthFixed: temeToEarthFixed, ofDate: true }],
  [/^(TOD|True[ _-]?Of[ _-]?Date)$/i, { toEarthFixed: inertial(trueOfDateToTeme), ofDate: true }],
  // These differ from each other by under a metre at this height.
  [/^(EME[ _-]?2000|J2000|GCRF|ICRF\d?)$/i, { toEarthFixed: inertial(j2000ToTeme), ofDate: false }],
]

export function frameNamed(name: string): ReferenceFrame | null {
  return FRAMES.find(([names]) => names.test(name))?.[1] ?? null
}

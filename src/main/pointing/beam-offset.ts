// Arithmetic on small angles around the beam.
import type { BeamOffset } from '../../shared/pointing-model'

export const NO_OFFSET: BeamOffset = { acrossDeg: 0, upDeg: 0 }
export const SIDES = ['acrossDeg', 'upDeg'] as const

export const sizeDeg = ({ acrossDeg, upDeg }: BeamOffset): number => Math.hypot(acrossDeg, upDeg)

/** The first offset, plus some times the second. */
export function plus(a: BeamOffset, b: BeamOffset, times = 1): BeamOffset {
  return { acrossDeg: a.acrossDeg + times * b.acrossDeg, upDeg: a.upDeg + times * b.upDeg }
}

export function onCircle(radiusDeg: number, turns: number): BeamOffset {
  return { acrossDeg: radiusDeg * Math.cos(2 * Math.PI * turns), upDeg: radiusDeg * Math.sin(2 * Math.PI * turns) }
}

/** Offsets as the columns of a matrix, whose two rows are across and up. */
export const asColumns = (offsets: BeamOffset[]): number[][] =>
  SIDES.map((side) => offsets.map((offset) => offset[side]))

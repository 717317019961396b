// The pixel grid of the VIIRS composites: square pixels, rows in time order, the right of the flight direction on the
// left.
import { STRIP_ROWS } from '../../../native/viirs'
import type { SpacecraftName } from '../../../shared/spacecraft'
import { BAND, type Band } from '../../instruments/viirs/bands'
import {
  angleOfGroundArc,
  bowTieGrowth,
  groundArc,
  HALF_SWATH_RADIANS,
  imageLine,
} from '../../instruments/viirs/geometry'

export const SWATH_WIDTH = 4096
/** At `SWATH_WIDTH`, a pixel is as large across the track as those of the M bands are along it. */
export const PIXEL_KM = 0.743
export const STRIP_PIXELS = SWATH_WIDTH * STRIP_ROWS

/** The scan angle at a share of the way across. */
export function angleAcross(share: number): number {
  return angleOfGroundArc(groundArc(HALF_SWATH_RADIANS) * (1 - 2 * share))
}

/**
 * Tie points: position and sunlight are computed at this many scan angles, on a strip's top and bottom edges, and
 * interpolated between.
 */
export const TIES = 65
export const TIE_ANGLES = Array.from({ length: TIES }, (_, tie) => angleAcross(tie / (TIES - 1)))

/** The tie point nearest to a sample of a subsample, which has two columns between each pair of them. */
export const tieOfSample = (at: number): number => ((at % (2 * (TIES - 1))) + 1) >> 1

/** How to resample a band's levelled rows onto the grid. */
export interface Rectification {
  /** The I bands are averaged down to the M bands' pixels first. */
  planeWidth: number
  aggregation: Uint8Array
  columns: Float32Array
  growths: Float32Array
}

export function rectificationOf(band: Band, spacecraft: SpacecraftName | null): Rectification {
  const imaging = band.kind === 'imaging'
  const line = imageLine(imaging ? BAND.M15 : band, spacecraft)
  const angles = Float64Array.from({ length: SWATH_WIDTH }, (_, x) => angleAcross((x + 0.5) / SWATH_WIDTH))
  return {
    planeWidth: line.pixels,
    aggregation: band.aggregation.map((samples) => (imaging ? 2 : samples)),
    columns: Float32Array.from(angles, (angle) => line.positionOf(angle) - 0.5),
    growths: Float32Array.from(angles, (angle) => (band.kind === 'day-night' ? 1 : bowTieGrowth(angle))),
  }
}

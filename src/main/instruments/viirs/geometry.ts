// VIIRS scan geometry: the angle at which each sample looks, and the bow-tie growth. Angles are in radians, positive to
// the right of the flight direction.
import type { SpacecraftName } from '../../../shared/spacecraft'
import { clamp, RADIANS_PER_DEGREE } from '../../orbit/vector'
import { type BandLayout, DUAL } from './bands'

/** Nominal; scans are placed by their own times. */
export const SCAN_PERIOD_US = 1_786_400
export const HALF_SWATH_RADIANS = 56.06 * RADIANS_PER_DEGREE
/** The along-track field of view of all a band's detectors together. */
export const SCAN_WIDTH_RADIANS = 16 * 0.9e-3
const EARTH_VIEW_US = DUAL.lineSamples * 88.259

const MEAN_RADIUS_KM = 6371
const MEAN_ALTITUDE_KM = 834

/** The time from the start of a scan until the telescope has turned to this angle. */
export function viewDelayUs(angle: number): number {
  return ((1 - angle / HALF_SWATH_RADIANS) / 2) * EARTH_VIEW_US
}

/** The angle by which a detector looks ahead. Detector 0 is the foremost. */
export function detectorAngle({ detectors }: BandLayout, detector: number): number {
  return (0.5 - (detector + 0.5) / detectors) * SCAN_WIDTH_RADIANS
}

/** The angle at the ground between the vertical and the spacecraft, signed like the scan angle. */
export function viewZenith(angle: number): number {
  return Math.asin(clamp((1 + MEAN_ALTITUDE_KM / MEAN_RADIUS_KM) * Math.sin(angle), -1, 1))
}

/** The angle at the Earth's centre from nadir to the ground seen. */
export const groundArc = (angle: number): number => viewZenith(angle) - angle

export function angleOfGroundArc(arc: number): number {
  return Math.atan2(MEAN_RADIUS_KM * Math.sin(arc), MEAN_ALTITUDE_KM + MEAN_RADIUS_KM * (1 - Math.cos(arc)))
}

/** How many times more ground a scan covers along the track at this angle than at nadir. */
export function bowTieGrowth(angle: number): number {
  const arc = groundArc(angle)
  const below = MEAN_ALTITUDE_KM + MEAN_RADIUS_KM * (1 - Math.cos(arc))
  return Math.hypot(MEAN_RADIUS_KM * Math.sin(arc), below) / MEAN_ALTITUDE_KM / Math.cos(arc)
}

/** A line of pixels that span different numbers of equal steps of the telescope. Pixel n runs from n to n + 1. */
export class ScanLine {
  /** The angle at each pixel's first edge, and at the end of the last, in falling order. */
  private readonly edges: Float64Array

  constructor(runs: [pixels: number, steps: number][], stepRadians: number, pixelsBeforeNadir?: number) {
    const widths = runs.flatMap(([pixels, steps]) => new Array<number>(pixels).fill(steps * stepRadians))
    this.edges = new Float64Array(widths.length + 1)
    this.edges[0] = widths.slice(0, pixelsBeforeNadir ?? widths.length / 2).reduce((sum, width) => sum + width)
    widths.forEach((width, pixel) => (this.edges[pixel + 1] = this.edges[pixel] - width))
  }

  get pixels(): number {
    return this.edges.length - 1
  }

  angleAt(position: number): number {
    const pixel = clamp(Math.floor(position), 0, this.pixels - 1)
    return this.edges[pixel] + (this.edges[pixel + 1] - this.edges[pixel]) * (position - pixel)
  }

  positionOf(angle: number): number {
    let [pixel, beyond] = [0, this.pixels]
    while (beyond - pixel > 1) {
      const middle = (pixel + beyond) >> 1
      if (this.edges[middle] >= angle) pixel = middle
      else beyond = middle
    }
    return pixel + (angle - this.edges[pixel]) / (this.edges[pixel + 1] - this.edges[pixel])
  }
}

// The day-night band keeps its pixels square by summing fewer of its small cells away from nadir, in 32 modes.
const DNB_STEP_RADIANS = 0.000773 * RADIANS_PER_DEGREE
// prettier-ignore
const DNB_MODES: [pixels: number, steps: number][] = [
  [184, 66], [72, 64], [88, 62], [72, 59], [80, 55], [72, 52], [64, 49], [64, 46],
  [64, 43], [64, 40], [64, 38], [80, 35], [56, 33], [80, 30], [72, 28], [72, 26],
  [72, 24], [32, 23], [48, 22], [32, 21], [48, 20], [40, 19], [56, 18], [40, 17],
  [72, 16], [24, 15], [32, 15], [64, 14], [64, 13], [64, 12], [16, 12], [80, 11],
]

function dayNightLine(spacecraft: SpacecraftName | null): ScanLine {
  if (spacecraft !== 'NOAA-20') return new ScanLine([...DNB_MODES.toReversed(), ...DNB_MODES], DNB_STEP_RADIANS)
  // NOAA-20 stays in mode 21 from there outward, and so sees further on its left.
  const inner = DNB_MODES.slice(0, 20)
  return new ScanLine([[8, 11], [456, 20], ...inner.toReversed(), ...inner, [736, 20]], DNB_STEP_RADIANS, 1896)
}

const STEP_RADIANS = (2 * HALF_SWATH_RADIANS) / DUAL.lineSamples

/** The pixels of a band's image. */
export function imageLine({ kind, width }: BandLayout, spacecraft: SpacecraftName | null): ScanLine {
  if (kind === 'day-night') return dayNightLine(spacecraft)
  const fineness = width / DUAL.width
  return new ScanLine(
    Array.from(DUAL.aggregation, (steps, zone) => [(DUAL.zoneSamples[zone] / steps) * fineness, steps]),
    STEP_RADIANS / fineness,
  )
}

/** The samples of a band as it is sent. */
export function sampleLine(layout: BandLayout, spacecraft: SpacecraftName | null): ScanLine {
  return layout.kind === 'dual' ? new ScanLine([[DUAL.lineSamples, 1]], STEP_RADIANS) : imageLine(layout, spacecraft)
}

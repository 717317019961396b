// The data of a line chart, and the thinning of long curves.
import type { ColourName } from '../ui/theme'

/** A place along the axis, in milliseconds or MHz, and a value; null leaves a gap in the line. */
export type Point = [number, number | null]

export interface Curve {
  name: string
  colour: ColourName
  stroke: 'solid' | 'dashed' | 'dotted'
  /** In place of the stroke's usual width. */
  widthPx?: number
  points: Point[]
}

export interface TimeChart {
  unit: string
  curves: Curve[]
  fromMs: number
  toMs: number
  /** Whether the times are UTC, or count from the start of a recording. */
  clock: 'utc' | 'elapsed'
  /** Values that the axis always covers. */
  covers: [number, number]
}

export const measured = (points: Point[], name = 'Measured'): Curve => ({
  name,
  colour: 'accent',
  stroke: 'solid',
  points,
})
export const predicted = (points: Point[], name = 'Predicted'): Curve => ({
  name,
  colour: 'predicted',
  stroke: 'dashed',
  points,
})

const MOST_POINTS = 900

/** Keeps the lowest point or the gap of each stretch, so that thinning never hides a fade. */
export function thinned(points: Point[]): Point[] {
  const stride = Math.ceil(points.length / MOST_POINTS)
  if (stride <= 1) return points
  const kept: Point[] = []
  for (let start = 0; start < points.length; start += stride) {
    kept.push(
      points
        .slice(start, start + stride)
        .reduce((low, point) => ((point[1] ?? -Infinity) < (low[1] ?? -Infinity) ? point : low)),
    )
  }
  return kept
}

// Builds the charts of Es/N0 and Doppler over a pass, measured against predicted.
import { tunedAsideHz } from '../../shared/carrier'
import type { HistoryPoint } from '../../shared/history'
import { THRESHOLD_ES_N0_DB } from '../../shared/links'
import type { PassPoint } from '../../shared/orbit'
import { signed } from '../text/quantities'
import { type Curve, measured, type Point, predicted, type TimeChart } from '../plots/time-chart'

const LEAST_SPAN_MS = 10_000

/**
 * Prediction and measurement on the same axes. Without a `track`, the prediction is the one kept in the history.
 * `thresholdDb` is drawn where the history has none.
 */
export function historyCharts(
  history: HistoryPoint[],
  track: PassPoint[] | null,
  thresholdDb = THRESHOLD_ES_N0_DB,
): { esN0: TimeChart | null; doppler: TimeChart | null; asideNote: string } {
  const isDated = history.every((point) => point.timeMs !== null)
  const ahead = (isDated && track) || []
  const timesMs = history.map((point) => (isDated ? (point.timeMs ?? 0) : point.seconds * 1000))
  const allMs = [...timesMs, ...ahead.map((point) => point.timeMs)]
  if (allMs.length === 0) return { esN0: null, doppler: null, asideNote: '' }

  const fromMs = allMs.reduce((a, b) => Math.min(a, b))
  const toMs = allMs.reduce((a, b) => Math.max(a, b), fromMs + LEAST_SPAN_MS)
  const axis = { fromMs, toMs, clock: isDated ? 'utc' : 'elapsed' } as const

  function curves(
    seen: 'esN0Db' | 'dopplerHz',
    foreseen: 'predictedEsN0Db' | 'predictedDopplerHz',
    scale: number,
    less = 0,
  ): Curve[] {
    const past = (field: typeof seen | typeof foreseen, taken = 0): Point[] =>
      history.flatMap((point, index): Point[] => {
        const value = point[field]
        const here: Point = [timesMs[index], value === null ? null : (value - taken) * scale]
        // A replay that was moved back must not draw a line across the chart.
        return timesMs[index] < timesMs[index - 1] ? [[here[0], null], here] : [here]
      })
    const future = ahead.length > 0 ? ahead.map((point): Point => [point.timeMs, point[seen] * scale]) : past(foreseen)
    return [predicted(future), measured(past(seen, less))].filter((curve) =>
      curve.points.some((point) => point[1] !== null),
    )
  }

  const thresholdAt = (point: HistoryPoint | undefined): number => point?.thresholdEsN0Db ?? thresholdDb
  const threshold: Curve = {
    name: 'Threshold',
    colour: 'warning',
    stroke: 'dotted',
    points: [
      [fromMs, thresholdAt(history[0])] satisfies Point,
      ...history.map((point, index): Point => [timesMs[index], thresholdAt(point)]),
      [toMs, thresholdAt(history.at(-1))] satisfies Point,
    ].sort((a, b) => a[0] - b[0]),
  }
  const asideHz = tunedAsideHz(history)
  return {
    esN0: { ...axis, unit: 'dB', covers: [0, 10], curves: [threshold, ...curves('esN0Db', 'predictedEsN0Db', 1)] },
    doppler: {
      ...axis,
      unit: 'kHz',
      covers: [-10, 10],
      curves: curves('dopplerHz', 'predictedDopplerHz', 1e-3, asideHz),
    },
    asideNote: asideHz === 0 ? '' : `from ${signed(asideHz / 1e6, 1, ' MHz')}`,
  }
}

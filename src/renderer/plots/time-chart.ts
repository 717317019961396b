import type { LineSeriesOption } from 'echarts/charts'
import type { EChartsCoreOption } from 'echarts/core'
import { fixed, plain } from '../text/quantities'
import { duration, utcMinute, utcTime } from '../text/times'
import type { ColourName, Look } from '../ui/theme'

/** Milliseconds and a value; null leaves a gap in the line. */
export type Point = [number, number | null]

export interface Curve {
  name: string
  colour: ColourName
  stroke: 'solid' | 'dashed' | 'dotted'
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
const TIME_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400]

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

function timeTicks({ fromMs, toMs, clock }: TimeChart, most: number): { values: number[]; name(ms: number): string } {
  const stepMs = 1000 * (TIME_STEPS_S.find((seconds) => (toMs - fromMs) / (seconds * 1000) <= most) ?? Infinity)
  const values: number[] = []
  for (let ms = Math.ceil(fromMs / stepMs) * stepMs; ms <= toMs; ms += stepMs) values.push(ms)
  if (clock === 'elapsed') return { values, name: (ms) => duration(ms / 1000) }
  return { values, name: stepMs < 60_000 ? utcTime : utcMinute }
}

export function chartOption(
  chart: TimeChart,
  { colours, font, remPx }: Look,
  widthPx: number,
  heightPx: number,
): EChartsCoreOption {
  const text = { color: colours.muted, fontFamily: font, fontSize: remPx * 0.6875 }
  const splitLine = { lineStyle: { color: colours.line } }
  const ticks = timeTicks(chart, Math.max(widthPx / (remPx * 4), 3))
  const instant = (ms: number): string => (chart.clock === 'utc' ? `${utcTime(ms)} UTC` : duration(ms / 1000))
  const latest = chart.curves.find((curve) => curve.stroke === 'solid')?.points.at(-1)
  return {
    animation: false,
    grid: { left: remPx * 2.6, right: remPx * 1.5, top: remPx * 1.45, bottom: remPx * 1.5, outerBoundsMode: 'none' },
    tooltip: {
      trigger: 'axis',
      // The other mode writes markup with inline styles, which the content security policy refuses.
      renderMode: 'richText',
      confine: true,
      backgroundColor: colours.panel,
      borderColor: colours['line-strong'],
      padding: 6,
      textStyle: { ...text, color: colours.text },
      axisPointer: { lineStyle: { color: colours['line-strong'] } },
      formatter: (hits: { seriesName: string; value: Point }[]) =>
        [
          instant(hits[0].value[0]),
          ...hits.map((hit) => `${hit.seriesName} ${fixed(hit.value[1], 1, ` ${chart.unit}`)}`),
        ].join('\n'),
    },
    xAxis: {
      type: 'value',
      min: chart.fromMs,
      max: chart.toMs,
      axisLine: { onZero: false, lineStyle: { color: colours['line-strong'] } },
      axisTick: { customValues: ticks.values, length: 3 },
      axisLabel: { ...text, margin: 6, customValues: ticks.values, formatter: ticks.name, hideOverlap: true },
      splitLine: { show: false },
    },
    yAxis: {
      type: 'value',
      scale: true,
      name: chart.unit,
      nameGap: remPx * 0.7,
      nameTextStyle: { ...text, align: 'left', padding: [0, 0, 0, -remPx * 1.85] },
      splitNumber: Math.max(Math.floor(heightPx / (remPx * 3)), 2),
      axisLine: { show: false },
      axisTick: { show: false },
      axisLabel: { ...text, margin: 6, formatter: plain },
      splitLine,
    },
    series: [
      ...chart.curves.map((curve): LineSeriesOption => ({
        id: curve.name,
        name: curve.name,
        type: 'line',
        data: thinned(curve.points),
        showSymbol: false,
        silent: true,
        emphasis: { disabled: true },
        color: colours[curve.colour],
        lineStyle: { type: curve.stroke, width: curve.stroke === 'solid' ? 2 : 1.4 },
      })),
      // The first seconds of a pass are too short a line to see, so the latest measurement gets a dot.
      {
        id: 'latest',
        type: 'line',
        data: latest ? [latest] : [],
        symbol: 'circle',
        symbolSize: 7,
        color: colours.accent,
        silent: true,
        tooltip: { show: false },
      },
      // An unseen line makes the axis cover a range while still ending on round numbers.
      {
        id: 'range',
        type: 'line',
        data: chart.covers.map((value) => [chart.fromMs, value]),
        symbol: 'none',
        lineStyle: { opacity: 0 },
        tooltip: { show: false },
      },
    ],
  }
}

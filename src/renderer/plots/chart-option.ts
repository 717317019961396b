// Turns a line chart, against time, frequency or a sounder's channels, into the option object that ECharts takes.
import type { LineSeriesOption } from 'echarts/charts'
import type { EChartsCoreOption } from 'echarts/core'
import { fixed, plain } from '../text/quantities'
import { duration, utcMinute, utcTime } from '../text/times'
import type { CanvasTheme } from '../ui/theme'
import { ticksBetween } from './ticks'
import { type Point, thinned, type TimeChart } from './time-chart'

export interface FrequencyChart extends Pick<TimeChart, 'unit' | 'curves' | 'covers'> {
  fromMHz: number
  toMHz: number
  /** The frequencies are against the centre of the samples, not at the IF. */
  isOffset: boolean
}

export interface ChannelChart extends Pick<TimeChart, 'unit' | 'curves' | 'covers'>, Pick<Axis, 'describe'> {
  from: number
  to: number
  caption: string
}

export type Chart = TimeChart | FrequencyChart | ChannelChart

interface Axis {
  min: number
  max: number
  ticks: { values: number[]; name(place: number): string }
  /** A place in full, for the tooltip. */
  describe(place: number): string
}

const TIME_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400]

function timeTicks({ fromMs, toMs, clock }: TimeChart, most: number): { values: number[]; name(ms: number): string } {
  const stepMs = 1000 * (TIME_STEPS_S.find((seconds) => (toMs - fromMs) / (seconds * 1000) <= most) ?? Infinity)
  const values: number[] = []
  for (let ms = Math.ceil(fromMs / stepMs) * stepMs; ms <= toMs; ms += stepMs) values.push(ms)
  if (clock === 'elapsed') return { values, name: (ms) => duration(ms / 1000) }
  return { values, name: stepMs < 60_000 ? utcTime : utcMinute }
}

function axisOf(chart: Chart, mostTicks: number): Axis {
  if ('clock' in chart) {
    const describe = (ms: number): string => (chart.clock === 'utc' ? `${utcTime(ms)} UTC` : duration(ms / 1000))
    return { min: chart.fromMs, max: chart.toMs, ticks: timeTicks(chart, mostTicks), describe }
  }
  if ('caption' in chart) {
    const { from, to, describe } = chart
    return { min: from, max: to, ticks: { values: ticksBetween(from, to, mostTicks), name: plain }, describe }
  }
  const ticks = { values: ticksBetween(chart.fromMHz, chart.toMHz, mostTicks), name: plain }
  return { min: chart.fromMHz, max: chart.toMHz, ticks, describe: (place) => fixed(place, 2, ' MHz') }
}

export function axisCaption(chart: Chart): string {
  if ('clock' in chart) return chart.clock === 'utc' ? 'Time in UTC' : 'Time in min:s'
  if ('caption' in chart) return chart.caption
  return chart.isOffset ? 'MHz from the centre' : 'MHz at the IF'
}

export function chartOption(
  chart: Chart,
  { colours, font, remPx }: CanvasTheme,
  widthPx: number,
  heightPx: number,
): EChartsCoreOption {
  const text = { color: colours.muted, fontFamily: font, fontSize: remPx * 0.6875 }
  const splitLine = { lineStyle: { color: colours.line } }
  const { min, max, ticks, describe } = axisOf(chart, Math.max(widthPx / (remPx * 4), 3))
  const latest = 'clock' in chart && chart.curves.find((curve) => curve.stroke === 'solid')?.points.at(-1)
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
          describe(hits[0].value[0]),
          ...hits.map((hit) => `${hit.seriesName} ${fixed(hit.value[1], 1, ` ${chart.unit}`)}`),
        ].join('\n'),
    },
    xAxis: {
      type: 'value',
      min,
      max,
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
        lineStyle: { type: curve.stroke, width: curve.widthPx ?? (curve.stroke === 'solid' ? 2 : 1.4) },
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
        data: chart.covers.map((value) => [min, value]),
        symbol: 'none',
        lineStyle: { opacity: 0 },
        tooltip: { show: false },
      },
    ],
  }
}

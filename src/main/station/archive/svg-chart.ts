// The charts of the HTML report: plain SVG, since the file must open anywhere and run no script.
import { ticks } from 'd3-array'
import { markup, type Markup } from './markup'

export interface Curve {
  label: string
  /** A CSS class of the report. */
  style: 'measured' | 'predicted' | 'limit'
  /** One value for each position on the horizontal axis; null breaks the line. */
  values: (number | null)[]
}

const [WIDTH, HEIGHT] = [760, 240]
const MARGIN = { left: 64, right: 12, top: 30, bottom: 40 }

function scale(values: number[], from: number, to: number): { place(value: number): number; marks: number[] } {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
  const slack = 0.04 * (most - least) || 1
  const [low, high] = [least - slack, most + slack]
  return {
    place: (value) => Math.round(10 * (from + ((value - low) / (high - low)) * (to - from))) / 10,
    marks: ticks(low, high, 6),
  }
}

/** The horizontal axis of a chart. */
export interface Axis {
  name: string
  title: string
}

const TIME: Axis = { name: 'time', title: 'Time since the start (s)' }

/** Null when the first curve has nothing to show. The vertical axis always `covers` the values given. */
export function chart(
  axisTitle: string,
  places: number[],
  all: Curve[],
  along = TIME,
  covers: number[] = [],
): Markup | null {
  const curves = all.filter(({ values }) => values.some(Number.isFinite))
  if (curves[0] !== all[0] || places.length < 2) return null
  const [right, bottom] = [WIDTH - MARGIN.right, HEIGHT - MARGIN.bottom]
  const x = scale(places, MARGIN.left, right)
  const y = scale(
    [...covers, ...curves.flatMap(({ values }) => values.filter((value) => value !== null))],
    bottom,
    MARGIN.top,
  )
  const line = ({ values }: Curve): string =>
    values
      .map((value, at) =>
        value === null
          ? ''
          : `${Number.isFinite(values[at - 1]) ? 'L' : 'M'}${x.place(places[at])} ${y.place(value)}h0`,
      )
      .join('')
  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${axisTitle} against ${along.name}">
${y.marks.map(
  (mark) => markup`<path class="grid" d="M${MARGIN.left} ${y.place(mark)}H${right}"/>
<text x="${MARGIN.left - 6}" y="${y.place(mark) + 4}" text-anchor="end">${mark.toLocaleString('en-US')}</text>`,
)}
${x.marks.map((mark) => markup`<text x="${x.place(mark)}" y="${bottom + 16}" text-anchor="middle">${mark}</text>`)}
<text x="${(MARGIN.left + right) / 2}" y="${HEIGHT - 4}" text-anchor="middle">${along.title}</text>
<text class="title" x="0" y="14">${axisTitle}</text>
${curves.map((curve, at) => {
  const left = right - 120 * (curves.length - at)
  return markup`<path class="${curve.style}" d="${line(curve)}M${left} 10h24"/><text x="${left + 30}" y="14">${curve.label}</text>`
})}
</svg>`
}

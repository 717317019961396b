import { linePlot } from './plot.js'

/** An SVG of curves of [Es/N0, share lost]. Points with no loss have no place on its scale. */
export function lossPlot(curves) {
  const percent = (points) => points.filter(([, loss]) => loss > 0).map(([level, loss]) => [level, 100 * loss])
  return linePlot(
    curves.map(({ name, points }) => ({ name, data: percent(points) })),
    { type: 'value', name: 'Es/N0 (dB)', min: 0.8, max: 3.2, interval: 0.2 },
    { type: 'log', name: 'Frames lost (%)', min: 0.01, max: 100 },
  )
}

import { linePlot } from './plot.js'

/** An SVG of curves of [sample rate in Hz, threshold in dB]. Rates that gave no threshold are left out. */
export function ratePlot(curves) {
  const inMsps = (points) => points.filter(([, esN0Db]) => Number.isFinite(esN0Db)).map(([hz, dB]) => [hz / 1e6, dB])
  return linePlot(
    curves.map(({ name, points }) => ({ name, data: inMsps(points) })),
    { type: 'value', name: 'Sample rate (Msps)', min: 10, max: 45, interval: 5 },
    { type: 'value', name: 'Es/N0 for 99% of frames (dB)', min: 1 },
  )
}

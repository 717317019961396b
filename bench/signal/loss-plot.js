import * as echarts from 'echarts'

const STYLES = [
  ['#0b6bcb', 'circle'],
  ['#555555', 'triangle'],
  ['#c2410c', 'rect'],
]

/** An SVG of curves of [Es/N0, share lost]. Points with no loss have no place on its scale. */
export function lossPlot(curves) {
  const chart = echarts.init(null, null, { renderer: 'svg', ssr: true, width: 720, height: 400 })
  const axis = { nameLocation: 'middle', nameGap: 44 }
  const series = curves.map(({ name, points }, index) => {
    const [color, symbol] = STYLES[index]
    const data = points.filter(([, loss]) => loss > 0).map(([level, loss]) => [level, 100 * loss])
    return { type: 'line', name, color, symbol, symbolSize: 8, data }
  })
  chart.setOption({
    animation: false,
    backgroundColor: '#ffffff',
    legend: { top: 10, itemGap: 32 },
    grid: { left: 70, right: 24, top: 48, bottom: 56 },
    xAxis: { ...axis, nameGap: 30, type: 'value', name: 'Es/N0 (dB)', min: 0.8, max: 3.2, interval: 0.2 },
    yAxis: { ...axis, type: 'log', name: 'Frames lost (%)', min: 0.01, max: 100 },
    series,
  })
  const svg = chart.renderToSVGString()
  chart.dispose()
  return svg
}

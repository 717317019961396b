import * as echarts from 'echarts'

const STYLES = [
  ['#0b6bcb', 'circle'],
  ['#555555', 'triangle'],
  ['#c2410c', 'rect'],
]

/** An SVG of up to three curves, each a `name` with `data`. The axes are given as ECharts takes them. */
export function linePlot(curves, xAxis, yAxis) {
  const chart = echarts.init(null, null, { renderer: 'svg', ssr: true, width: 720, height: 400 })
  const series = curves.map((curve, index) => {
    const [color, symbol] = STYLES[index]
    return { type: 'line', color, symbol, symbolSize: 8, ...curve }
  })
  chart.setOption({
    animation: false,
    backgroundColor: '#ffffff',
    legend: { top: 10, itemGap: 32 },
    grid: { left: 70, right: 24, top: 48, bottom: 56 },
    xAxis: { nameLocation: 'middle', nameGap: 30, ...xAxis },
    yAxis: { nameLocation: 'middle', nameGap: 44, ...yAxis },
    series,
  })
  const svg = chart.renderToSVGString()
  chart.dispose()
  return svg
}

<script setup lang="ts">
// A plot of single readings, each with an optional error bar, and of a curve that was fitted to them.
import { useElementSize } from '@vueuse/core'
import { computed, useTemplateRef } from 'vue'
import { ticksBetween } from '../plots/ticks'
import { plain } from '../text/quantities'
import { look } from '../ui/theme'

const props = defineProps<{
  label: string
  points: { x: number; y: number; uncertainty?: number }[]
  curve?: (x: number) => number
  /** The least span of each axis. */
  spans: [x: number, y: number]
  nameX?: (x: number) => string
}>()
const CURVE_STEPS = 60

const { width, height } = useElementSize(useTemplateRef('box'))

function rangeOf(values: number[], leastSpan: number): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const half = 0.56 * Math.max(high - low, leastSpan)
  return [(low + high) / 2 - half, (low + high) / 2 + half]
}

const plot = computed(() => {
  const { points, curve, spans } = props
  const { remPx } = look.value
  const [left, right, top, bottom] = [2.6 * remPx, width.value - remPx, remPx / 2, height.value - 1.5 * remPx]
  const [fromX, toX] = rangeOf(
    points.map(({ x }) => x),
    spans[0],
  )
  const [fromY, toY] = rangeOf(
    points.flatMap(({ y, uncertainty = 0 }) => [y - uncertainty, y + uncertainty]),
    spans[1],
  )
  const px = (x: number): number => left + ((x - fromX) / (toX - fromX)) * (right - left)
  const py = (y: number): number => bottom - ((y - fromY) / (toY - fromY)) * (bottom - top)
  const steps = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => fromX + ((toX - fromX) * step) / CURVE_STEPS)
  return {
    ...{ left, right, bottom, px, py },
    ticksX: ticksBetween(fromX, toX, (right - left) / ((props.nameX ? 6 : 3) * remPx)),
    ticksY: ticksBetween(fromY, toY, (bottom - top) / (2 * remPx)),
    line:
      curve &&
      steps
        .filter((x) => curve(x) >= fromY)
        .map((x) => `${px(x)},${py(curve(x))}`)
        .join(' '),
  }
})
</script>

<template>
  <div ref="box" class="fill">
    <svg v-if="width > 0" class="fill" :width="width" :height="height" role="img" :aria-label="label">
      <g v-for="tick in plot.ticksY" :key="tick">
        <line class="grid" :x1="plot.left" :x2="plot.right" :y1="plot.py(tick)" :y2="plot.py(tick)" />
        <text :x="plot.left - 6" :y="plot.py(tick) + 4" text-anchor="end">{{ plain(tick) }}</text>
      </g>
      <line class="axis" :x1="plot.left" :x2="plot.right" :y1="plot.bottom" :y2="plot.bottom" />
      <text v-for="tick in plot.ticksX" :key="tick" :x="plot.px(tick)" :y="plot.bottom + 16" text-anchor="middle">
        {{ (nameX ?? plain)(tick) }}
      </text>
      <polyline v-if="plot.line" :points="plot.line" />
      <g v-for="({ x, y, uncertainty = 0 }, at) in points" :key="at" class="reading">
        <line :x1="plot.px(x)" :x2="plot.px(x)" :y1="plot.py(y - uncertainty)" :y2="plot.py(y + uncertainty)" />
        <circle :cx="plot.px(x)" :cy="plot.py(y)" r="3" />
      </g>
    </svg>
  </div>
</template>

<style scoped>
.grid {
  stroke: var(--line);
}
.axis {
  stroke: var(--line-strong);
}
polyline {
  fill: none;
  stroke: var(--predicted);
  stroke-dasharray: 5 3;
  stroke-width: 1.4;
}
.reading {
  fill: var(--accent);
  stroke: var(--accent);
}
</style>

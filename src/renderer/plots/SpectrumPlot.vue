<script setup lang="ts">
// Draws the power spectrum with the expected signal band and cancelled tones, above its waterfall.
import { useDevicePixelRatio, useElementSize } from '@vueuse/core'
import { computed, shallowRef, useTemplateRef, watch } from 'vue'
import { plain } from '../text/quantities'
import { look } from '../ui/theme'
import { type LevelRange, occupiedRange, steadyAxis } from './level-range'
import { ticksBetween } from './ticks'
import WaterfallPlot from './WaterfallPlot.vue'

const props = defineProps<{
  /** The frequencies at the left and right edges. */
  lowHz: number
  highHz: number
  expected: { lowHz: number; highHz: number } | null
  tonesHz: number[]
}>()

/** More tones than this get ticks without labels, which would overlap. */
const MOST_NAMED_TONES = 4
const RESCALE_MS = 500
const LEAST_WATERFALL_SPAN_DB = 12

const canvas = useTemplateRef('canvas')
const waterfall = useTemplateRef('waterfall')
const { width, height } = useElementSize(canvas)
const { pixelRatio } = useDevicePixelRatio()
const axis = shallowRef<LevelRange>({ lowDb: -80, highDb: -20 })
let occupied = axis.value
let latestDb: Float32Array | null = null
let rescaledMs = -Infinity

const fractionOf = (hertz: number): number =>
  Math.min(Math.max((hertz - props.lowHz) / (props.highHz - props.lowHz), 0), 1)
const across = (hertz: number): string => `${(fractionOf(hertz) * 100).toFixed(1)}%`
const down = (levelDb: number): string =>
  `${((axis.value.highDb - levelDb) / (axis.value.highDb - axis.value.lowDb)) * 100}%`
const frequenciesHz = computed(() => ticksBetween(props.lowHz, props.highHz, width.value / (look.value.remPx * 3.4)))
/** The top of the level axis has no ticks, to leave room for its unit. */
const headroomDb = computed(() => Math.max(4, 0.17 * (axis.value.highDb - axis.value.lowDb)))
const levelsDb = computed(() =>
  ticksBetween(axis.value.lowDb + 1, axis.value.highDb - headroomDb.value, height.value / (look.value.remPx * 1.2)),
)

function trace(): void {
  const context = canvas.value?.getContext('2d')
  const spectrumDb = latestDb
  if (!context || !spectrumDb) return
  const { width: columns, height: rows } = context.canvas
  const { lowDb, highDb } = axis.value
  const points = Math.min(columns >> 1, spectrumDb.length)
  const bins = spectrumDb.length / points
  context.clearRect(0, 0, columns, rows)
  context.beginPath()
  for (let point = 0; point < points; point++) {
    let peakDb = lowDb
    for (let bin = Math.floor(point * bins); bin < (point + 1) * bins; bin++) {
      if (spectrumDb[bin] > peakDb) peakDb = spectrumDb[bin]
    }
    context.lineTo((point / (points - 1)) * columns, ((highDb - peakDb) / (highDb - lowDb)) * rows)
  }
  context.strokeStyle = look.value.colours.accent
  context.lineWidth = pixelRatio.value
  context.stroke()
}

function draw(spectrumDb: Float32Array): void {
  if (performance.now() - rescaledMs > RESCALE_MS) {
    rescaledMs = performance.now()
    occupied = occupiedRange(spectrumDb) ?? occupied
    axis.value = steadyAxis(axis.value, occupied)
  }
  latestDb = spectrumDb
  trace()
  const topDb = Math.max(occupied.highDb + 2, occupied.lowDb + LEAST_WATERFALL_SPAN_DB)
  waterfall.value?.add(spectrumDb, occupied.lowDb - 2, topDb)
}

// Resizing wipes a canvas, and a run that is paused or over sends nothing new to draw.
watch([width, height, pixelRatio, look], trace, { flush: 'post' })

defineExpose({ draw })
</script>

<template>
  <div class="spectrum fill">
    <div class="trace">
      <svg class="fill figure" aria-hidden="true">
        <g v-if="expected" class="expected">
          <rect
            :x="across(expected.lowHz)"
            :width="across(lowHz + Math.min(expected.highHz, highHz) - Math.max(expected.lowHz, lowHz))"
            height="100%"
          />
          <line v-for="(edge, name) in expected" :key="name" :x1="across(edge)" :x2="across(edge)" y2="100%" />
          <text :x="across(expected.lowHz)" dx="5" y="100%" dy="-5">Expected signal</text>
        </g>
        <text class="level" x="-5" y="0.7em">dBFS</text>
        <g v-for="level in levelsDb" :key="level">
          <line x2="100%" :y1="down(level)" :y2="down(level)" />
          <text class="level" x="-5" :y="down(level)" dy="0.35em">{{ plain(level) }}</text>
        </g>
        <line v-for="hertz in frequenciesHz" :key="hertz" :x1="across(hertz)" :x2="across(hertz)" y2="100%" />
        <template v-for="hertz in tonesHz" :key="hertz">
          <text v-if="tonesHz.length <= MOST_NAMED_TONES" class="tone" :x="across(hertz)" y="1em">tone</text>
          <line v-else class="tooth" :x1="across(hertz)" :x2="across(hertz)" y2="5" />
        </template>
      </svg>
      <canvas
        ref="canvas"
        class="fill"
        :width="Math.round(width * pixelRatio)"
        :height="Math.round(height * pixelRatio)"
        role="img"
        aria-label="Spectrum"
      />
    </div>
    <svg class="frequencies figure" role="img" :aria-label="`From ${plain(lowHz / 1e6)} to ${plain(highHz / 1e6)} MHz`">
      <text class="level" x="-5" y="1.2em">MHz</text>
      <template v-for="hertz in frequenciesHz" :key="hertz">
        <text v-if="Math.abs(fractionOf(hertz) - 0.5) < 0.47" :x="across(hertz)" y="1.2em">
          {{ plain(hertz / 1e6) }}
        </text>
      </template>
    </svg>
    <WaterfallPlot ref="waterfall" />
  </div>
</template>

<style scoped>
.spectrum {
  display: grid;
  grid-template-rows: minmax(0, 3fr) 1.25rem minmax(0, 2fr);
  padding: 0 var(--pad) 0.625rem 2.875rem;
}
.trace {
  position: relative;
  background: var(--well);
  outline: 1px solid var(--line);
}
svg {
  overflow: visible;
}
line {
  stroke: var(--line);
  shape-rendering: crispEdges;
}
.level {
  text-anchor: end;
}
.frequencies {
  width: 100%;
  height: 100%;
  text-anchor: middle;
}
.expected rect {
  fill: var(--predicted);
  opacity: 0.07;
}
.expected line {
  stroke: var(--predicted);
  stroke-dasharray: 3 3;
}
.expected text {
  fill: var(--predicted);
}
.tooth {
  stroke: var(--warning);
}
.tone {
  fill: var(--warning);
  text-anchor: middle;
}
</style>

<script setup lang="ts">
// A polar plot of azimuth and elevation, with a pass's track, the horizon mask, the satellite and the rotator.
import { useElementSize } from '@vueuse/core'
import { computed, useTemplateRef } from 'vue'
import { look } from '../ui/theme'
import { type Direction, skyPath, skyPoint } from './sky'

const props = defineProps<{
  label: string
  track?: readonly Direction[]
  /** The lowest usable elevation, all the way round. */
  horizon?: readonly Direction[]
  satellite?: Direction | null
  rotator?: Direction | null
}>()

const box = useTemplateRef('box')
const { width, height } = useElementSize(box)
const radius = computed(() => Math.max(Math.min(width.value, height.value) / 2 - look.value.remPx * 1.05, 1))
const place = (direction: Direction): string => `translate(${skyPoint(direction, radius.value)})`
const trackPath = computed(() => skyPath(props.track ?? [], radius.value))

const blocked = computed(() => {
  const r = radius.value
  return props.horizon && `M0,${-r}a${r},${r} 0 1 0 0.01,0Z${skyPath(props.horizon, r)}Z`
})

const arrowhead = computed(() => {
  const track = props.track ?? []
  if (track.length < 2) return null
  const [[x0, y0], [x1, y1]] = track.slice(-2).map((direction) => skyPoint(direction, radius.value))
  return `translate(${x1},${y1}) rotate(${(Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI})`
})
</script>

<template>
  <div ref="box" class="fill">
    <svg class="fill" role="img" :aria-label="label">
      <g :transform="`translate(${width / 2},${height / 2})`">
        <circle class="sky" :r="radius" />
        <path v-if="blocked" class="blocked" :d="blocked" />
        <slot :radius="radius" />
        <g class="grid">
          <circle :r="radius / 3" />
          <circle :r="(radius * 2) / 3" />
          <path :d="`M${-radius},0H${radius}M0,${-radius}V${radius}`" />
        </g>
        <text
          v-for="ring in [30, 60]"
          :key="ring"
          :x="(-radius * (90 - ring)) / 90"
          dx="-1"
          :dy="ring === 30 ? '-0.25em' : '1.05em'"
          text-anchor="end"
        >
          {{ ring }}°
        </text>
        <g class="compass">
          <text :y="-radius" dy="-0.4em">N</text>
          <text :x="radius" dx="0.8em" dy="0.35em">E</text>
          <text :y="radius" dy="1.15em">S</text>
          <text :x="-radius" dx="-0.9em" dy="0.35em">W</text>
        </g>
        <path class="track" :d="trackPath" />
        <path v-if="arrowhead" class="arrowhead" :transform="arrowhead" d="M1,0L-8,4.5V-4.5Z" />
        <g v-if="rotator" class="rotator" :transform="place(rotator)">
          <circle r="7" />
          <path d="M-11,0h6M11,0h-6M0,-11v6M0,11v-6" />
        </g>
        <circle v-if="satellite" class="satellite" :transform="place(satellite)" r="4.5" />
      </g>
    </svg>
  </div>
</template>

<style scoped>
.sky {
  fill: var(--well);
  stroke: var(--line-strong);
}
.blocked {
  fill: var(--land);
  fill-rule: evenodd;
}
.grid {
  fill: none;
  stroke: var(--line-strong);
  opacity: 0.55;
}
.compass {
  font-weight: 600;
  text-anchor: middle;
}
.track {
  fill: none;
  stroke: var(--predicted);
  stroke-dasharray: 5 3;
  stroke-width: 1.5;
}
.arrowhead {
  fill: var(--predicted);
}
.satellite {
  fill: var(--accent);
  stroke: var(--panel);
  stroke-width: 1.5;
}
.rotator {
  fill: none;
  stroke: var(--warning);
  stroke-width: 1.5;
}
</style>

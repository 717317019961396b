<script setup lang="ts">
// The places of the search around the predicted Sun, each as bright as its noise, and the beam where it was found.
import { computed } from 'vue'
import type { ScanProgress } from '../../shared/sun-session'
import { plain } from '../text/quantities'

const props = defineProps<Pick<ScanProgress, 'search' | 'beam'>>()
/** The drawing's units in a degree. */
const SCALE = 20
const TICKS_DEG = [-5, 0, 5]
const EDGE = 6 * SCALE

const highestDb = computed(() => Math.max(1, ...props.search.map(({ powerDb }) => powerDb)))
</script>

<template>
  <svg class="fill" viewBox="-150 -128 280 274" role="img" aria-label="Noise around the predicted Sun">
    <g v-for="tick in TICKS_DEG" :key="tick">
      <line :x1="-EDGE" :x2="EDGE" :y1="-SCALE * tick" :y2="-SCALE * tick" />
      <line :y1="-EDGE" :y2="EDGE" :x1="SCALE * tick" :x2="SCALE * tick" />
      <text :x="-EDGE - 5" :y="4 - SCALE * tick" text-anchor="end">{{ plain(tick) }}°</text>
      <text :x="SCALE * tick" :y="EDGE + 15" text-anchor="middle">{{ plain(tick) }}°</text>
    </g>
    <circle
      v-for="({ acrossDeg, upDeg, powerDb }, at) in search"
      :key="at"
      :cx="SCALE * acrossDeg"
      :cy="-SCALE * upDeg"
      r="9"
      :fill-opacity="0.12 + (0.88 * Math.max(powerDb, 0)) / highestDb"
    />
    <ellipse
      v-if="beam"
      :cx="SCALE * beam.centre.acrossDeg"
      :cy="-SCALE * beam.centre.upDeg"
      :rx="(SCALE * beam.width.acrossDeg) / 2"
      :ry="(SCALE * beam.width.upDeg) / 2"
    />
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  height: 100%;
}
line {
  stroke: var(--line);
}
circle {
  fill: var(--accent);
}
ellipse {
  fill: none;
  stroke: var(--warning);
  stroke-width: 2;
}
</style>

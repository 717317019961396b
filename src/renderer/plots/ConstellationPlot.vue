<script setup lang="ts">
// Draws soft symbols on a canvas as a density plot with persistence.
import { useTemplateRef } from 'vue'
import { CONSTELLATION_UNIT } from '../../shared/signal'
import { SCALE_PIXELS } from './colour-scale'

/** The canvas's side: one pixel for every two steps of a soft value, out to three times the ideal points. */
const SIDE = CONSTELLATION_UNIT * 3
const SPOT = [0, 1, SIDE, SIDE + 1]
const PAINT_MS = 120
const AFTERGLOW = 0.8

const canvas = useTemplateRef('canvas')
const image = new ImageData(SIDE, SIDE)
const pixels = new Uint32Array(image.data.buffer)
const density = new Float32Array(SIDE * SIDE)
let paintedMs = 0
let peak = 1

function paint(): void {
  const gain = 1 / Math.max(peak, 4)
  peak = 0
  for (let index = 0; index < density.length; index++) {
    const hits = density[index]
    if (hits > peak) peak = hits
    pixels[index] = hits < 0.1 ? 0 : SCALE_PIXELS[Math.min(Math.sqrt(hits * gain) * 290, 255) | 0]
    density[index] = hits < 0.1 ? 0 : hits * AFTERGLOW
  }
  canvas.value?.getContext('2d')?.putImageData(image, 0, 0)
}

function draw(symbols: Int8Array): void {
  for (let index = 0; index + 1 < symbols.length; index += 2) {
    const x = SIDE / 2 + ((symbols[index] - 1) >> 1)
    const y = SIDE / 2 + ((-symbols[index + 1] - 1) >> 1)
    if (x < 0 || x >= SIDE - 1 || y < 0 || y >= SIDE - 1) continue
    // Spread over four pixels, or the symbols' own steps would show as a grid.
    for (const offset of SPOT) density[y * SIDE + x + offset]++
  }
  if (performance.now() - paintedMs < PAINT_MS) return
  paintedMs = performance.now()
  paint()
}

defineExpose({ draw })
</script>

<template>
  <div class="frame fill">
    <div class="square">
      <canvas ref="canvas" class="fill" :width="SIDE" :height="SIDE" role="img" aria-label="Constellation" />
      <svg class="fill" aria-hidden="true">
        <line x1="50%" x2="50%" y2="100%" />
        <line y1="50%" y2="50%" x2="100%" />
        <text x="100%" dx="-9" y="50%" dy="-4">I</text>
        <text x="50%" dx="4" y="1.2em">Q</text>
        <g text-anchor="middle">
          <text x="33.3%" y="100%" dy="-4">−1</text>
          <text x="66.7%" y="100%" dy="-4">+1</text>
        </g>
        <text x="4" y="33.3%" dy="0.35em">+1</text>
        <text x="4" y="66.7%" dy="0.35em">−1</text>
      </svg>
    </div>
  </div>
</template>

<style scoped>
.frame {
  display: grid;
  place-items: center;
  padding: 0 0.625rem 0.625rem;
  container-type: size;
}
.square {
  position: relative;
  width: 100cqmin;
  height: 100cqmin;
  border-radius: var(--radius-s);
  background: var(--stage);
}
line {
  stroke: var(--on-stage);
  opacity: 0.25;
  shape-rendering: crispEdges;
}
svg text {
  fill: var(--on-stage);
}
</style>

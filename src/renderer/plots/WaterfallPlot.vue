<script setup lang="ts">
// Draws spectra as a scrolling waterfall.
import { useTemplateRef } from 'vue'
import { SCALE_PIXELS } from './colour-scale'

const COLUMNS = 512
const ROWS = 120
const ROW_MS = 250
/** A late row is repeated to keep the time axis true. A longer silence stays empty. */
const MOST_REPEATS = 8

const canvas = useTemplateRef('canvas')
const row = new ImageData(COLUMNS, 1)
const rowPixels = new Uint32Array(row.data.buffer)
const sumsDb = new Float32Array(COLUMNS)
let spectra = 0
let rowDueMs = performance.now()

function scroll(rows: number, lowDb: number, highDb: number): void {
  const context = canvas.value?.getContext('2d')
  if (!context) return
  for (let column = 0; column < COLUMNS; column++) {
    const level = ((sumsDb[column] / spectra - lowDb) / (highDb - lowDb)) * 255
    rowPixels[column] = SCALE_PIXELS[Math.min(Math.max(level, 0), 255) | 0]
  }
  context.globalCompositeOperation = 'copy'
  context.drawImage(context.canvas, 0, rows)
  for (let top = 0; top < Math.min(rows, MOST_REPEATS); top++) context.putImageData(row, 0, top)
}

/** Averages spectra into rows. The colour scale runs from `lowDb` to `highDb`. */
function add(spectrumDb: Float32Array, lowDb: number, highDb: number): void {
  const bins = spectrumDb.length / COLUMNS
  for (let column = 0; column < COLUMNS; column++) {
    sumsDb[column] += (spectrumDb[Math.floor(column * bins)] + spectrumDb[Math.ceil((column + 1) * bins) - 1]) / 2
  }
  spectra++
  const nowMs = performance.now()
  if (nowMs < rowDueMs) return
  const rows = 1 + Math.floor((nowMs - rowDueMs) / ROW_MS)
  scroll(rows, lowDb, highDb)
  rowDueMs += rows * ROW_MS
  sumsDb.fill(0)
  spectra = 0
}

defineExpose({ add })
</script>

<template>
  <div class="waterfall">
    <svg class="ages" aria-hidden="true">
      <text x="88%" y="0.9em">now</text>
      <text x="88%" y="97%">−{{ (ROWS * ROW_MS) / 1000 }} s</text>
    </svg>
    <canvas ref="canvas" class="fill" :width="COLUMNS" :height="ROWS" role="img" aria-label="Waterfall" />
  </div>
</template>

<style scoped>
.waterfall {
  position: relative;
}
canvas {
  background: var(--stage);
}
.ages {
  position: absolute;
  right: 100%;
  width: 2.75rem;
  height: 100%;
  text-anchor: end;
}
</style>

<script setup lang="ts">
// An Es/N0 readout and bar, with marks for the threshold, the prediction and the best so far.
import { fixed } from '../text/quantities'

defineProps<{
  esN0Db: number | null
  thresholdDb: number
  predictedDb: number | null
  bestDb: number | null
  absence: string
}>()

const TOP_DB = 20
const across = (valueDb: number): string => `${Math.min(Math.max(valueDb / TOP_DB, 0), 1) * 100}%`
</script>

<template>
  <div class="meter">
    <p class="readout figure" :class="{ muted: esN0Db === null }">
      <template v-if="esN0Db === null"><span class="digits">&ZeroWidthSpace;</span>{{ absence }}</template>
      <template v-else
        ><span class="digits">{{ fixed(esN0Db, 1) }}</span> <span class="muted">dB</span></template
      >
    </p>
    <svg aria-hidden="true">
      <rect class="groove" width="100%" y="25%" height="50%" rx="2" />
      <rect v-if="esN0Db !== null" class="level" :width="across(esN0Db)" y="25%" height="50%" rx="2" />
      <template v-for="(valueDb, mark) in { threshold: thresholdDb, predicted: predictedDb, best: bestDb }" :key="mark">
        <line v-if="valueDb !== null" :class="mark" :x1="across(valueDb)" :x2="across(valueDb)" y2="100%" />
      </template>
    </svg>
    <p class="scale row muted figure" aria-hidden="true">
      <span>0 dB</span><span>{{ TOP_DB }} dB</span>
    </p>
  </div>
</template>

<style scoped>
.readout {
  font-size: 0.36em;
  line-height: 1;
  text-align: center;
  white-space: nowrap;
}
.digits {
  font-size: 2.8em;
  font-weight: 600;
  letter-spacing: -0.03em;
}
svg {
  display: block;
  width: 100%;
  height: 0.24em;
  margin-top: 0.08em;
}
.groove {
  fill: var(--line);
}
.level {
  fill: var(--accent);
}
line {
  stroke-width: max(2px, 0.015em);
}
.threshold {
  stroke: var(--warning);
}
.predicted {
  stroke: var(--predicted);
}
.scale {
  justify-content: space-between;
  font-size: max(var(--text-xs), 0.06em);
  line-height: 1.1;
}
.best {
  stroke: var(--text);
}
</style>

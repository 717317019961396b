<script setup lang="ts">
// The row of lock indicators, one per stage: signal, carrier, Viterbi, frame sync and Reed-Solomon.
import { ChevronRight } from '@lucide/vue'
import { computed } from 'vue'
import type { InputFormat } from '../../shared/formats'
import { type Stage, STAGES } from '../../shared/signal'
import { useRunStore } from '../state/run'
import { SEVERITY_ICONS } from '../ui/severity'
import { lampsOf } from './lamps'

const SKIPPED: Partial<Record<InputFormat, Stage[]>> = {
  soft: ['signal', 'carrier'],
  cadu: ['signal', 'carrier', 'viterbi'],
  packets: [...STAGES],
}

const run = useRunStore()
/** Behind an inverting converter the offset takes the sky's sign, as in the spectrum and the Doppler chart. */
const signal = computed(() =>
  run.signal?.carrierOffsetHz && run.info?.inverted
    ? { ...run.signal, carrierOffsetHz: -run.signal.carrierOffsetHz }
    : run.signal,
)
const lamps = computed(() => {
  const skipped = (run.info && SKIPPED[run.info.stream.format]) ?? []
  const frameless: Stage[] = run.info?.prbs || run.totals?.prbs ? ['frameSync', 'reedSolomon'] : []
  const excused = run.telemetry?.diagnosis.level === 'waiting'
  return lampsOf(signal.value, run.totals, [...skipped, ...frameless], excused, run.frontEnd?.now)
})
</script>

<template>
  <ol aria-label="Locks, in signal order">
    <li v-for="(lamp, index) in lamps" :key="lamp.name" class="row" :data-tone="lamp.tone">
      <ChevronRight v-if="index > 0" class="onward muted" />
      <component :is="SEVERITY_ICONS[lamp.tone]" class="lamp toned" />
      <p class="grow">
        <strong>{{ lamp.name }}</strong>
        <span class="words ellipsis figure">
          <span class="toned">{{ lamp.state }}</span>
          <span v-if="lamp.reading" class="muted"> · {{ lamp.reading }}</span>
        </span>
      </p>
    </li>
  </ol>
</template>

<style scoped>
ol {
  display: grid;
  grid-template-columns: repeat(5, minmax(0, 1fr));
  gap: 0.875rem;
}
li {
  position: relative;
  height: 2.875rem;
  padding: 0 0.25rem 0 0.625rem;
  border: 1px solid var(--tone-line);
  border-radius: var(--radius);
  background: var(--tone-wash);
}
li[data-tone='idle'] {
  border-color: var(--line);
  background: var(--panel);
}
.onward {
  position: absolute;
  right: calc(100% + 1px);
  width: 0.875rem;
}
.lamp {
  font-size: 1rem;
}
strong {
  font-weight: 600;
}
.words {
  display: block;
  font-size: var(--text-xs);
}
</style>

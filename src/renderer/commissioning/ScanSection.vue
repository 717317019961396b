<script setup lang="ts">
// Measuring on the Sun with the rotator: the controls, the progress, the search, the two scans and the result.
import { computed } from 'vue'
import { excessAt, SCAN_STEP_LABELS, SCAN_STEPS, type ScanStep } from '../../shared/sun-session'
import EmptyState from '../ui/EmptyState.vue'
import type { Severity } from '../ui/severity'
import SeverityIcon from '../ui/SeverityIcon.vue'
import UiBadge from '../ui/UiBadge.vue'
import UiPanel from '../ui/UiPanel.vue'
import PointPlot from './PointPlot.vue'
import SearchMap from './SearchMap.vue'
import { useSunSession } from './sun-session'
import SunControls from './SunControls.vue'
import SunResult from './SunResult.vue'

const SCANS = [
  { direction: 'acrossDeg', title: 'Scan in azimuth' },
  { direction: 'upDeg', title: 'Scan in elevation' },
] as const
const CURRENT_TONES = { running: 'info', done: 'good', stopped: 'warning', failed: 'fault' } as const

const session = useSunSession('scan')
const progress = computed(() => session.value?.scan ?? null)

function toneOf(step: ScanStep): Severity {
  if (!session.value || !progress.value) return 'idle'
  const ahead = SCAN_STEPS.indexOf(step) - SCAN_STEPS.indexOf(progress.value.step)
  return ahead === 0 ? CURRENT_TONES[session.value.status] : ahead < 0 ? 'good' : 'idle'
}

const scans = computed(() =>
  SCANS.map(({ direction, title }) => {
    const beam = progress.value?.beam
    const points = (progress.value?.scans[direction] ?? []).map((point) => ({ x: point[direction], y: point.powerDb }))
    const curve = beam
      ? (x: number) => 10 * Math.log10(1 + excessAt(beam, { ...beam.centre, [direction]: x }))
      : undefined
    return { title, points, curve }
  }),
)
</script>

<template>
  <div class="scan">
    <UiPanel class="across" title="Find the Sun, and measure on it" padded>
      <template #tools><UiBadge v-if="session?.rehearsal" tone="info">Simulated dish</UiBadge></template>
      <div class="stack">
        <SunControls method="scan" start-label="Find the Sun" stop-label="Stop and park" />
        <progress :value="progress?.fraction ?? 0" aria-label="Progress of the measurement" />
        <ol class="row small" aria-label="Steps">
          <li
            v-for="step in SCAN_STEPS"
            :key="step"
            class="row"
            :class="{ muted: toneOf(step) === 'idle' }"
            :aria-current="toneOf(step) === 'info' ? 'step' : undefined"
          >
            <SeverityIcon :tone="toneOf(step)" />{{ SCAN_STEP_LABELS[step] }}
          </li>
        </ol>
      </div>
    </UiPanel>
    <UiPanel class="tall" title="Search" note="Around the predicted Sun">
      <SearchMap :search="progress?.search ?? []" :beam="progress?.beam ?? null" />
    </UiPanel>
    <UiPanel
      v-for="{ title, points, curve } in scans"
      :key="title"
      class="middle"
      :title="title"
      note="dB over cold sky, by ° of arc"
    >
      <PointPlot v-if="points.length > 0" :label="title" :points="points" :curve="curve" :spans="[1, 1]" />
      <EmptyState v-else>The readings and the fitted beam appear here.</EmptyState>
    </UiPanel>
    <SunResult
      class="tall last"
      :measurement="session?.result ?? null"
      empty="G/T, the beamwidth and the pointing offsets appear here. A rehearsal needs no hardware."
    />
  </div>
</template>

<style scoped>
.scan {
  display: grid;
  grid-template: auto repeat(2, 13.5rem) / minmax(0, 5fr) minmax(0, 6fr) minmax(0, 6fr);
  gap: var(--gap);
}
.across {
  grid-column: 1 / -1;
}
.tall {
  grid-row: 2 / 4;
}
.middle {
  grid-column: 2;
}
.last {
  grid-column: 3;
}
progress {
  width: 100%;
}
ol {
  justify-content: space-between;
}
</style>

<script setup lang="ts">
// The controls of a running replay: pause, position and speed.
import { Pause, Play } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { RunInfo } from '../../shared/run'
import { station } from '../state/connection'
import { useRunStore } from '../state/run'
import { attempt } from '../state/toasts'
import { fixed } from '../text/quantities'
import { duration } from '../text/times'
import UiButton from '../ui/UiButton.vue'
import UiSegments from '../ui/UiSegments.vue'
import { SPEEDS } from './replay-speeds'

const props = defineProps<{ replay: NonNullable<RunInfo['replay']> }>()
const run = useRunStore()
const isPaused = computed(() => run.info?.phase === 'paused')
const progress = computed(() => run.telemetry?.progress)

/** While the slider is held, the station's progress must not move it. */
const heldPercent = ref<number | null>(null)
const percent = computed({
  get: () => heldPercent.value ?? (progress.value?.fraction ?? 0) * 100,
  set: (value) => (heldPercent.value = value),
})

async function seek(): Promise<void> {
  await attempt(() => station().seekReplay(percent.value / 100))
  heldPercent.value = null
}

const position = computed(() => {
  const total = props.replay.durationSeconds
  return total === null
    ? fixed(percent.value, 0, '%')
    : `${duration((total * percent.value) / 100)} / ${duration(total)}`
})
const pace = computed(() => {
  const { speed, secondsLeft } = progress.value ?? {}
  if (isPaused.value) return 'Paused'
  return [speed && `${fixed(speed, 1)} × real time`, secondsLeft && `${duration(secondsLeft)} left`]
    .filter(Boolean)
    .join(' · ')
})
</script>

<template>
  <section class="transport" aria-label="Replay">
    <div class="row">
      <UiButton
        small
        :icon="isPaused ? Play : Pause"
        :label="isPaused ? 'Resume' : 'Pause'"
        @click="attempt(() => station().pauseReplay(!isPaused))"
      />
      <input
        v-model.number="percent"
        class="grow"
        type="range"
        min="0"
        max="100"
        step="0.5"
        aria-label="Position"
        :aria-valuetext="position"
        @change="seek"
      />
      <span class="figure small">{{ position }}</span>
    </div>
    <div class="row">
      <UiSegments
        label="Speed"
        :options="SPEEDS"
        :model-value="replay.speed"
        @update:model-value="(speed) => attempt(() => station().setReplaySpeed(speed))"
      />
      <span class="grow number muted small ellipsis">{{ pace }}</span>
    </div>
  </section>
</template>

<style scoped>
.transport {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.375rem;
  padding: var(--gap) var(--pad);
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--panel);
}
</style>

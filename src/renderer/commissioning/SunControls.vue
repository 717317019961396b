<script setup lang="ts">
// Starts and stops a measurement on the Sun or its rehearsal: the day's flux, the warning about the feed, and any fault.
import { FlaskConical, Square, Sun } from '@lucide/vue'
import { computed, ref } from 'vue'
import { SUN_WARNING, type SunRequest } from '../../shared/sun-session'
import { station } from '../state/connection'
import { useTask } from '../state/query'
import { useStationStore } from '../state/station'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiNotice from '../ui/UiNotice.vue'
import { flux, FLUX_FIELDS, fluxProblem, typedFlux, useSunSession } from './sun-session'

const props = defineProps<{ method: SunRequest['method']; startLabel: string; stopLabel: string }>()
const FLUX_LABELS = { at4995Sfu: 'Flux at 4995 MHz', at8800Sfu: 'Flux at 8800 MHz' }

const store = useStationStore()
const session = useSunSession(props.method)
const isRunning = computed(() => store.sunSession?.status === 'running')
const isWarning = ref(false)
const { problem, run } = useTask()

function start(rehearsal: boolean): Promise<void> {
  isWarning.value = false
  return run(async () => flux.value && station().startSun({ method: props.method, rehearsal, flux: flux.value }))
}
</script>

<template>
  <div class="stack">
    <div class="controls">
      <UiField
        v-for="field in FLUX_FIELDS"
        :key="field"
        v-slot="{ control }"
        :label="FLUX_LABELS[field]"
        unit="sfu"
        :error="fluxProblem(field)"
      >
        <input v-model="typedFlux[field]" v-bind="control" placeholder="Quiet Sun" :disabled="isRunning" />
      </UiField>
      <div class="row buttons">
        <UiButton v-if="isRunning" kind="danger" :icon="Square" @click="run(() => station().stopSun())">
          {{ session ? stopLabel : 'Stop the other measurement' }}
        </UiButton>
        <template v-else>
          <UiButton :icon="FlaskConical" :disabled="!flux" @click="start(true)">Rehearse</UiButton>
          <UiButton kind="primary" :icon="Sun" :disabled="!flux" @click="isWarning = true">{{ startLabel }}</UiButton>
        </template>
      </div>
    </div>
    <p v-if="!isRunning" class="muted small">
      Today's flux is in NOAA's "Solar Radio Data". Without it a quiet Sun is assumed, and G/T is less certain.
    </p>
    <UiNotice v-if="problem ?? session?.problem" tone="fault" role="alert">{{ problem ?? session?.problem }}</UiNotice>
    <UiDialog v-if="isWarning" title="Before the dish faces the Sun" @close="isWarning = false">
      <UiNotice tone="warning">{{ SUN_WARNING }}</UiNotice>
      <p v-if="method === 'scan'">The dish moves for two to four minutes, and then parks. Stand clear.</p>
      <template #actions>
        <UiButton @click="isWarning = false">Cancel</UiButton>
        <UiButton kind="primary" @click="start(false)">My dish is not shiny: start</UiButton>
      </template>
    </UiDialog>
  </div>
</template>

<style scoped>
.controls {
  display: grid;
  grid-template-columns: 9.5rem 9.5rem minmax(0, 1fr);
  align-items: start;
  gap: 1rem;
}
.buttons {
  justify-content: end;
  margin-top: 1.25rem;
}
</style>

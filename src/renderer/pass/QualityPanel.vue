<script setup lang="ts">
// The panel with the present Es/N0 and margin, and the large readout and tone for peaking a dish by hand.
import { Maximize2, RotateCcw, Volume2, VolumeX } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { expectedEsN0Db } from '../../shared/run'
import { useRunStore } from '../state/run'
import { decibels, signed } from '../text/quantities'
import type { Fact } from '../ui/fact'
import FactList from '../ui/FactList.vue'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiPanel from '../ui/UiPanel.vue'
import EsN0Meter from './EsN0Meter.vue'
import { usePeakingTone } from './peaking-tone'

const props = defineProps<{ thresholdDb: number }>()

const run = useRunStore()
const isLarge = ref(false)
const toneWanted = ref(false)
const bestDb = ref<number | null>(null)
const esN0Db = computed(() => run.signal?.esN0Db ?? null)
const predictedDb = computed(() => (run.isActive ? expectedEsN0Db(run.telemetry?.predicted) : null))
const absence = computed(() => {
  if (!run.isActive) return 'Not receiving'
  return run.signal?.levelDbfs == null ? 'Not measured' : 'No carrier'
})
const readings = computed(() => ({
  esN0Db: esN0Db.value,
  thresholdDb: props.thresholdDb,
  predictedDb: predictedDb.value,
  bestDb: bestDb.value,
  absence: absence.value,
}))

usePeakingTone(
  computed(() => toneWanted.value && run.isActive),
  esN0Db,
)

function updateBest(valueDb: number | null): void {
  if (valueDb !== null) bestDb.value = Math.max(bestDb.value ?? valueDb, valueDb)
}
watch(esN0Db, updateBest)
// A new run starts afresh. After a reload or a visit to another view, the history gives the best so far.
watch(
  [() => run.info?.id, () => run.history.length > 0],
  () => {
    bestDb.value = null
    run.history.forEach((point) => updateBest(point.esN0Db))
  },
  { immediate: true },
)

const facts = computed((): Fact[] => {
  const marginDb = esN0Db.value === null ? null : esN0Db.value - props.thresholdDb
  return [
    {
      label: 'Over threshold',
      mark: 'warning',
      value: signed(marginDb, 1, ' dB'),
      tone: marginDb !== null && marginDb < 1 ? (marginDb < 0 ? 'fault' : 'warning') : undefined,
      help: `At this station frames decode from ${props.thresholdDb} dB.`,
    },
    { label: 'Predicted', mark: 'predicted', value: decibels(predictedDb.value) },
    { label: 'Best so far', mark: 'text', value: decibels(bestDb.value) },
  ]
})
</script>

<template>
  <UiPanel title="Es/N0 now" padded>
    <template #tools>
      <UiButton
        small
        kind="quiet"
        :icon="toneWanted ? Volume2 : VolumeX"
        label="Peaking tone"
        :pressed="toneWanted"
        @click="toneWanted = !toneWanted"
      />
      <UiButton class="last" small kind="quiet" :icon="Maximize2" label="Large readout" @click="isLarge = true" />
    </template>
    <div class="quality">
      <EsN0Meter class="usual" v-bind="readings" />
      <FactList :facts="facts" />
    </div>
    <UiDialog v-if="isLarge" title="Peak the dish: move it until Es/N0 is highest" size="full" @close="isLarge = false">
      <EsN0Meter class="large" v-bind="readings" />
      <FactList class="summary" :facts="facts" :columns="3" />
      <template #actions>
        <UiButton :icon="RotateCcw" @click="bestDb = esN0Db">Forget the best</UiButton>
        <UiButton :icon="toneWanted ? Volume2 : VolumeX" :pressed="toneWanted" @click="toneWanted = !toneWanted">
          Tone {{ toneWanted ? 'on' : 'off' }}
        </UiButton>
      </template>
    </UiDialog>
  </UiPanel>
</template>

<style scoped>
.last {
  margin: 0 -0.4375rem 0 -0.375rem;
}
.quality {
  display: flex;
  flex-direction: column;
  justify-content: space-evenly;
  height: 100%;
}
.usual {
  font-size: clamp(2.25rem, 7vh, 4.25rem);
}
.large {
  margin: auto 4vw 0;
  font-size: min(44vh, 28vw);
}
.summary.summary {
  column-gap: 4vw;
  margin: 3vh 4vw auto;
  font-size: 2vw;
}
</style>

<script setup lang="ts">
// Asks what an imported file leaves open: the satellite of an STK ephemeris, or whether a horizon profile is to be used.
import { computed } from 'vue'
import { fleetOf, isCatalogued } from '../../shared/spacecraft'
import { setting } from '../settings/setting'
import { useStationStore } from '../state/station'
import { attemptStep, showToast } from '../state/toasts'
import { counted } from '../text/quantities'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import { importQuestions, type ImportQuestion } from './orbit-import'

const props = defineProps<{ question: ImportQuestion }>()
const store = useStationStore()
const satellites = computed(() => fleetOf(store.settings.spacecraft).filter(isCatalogued))

function close(): void {
  importQuestions.value = importQuestions.value.filter((other) => other !== props.question)
}

async function answer(noradId?: number): Promise<void> {
  const { question } = props
  close()
  await attemptStep(async () => {
    if (question.kind === 'satellite') return question.importAs(noradId)
    await setting('mask', 'horizon').save(question.points)
    showToast('good', `${question.name} is now the horizon profile.`)
  })
}
</script>

<template>
  <UiDialog v-if="question.kind === 'satellite'" title="Which satellite is it of?" @close="close">
    <p>
      <strong>{{ question.name }}</strong> is an STK ephemeris, and those do not name their satellite.
    </p>
    <div class="row choices">
      <UiButton v-for="{ name, noradId } in satellites" :key="noradId" @click="answer(noradId)">{{ name }}</UiButton>
    </div>
    <template #actions><UiButton autofocus @click="close">Cancel</UiButton></template>
  </UiDialog>
  <UiDialog v-else title="Use this horizon profile?" @close="close">
    <p>
      <strong>{{ question.name }}</strong> is a horizon profile of {{ counted(question.points.length, 'point') }}.
      <template v-if="store.settings.mask.horizon.length > 0">It replaces the one that the station has.</template>
    </p>
    <template #actions>
      <UiButton autofocus @click="close">Cancel</UiButton>
      <UiButton kind="primary" @click="answer()">Use it</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
strong {
  overflow-wrap: anywhere;
}
.choices {
  flex-wrap: wrap;
}
</style>

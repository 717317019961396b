<script setup lang="ts">
// The dialog with the front-end measurements of the current run, for now or for the whole pass.
import { computed, ref } from 'vue'
import { useRunStore } from '../state/run'
import UiDialog from '../ui/UiDialog.vue'
import UiSegments from '../ui/UiSegments.vue'
import FrontEndPanels from './FrontEndPanels.vue'

const emit = defineEmits<{ close: [] }>()
const SPANS = [
  { value: 'now', label: 'Now' },
  { value: 'pass', label: 'Whole pass' },
] as const

const run = useRunStore()
const span = ref<(typeof SPANS)[number]['value']>('now')
const frontEnd = computed(() => run.frontEnd?.[run.isActive ? span.value : 'pass'] ?? null)
const empty = computed(() =>
  run.info && run.info.stream.sampleRateHz === null
    ? 'This input is already demodulated, so it tells nothing of the station.'
    : 'Press Watch to see interferers at any time. Their costs come with a signal.',
)
</script>

<template>
  <UiDialog title="Front end: what the station costs" size="wide" @close="emit('close')">
    <UiSegments v-if="run.isActive" v-model="span" label="Span of time" :options="SPANS" />
    <FrontEndPanels class="panels" :front-end="frontEnd" :empty="empty" />
  </UiDialog>
</template>

<style scoped>
.panels {
  height: min(100vh - 9.5rem, 44rem);
}
</style>

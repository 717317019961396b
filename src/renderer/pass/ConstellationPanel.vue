<script setup lang="ts">
// The panel with the live QPSK or OQPSK constellation.
import { computed, useTemplateRef, watch } from 'vue'
import { LINKS } from '../../shared/links'
import ConstellationPlot from '../plots/ConstellationPlot.vue'
import { onSignal, useRunStore } from '../state/run'
import EmptyState from '../ui/EmptyState.vue'
import UiPanel from '../ui/UiPanel.vue'

const run = useRunStore()
const plot = useTemplateRef('plot')
const isDecoded = computed(() => ['cadu', 'packets'].includes(run.info?.stream.format ?? ''))
const note = computed(() => {
  if (isDecoded.value) return ''
  if (run.signal && !run.signal.locks.carrier) return 'no lock'
  const link = run.totals?.link
  return link ? (LINKS[link].staggered ? 'OQPSK' : 'QPSK') : ''
})

onSignal((chain) => plot.value?.draw(chain.constellation))
watch(plot, () => plot.value?.draw(run.telemetry?.chain?.constellation ?? new Int8Array()))
</script>

<template>
  <UiPanel title="Constellation" :note="note"
    ><EmptyState v-if="isDecoded">This input has no symbols.</EmptyState><ConstellationPlot v-else ref="plot"
  /></UiPanel>
</template>

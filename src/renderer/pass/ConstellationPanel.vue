<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import { LINKS } from '../../shared/links'
import ConstellationPlot from '../plots/ConstellationPlot.vue'
import { onSignal, useRunStore } from '../state/run'
import UiPanel from '../ui/UiPanel.vue'

const run = useRunStore()
const plot = useTemplateRef('plot')
const note = computed(() => {
  if (run.signal && !run.signal.locks.carrier) return 'no lock'
  const link = run.totals?.link
  return link ? (LINKS[link].staggered ? 'OQPSK' : 'QPSK') : ''
})

onSignal((chain) => plot.value?.draw(chain.constellation))
watch(plot, () => plot.value?.draw(run.telemetry?.chain?.constellation ?? new Int8Array()))
</script>

<template>
  <UiPanel title="Constellation" :note="note"><ConstellationPlot ref="plot" /></UiPanel>
</template>

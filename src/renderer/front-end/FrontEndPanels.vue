<script setup lang="ts">
// The front end's measurements side by side: the table of costs, passband gain and group delay.
import { computed } from 'vue'
import type { FrontEnd } from '../../shared/front-end'
import ChartPanel from '../plots/ChartPanel.vue'
import CostsPanel from './CostsPanel.vue'
import { passbandCharts } from './passband-charts'

const props = defineProps<{ frontEnd: FrontEnd | null; empty: string }>()
const charts = computed(() => passbandCharts(props.frontEnd))
const UNMEASURED = 'This is measured on the signal, once frames are found.'
</script>

<template>
  <div class="front-end">
    <CostsPanel class="costs" :front-end="frontEnd" :empty="empty" />
    <ChartPanel title="Passband gain" :chart="charts.gain" :empty="UNMEASURED" />
    <ChartPanel title="Group delay" :chart="charts.groupDelay" :empty="UNMEASURED" />
  </div>
</template>

<style scoped>
.front-end {
  display: grid;
  grid-template: minmax(0, 1.45fr) repeat(2, minmax(0, 1fr)) / minmax(0, 1fr);
  gap: var(--gap);
  min-height: 0;
}
</style>

<script setup lang="ts">
// The table of packets, scans and RDR granules received from each instrument.
import { INSTRUMENT_IDS, INSTRUMENT_LABELS, type ProductCounts } from '../../shared/products'
import { count } from '../text/quantities'
import CompletenessCells from './CompletenessCells.vue'

defineProps<{ instruments?: ProductCounts['instruments'] }>()
</script>

<template>
  <table class="small">
    <thead>
      <tr>
        <th scope="col">Instrument</th>
        <th scope="col" class="number">Packets</th>
        <th scope="col" class="number">Lost</th>
        <th scope="col" class="number">Scans</th>
        <th scope="col" class="number">Partial</th>
        <th scope="col" class="number">Complete</th>
        <th scope="col" class="number">Granules</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="id in INSTRUMENT_IDS" :key="id">
        <th scope="row">{{ INSTRUMENT_LABELS[id] }}</th>
        <CompletenessCells :counts="instruments?.[id]" />
        <td class="number">{{ count(instruments?.[id]?.granules) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  --cell: 0.0625rem 0;
  table-layout: fixed;
}
thead th:first-child {
  width: 4.5rem;
}
</style>

<script setup lang="ts">
// What each reception contributed to a merged pass.
import type { MergeRecord } from '../../shared/merge'
import { count, decibels } from '../text/quantities'
import UiPanel from '../ui/UiPanel.vue'

defineProps<{ merge: MergeRecord }>()
</script>

<template>
  <UiPanel title="Receptions" padded scrolls>
    <table class="small">
      <thead>
        <tr>
          <th scope="col">Merged from</th>
          <th v-for="title in ['Es/N0', 'Frames', 'Only here']" :key="title" scope="col" class="number">{{ title }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="reception in merge.receptions" :key="reception.name">
          <th scope="row" class="name">{{ reception.name }}</th>
          <td class="number">{{ decibels(reception.esN0Db) }}</td>
          <td class="number">{{ count(reception.frames) }}</td>
          <td class="number">{{ count(reception.onlyHere) }}</td>
        </tr>
      </tbody>
    </table>
  </UiPanel>
</template>

<style scoped>
table {
  --cell: 0.125rem 0;
}
.name {
  overflow-wrap: anywhere;
  white-space: normal;
}
.number {
  padding-left: 0.75rem;
}
</style>

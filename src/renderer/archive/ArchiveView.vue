<script setup lang="ts">
// The Archive view: the list of past passes with the sky map, or one opened pass.
import { place } from '../state/navigation'
import ArchivedPassPage from './ArchivedPassPage.vue'
import PassList from './PassList.vue'
import SkyMap from './SkyMap.vue'
</script>

<template>
  <ArchivedPassPage v-if="place.item" :id="place.item" :key="place.item" />
  <div v-else class="archive">
    <PassList />
    <SkyMap />
  </div>
</template>

<style scoped>
.archive {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 2.3fr) minmax(0, 1fr);
  gap: var(--gap);
}
</style>

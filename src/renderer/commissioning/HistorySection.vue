<script setup lang="ts">
// The measurements on the Sun that the station has kept.
import { useStationStore } from '../state/station'
import UiPanel from '../ui/UiPanel.vue'

const store = useStationStore()
</script>

<template>
  <UiPanel title="Measurements" padded>{{ store.state?.commissioning.measurements.length }} are kept.</UiPanel>
</template>

<script setup lang="ts">
// Lists the orbit data in use for each satellite, and its age.
import { computed } from 'vue'
import type { OrbitStatus } from '../../shared/orbit'
import { useStationStore } from '../state/station'
import { fixed } from '../text/quantities'
import { utcStamp } from '../text/times'
import SeverityIcon from '../ui/SeverityIcon.vue'

const props = defineProps<{ satellites: OrbitStatus['satellites'] }>()
const DAY_MS = 86_400_000
const store = useStationStore()
const listed = computed(() => props.satellites.filter(({ retired }) => store.showsRetired || !retired))
</script>

<template>
  <ul aria-label="Orbit data in use">
    <li v-for="{ satellite, entry, basis } in listed" :key="satellite" class="row">
      <SeverityIcon :tone="basis ? (basis.stale ? 'warning' : 'good') : 'idle'" />
      <span class="name ellipsis" :title="satellite">{{ satellite }}</span>
      <span v-if="entry && basis" class="grow ellipsis muted small" :title="entry.source">
        <template v-if="entry.span">Ephemeris until {{ utcStamp(entry.span.toMs) }}</template>
        <template v-else
          >Elements, {{ fixed(basis.ageDays, 1) }} days
          {{ basis.epochMs > store.nowMs + DAY_MS ? 'ahead' : 'old' }}</template
        >
        <strong v-if="basis.stale">: get newer ones</strong> · {{ entry.source }}
      </span>
      <span v-else class="muted small">Nothing for the present</span>
    </li>
  </ul>
</template>

<style scoped>
li {
  min-height: 1.625rem;
}
.name {
  flex: none;
  width: 5rem;
}
</style>

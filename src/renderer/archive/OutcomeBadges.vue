<script setup lang="ts">
// Badges for an archived pass: its outcome, and whether it is in progress, unfinished or simulated.
import { FlaskConical } from '@lucide/vue'
import type { ArchiveEntry } from '../../shared/archive'
import { type Outcome, OUTCOME_LABELS } from '../../shared/report'
import type { Severity } from '../ui/severity'
import UiBadge from '../ui/UiBadge.vue'

defineProps<{ entry: ArchiveEntry }>()

const TONES: Record<Outcome, Severity> = {
  decoded: 'good',
  'fill-only': 'info',
  prbs: 'info',
  interrupted: 'warning',
  'no-signal': 'fault',
  'no-frames': 'fault',
}
</script>

<template>
  <span class="row badges">
    <UiBadge v-if="entry.state === 'busy'" tone="info">In progress</UiBadge>
    <UiBadge v-else-if="entry.outcome" :tone="TONES[entry.outcome]">{{ OUTCOME_LABELS[entry.outcome] }}</UiBadge>
    <UiBadge v-else tone="fault" :title="entry.problem">Unreadable</UiBadge>
    <UiBadge v-if="entry.state === 'unfinished'" tone="idle">Unfinished</UiBadge>
    <UiBadge v-if="entry.simulated" tone="warning" :icon="FlaskConical">Simulated</UiBadge>
  </span>
</template>

<style scoped>
.badges {
  gap: 0.25rem;
}
</style>

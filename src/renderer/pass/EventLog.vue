<script setup lang="ts">
// The event log of a run or an archived pass, newest first.
import { computed } from 'vue'
import type { LogEntry, LogLevel } from '../../shared/history'
import { utcTime } from '../text/times'
import EmptyState from '../ui/EmptyState.vue'
import type { Severity } from '../ui/severity'
import SeverityIcon from '../ui/SeverityIcon.vue'
import UiPanel from '../ui/UiPanel.vue'

/** `hasOwnTime`: the charts beside the log run on the time of the demo or of a recording, and so the log does too. */
const props = defineProps<{ entries: LogEntry[]; hasOwnTime: boolean }>()
const TONES: Record<LogLevel, Severity> = { info: 'info', warning: 'warning', error: 'fault' }
const newestFirst = computed(() => props.entries.toReversed())
</script>

<template>
  <UiPanel title="Events" :note="`${hasOwnTime ? 'Signal time' : 'UTC'}, newest first`" padded scrolls>
    <ol class="small">
      <li v-for="(entry, index) in newestFirst" :key="entries.length - index">
        <time class="muted">{{ utcTime((hasOwnTime && entry.signalTime) || entry.time) }}</time>
        <SeverityIcon :tone="TONES[entry.level]" />
        <span class="grow"
          >{{ entry.text }}<span v-if="hasOwnTime && !entry.signalTime" class="muted"> (station's clock)</span></span
        >
      </li>
    </ol>
    <EmptyState v-if="entries.length === 0">Nothing has happened yet.</EmptyState>
  </UiPanel>
</template>

<style scoped>
li {
  display: flex;
  gap: 0.4375rem;
  padding: 0.125rem 0;
  overflow-wrap: anywhere;
}
.lucide {
  margin-top: 0.125em;
}
</style>

<script setup lang="ts">
// A message bar, coloured and marked by severity, with an optional action.
import type { Severity } from './severity'
import SeverityIcon from './SeverityIcon.vue'

defineProps<{ tone: Severity }>()
</script>

<template>
  <div class="notice row" :data-tone="tone">
    <SeverityIcon :tone="tone" />
    <p class="grow"><slot /></p>
    <slot name="action" />
  </div>
</template>

<style scoped>
.notice {
  padding: 0.4375rem var(--pad);
  border: 1px solid var(--tone-line);
  border-radius: var(--radius);
  background: var(--tone-wash);
  overflow-wrap: anywhere;
}
</style>

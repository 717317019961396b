<script setup lang="ts">
import type { Tone } from './tone'
import ToneIcon from './ToneIcon.vue'

defineProps<{ tone: Tone }>()
</script>

<template>
  <div class="notice row" :data-tone="tone">
    <ToneIcon :tone="tone" />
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

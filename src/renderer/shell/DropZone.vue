<script setup lang="ts">
// Takes orbit files and recordings that are dropped anywhere on the window.
import { FileDown } from '@lucide/vue'
import { useDropZone } from '@vueuse/core'
import { desktop } from '../state/connection'
import { attempt } from '../state/toasts'
import EmptyState from '../ui/EmptyState.vue'
import { takeDropped } from './commands'

const { isOverDropZone } = useDropZone(document, {
  checkValidity: (items) => [...items].some((item) => item.kind === 'file'),
  onDrop: (files) => void attempt(() => takeDropped(files ?? [])),
})
</script>

<template>
  <div v-if="isOverDropZone" class="zone">
    <EmptyState :icon="FileDown" title="Drop it here">
      Orbit files and horizon profiles are imported.<template v-if="desktop"> A recording opens for replay.</template>
    </EmptyState>
  </div>
</template>

<style scoped>
.zone {
  position: fixed;
  z-index: 5;
  inset: var(--gap);
  border: 2px dashed var(--accent);
  border-radius: var(--radius);
  background: color-mix(in srgb, var(--panel) 92%, transparent);
  pointer-events: none;
}
</style>

<script setup lang="ts">
import { X } from '@lucide/vue'
import { dismiss, toasts } from '../state/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
</script>

<template>
  <aside class="toasts stack" aria-label="Messages" aria-live="polite">
    <UiNotice v-for="toast in toasts" :key="toast.text" class="toast" :tone="toast.tone">
      {{ toast.text }}
      <template #action><UiButton small kind="quiet" :icon="X" label="Dismiss" @click="dismiss(toast)" /></template>
    </UiNotice>
  </aside>
</template>

<style scoped>
.toasts {
  position: fixed;
  z-index: 4;
  right: 1.25rem;
  bottom: 1.25rem;
  width: 28rem;
  gap: var(--gap);
}
.toast {
  box-shadow: var(--shadow);
}
</style>

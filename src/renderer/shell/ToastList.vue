<script setup lang="ts">
// Shows the toasts: short messages in a corner of the window.
import { X } from '@lucide/vue'
import { dismiss, toasts } from '../state/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'

defineProps<{ side: 'left' | 'right' }>()
</script>

<template>
  <aside class="toasts stack" :class="side" aria-label="Messages" aria-live="polite">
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
  bottom: 1.25rem;
  width: 28rem;
  gap: var(--gap);
}
.left {
  left: 1.25rem;
}
.right {
  right: 1.25rem;
}
.toast {
  box-shadow: var(--shadow);
}
</style>

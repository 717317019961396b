<script setup lang="ts">
// A modal dialog with a title, a close button and a row of actions.
import { X } from '@lucide/vue'
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue'
import UiButton from './UiButton.vue'

defineProps<{ title: string; size?: 'wide' | 'full' }>()
const emit = defineEmits<{ close: [] }>()
const id = useId()
const dialog = useTemplateRef('dialog')

onMounted(() => dialog.value?.showModal())
// Closing it, and not only removing it, hands the focus back to whatever opened it.
onBeforeUnmount(() => dialog.value?.close())
</script>

<template>
  <dialog ref="dialog" :class="size" :aria-labelledby="id" @cancel.self.prevent="emit('close')">
    <h2 :id="id">{{ title }}</h2>
    <div class="content stack"><slot /></div>
    <footer v-if="$slots.actions" class="row"><slot name="actions" /></footer>
    <UiButton class="close" kind="quiet" :icon="X" label="Close" @click="emit('close')" />
  </dialog>
</template>

<style scoped>
dialog {
  display: flex;
  flex-direction: column;
  width: 30rem;
  max-width: calc(100vw - 2rem);
  max-height: calc(100vh - 2rem);
  margin: auto;
  padding: 0;
  border: 1px solid var(--line-strong);
  border-radius: 0.75rem;
  background: var(--panel);
  box-shadow: var(--shadow);
  color: inherit;
  font: var(--text-m) / 1.4 var(--font);
  white-space: normal;
}
dialog:not([open]) {
  display: none;
}
.wide {
  width: 44rem;
}
.full {
  width: 100vw;
  height: 100vh;
}
dialog::backdrop {
  background: rgb(4 7 11 / 62%);
}
h2 {
  padding: 1rem 3.5rem 0.5rem 1.25rem;
  font-size: var(--text-l);
  overflow-wrap: anywhere;
}
.close {
  position: absolute;
  top: 0.75rem;
  right: 0.75rem;
}
.content {
  flex: 1 1 auto;
  padding: 0.375rem 1.25rem 1.25rem;
  overflow: auto;
}
footer {
  justify-content: flex-end;
  padding: var(--pad) 1.25rem;
  border-top: 1px solid var(--line);
}
</style>

<script setup lang="ts">
// An on/off switch with a label and a hint.
import { useId } from 'vue'

defineProps<{ label: string; hint?: string; disabled?: boolean }>()
const on = defineModel<boolean>({ required: true })
const id = useId()
</script>

<template>
  <div class="switch">
    <input
      :id="id"
      v-model="on"
      type="checkbox"
      role="switch"
      :disabled="disabled"
      :aria-describedby="hint && `${id}-hint`"
    />
    <div>
      <label :for="id">{{ label }}</label>
      <p v-if="hint" :id="`${id}-hint`" class="muted small">{{ hint }}</p>
    </div>
  </div>
</template>

<style scoped>
.switch {
  display: flex;
  gap: 0.625rem;
}
label {
  font-weight: 500;
}
input {
  display: grid;
  flex: none;
  width: 1.875rem;
  height: 1.125rem;
  padding: 2px;
  border: 1px solid var(--muted);
  border-radius: 1rem;
  appearance: none;
  cursor: pointer;
}
input::before {
  width: calc(1.125rem - 6px);
  height: calc(1.125rem - 6px);
  border-radius: 50%;
  background: var(--muted);
  content: '';
}
input:checked {
  justify-content: end;
  border-color: var(--accent);
  background: var(--accent);
}
input:checked::before {
  background: var(--on-accent);
}
input:disabled {
  opacity: 0.45;
}
</style>

<script setup lang="ts" generic="T extends string | number | boolean">
// A segmented control: a row of buttons of which one is chosen.
import { useId } from 'vue'

defineProps<{ label: string; options: readonly { value: T; label: string }[] }>()
const chosen = defineModel<T>({ required: true })
const name = useId()
</script>

<template>
  <div class="segments" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.label">
      <input v-model="chosen" class="fill" type="radio" :name="name" :value="option.value" />{{ option.label }}
    </label>
  </div>
</template>

<style scoped>
.segments {
  display: inline-flex;
  flex: none;
  width: fit-content;
  padding: 1px;
  border: 1px solid var(--line);
  border-radius: var(--radius-s);
  background: var(--well);
}
label {
  position: relative;
  padding: 0.125rem 0.625rem;
  border-radius: 0.25rem;
  color: var(--muted);
  font-size: var(--text-s);
  font-weight: 500;
  white-space: nowrap;
}
input {
  opacity: 0;
  cursor: pointer;
}
label:has(:checked) {
  background: var(--raised);
  box-shadow: inset 0 0 0 1px var(--line-strong);
  color: var(--text);
}
label:has(:focus-visible) {
  outline: 2px solid var(--accent);
}
</style>

<script setup lang="ts">
// The label, unit, and hint or error around a form control.
import { useId } from 'vue'
import SeverityIcon from './SeverityIcon.vue'

defineProps<{ label: string; unit?: string; hint?: string; error?: string | null }>()
const id = useId()
</script>

<template>
  <div class="field">
    <label :for="id" class="small">
      {{ label }} <span v-if="unit" class="muted">({{ unit }})</span>
    </label>
    <slot :control="{ id, 'aria-describedby': `${id}-note`, 'aria-invalid': Boolean(error) }" />
    <p :id="`${id}-note`" class="note small" :class="error ? 'toned' : 'muted'" data-tone="fault" aria-live="polite">
      <SeverityIcon v-if="error" tone="fault" />{{ error ?? hint }}
    </p>
  </div>
</template>

<style scoped>
.field {
  display: flex;
  flex-direction: column;
  gap: 0.25rem;
  min-width: 0;
}
label {
  font-weight: 500;
}
.note {
  display: flex;
  gap: 0.25rem;
  overflow-wrap: anywhere;
}
.note .lucide {
  margin-top: 0.125em;
}
</style>

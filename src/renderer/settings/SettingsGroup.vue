<script setup lang="ts">
// A titled group of settings fields, with a sentence about them.
import { useId } from 'vue'

defineProps<{ title: string; about: string }>()
const id = useId()
</script>

<template>
  <section class="group" :aria-labelledby="id">
    <header>
      <h2 :id="id">{{ title }}</h2>
      <p class="muted small">{{ about }}</p>
    </header>
    <div class="fields"><slot /></div>
  </section>
</template>

<style scoped>
.group {
  display: grid;
  grid-template-columns: 15rem minmax(0, 1fr);
  gap: 2rem;
  padding: 1.125rem 1.25rem;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--panel);
}
h2 {
  margin-bottom: 0.25rem;
  font-size: var(--text-l);
}
.fields {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  align-content: start;
  gap: 0.875rem 1rem;
}
.fields > :deep(.across) {
  grid-column: 1 / -1;
}
.fields > :deep(.double) {
  grid-column: span 2;
}
</style>

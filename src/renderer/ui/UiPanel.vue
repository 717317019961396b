<script setup lang="ts">
// A titled panel, the building block of every view.
import { useId } from 'vue'

defineProps<{ title: string; note?: string; padded?: boolean; scrolls?: boolean }>()
const id = useId()
</script>

<template>
  <section class="panel" :aria-labelledby="id">
    <header class="row">
      <h2 :id="id">{{ title }}</h2>
      <span class="note grow ellipsis muted figure" :title="note">{{ note }}</span>
      <slot name="tools" />
    </header>
    <div class="body" :class="{ padded, scrolls }" :tabindex="scrolls ? 0 : undefined"><slot /></div>
  </section>
</template>

<style scoped>
.panel {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--panel);
}
header {
  flex: none;
  min-height: 1.875rem;
  padding: 0.125rem var(--pad) 0;
  font-size: var(--text-xs);
}
h2 {
  font-size: var(--text-s);
  white-space: nowrap;
}
.body {
  position: relative;
  flex: 1 1 auto;
  min-height: 0;
  outline-offset: -2px;
}
.padded {
  padding: 0.125rem var(--pad) 0.625rem;
}
.scrolls {
  overflow: auto;
}
</style>

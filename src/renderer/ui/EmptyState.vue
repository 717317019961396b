<script setup lang="ts">
// A placeholder for a panel with nothing to show: icon, title, explanation and optional buttons.
import type { Component } from 'vue'

defineProps<{ icon?: Component; title?: string }>()
</script>

<template>
  <div class="empty fill">
    <component :is="icon" v-if="icon" class="emblem" :stroke-width="1.25" />
    <p v-if="title" class="title">{{ title }}</p>
    <p class="words small"><slot /></p>
    <div v-if="$slots.actions" class="row actions"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 0.375rem;
  padding: var(--pad);
  color: var(--muted);
  text-align: center;
}
.emblem {
  font-size: 2rem;
}
.title {
  color: var(--text);
  font-size: var(--text-l);
  font-weight: 600;
}
.words {
  max-width: 26rem;
  text-wrap: balance;
}
.actions {
  margin-top: var(--gap);
  color: var(--text);
}
</style>

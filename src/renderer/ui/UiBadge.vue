<script setup lang="ts">
// A small label, coloured and marked by severity.
import type { Component } from 'vue'
import { type Severity, SEVERITY_ICONS } from './severity'

defineProps<{ tone: Severity; icon?: Component }>()
</script>

<template>
  <span class="badge" :data-tone="tone"><component :is="icon ?? SEVERITY_ICONS[tone]" /><slot /></span>
</template>

<style scoped>
.badge {
  display: inline-flex;
  flex: none;
  align-items: center;
  gap: 0.25rem;
  padding: 0.0625rem 0.4375rem 0.0625rem 0.3125rem;
  border: 1px solid var(--tone-line);
  border-radius: 1rem;
  background: var(--tone-wash);
  color: var(--tone);
  font-size: var(--text-xs);
  font-weight: 500;
  vertical-align: middle;
  white-space: nowrap;
}
</style>

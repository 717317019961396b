<script setup lang="ts">
// The console's button, with optional icon and pressed state.
import type { Component } from 'vue'

withDefaults(
  defineProps<{
    kind?: 'plain' | 'primary' | 'danger' | 'quiet'
    icon?: Component
    /** The name of a button that shows only its icon. */
    label?: string
    small?: boolean
    pressed?: boolean
  }>(),
  { kind: 'plain', pressed: undefined },
)
</script>

<template>
  <button
    type="button"
    class="button"
    :class="[kind, { compact: small, square: !$slots.default }]"
    :aria-label="label"
    :title="label"
    :aria-pressed="pressed"
  >
    <component :is="icon" v-if="icon" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  --height: var(--control);
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 0.375rem;
  height: var(--height);
  padding: 0 0.75rem;
  border: 1px solid var(--line-strong);
  border-radius: var(--radius-s);
  background: var(--raised);
  font-size: var(--text-m);
  font-weight: 500;
  white-space: nowrap;
}
.compact {
  --height: 1.5rem;
  padding: 0 0.5rem;
  font-size: var(--text-s);
}
.square {
  width: var(--height);
  padding: 0;
}
.primary,
.danger {
  border-color: transparent;
  background: var(--accent);
  color: var(--on-accent);
  font-weight: 600;
}
.danger {
  background: var(--fault);
}
.quiet {
  border-color: transparent;
  background: none;
  color: var(--muted);
}
.button[aria-pressed='true'] {
  border-color: var(--accent);
  background: color-mix(in srgb, var(--accent) 12%, var(--panel));
  color: var(--accent);
}
.button:hover:enabled {
  border-color: var(--muted);
}
.button:disabled {
  opacity: 0.45;
}
</style>

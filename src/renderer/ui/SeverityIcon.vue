<script setup lang="ts">
// The icon for a severity, with its name for screen readers.
import { type Severity, SEVERITY_ICONS, SEVERITY_WORDS } from './severity'

defineProps<{ tone: Severity }>()
</script>

<template>
  <component
    :is="SEVERITY_ICONS[tone]"
    class="toned"
    :data-tone="tone"
    role="img"
    :aria-hidden="false"
    :aria-label="SEVERITY_WORDS[tone]"
  />
</template>

<script setup lang="ts">
import { type Tone, TONE_ICONS, TONE_WORDS } from './tone'

defineProps<{ tone: Tone }>()
</script>

<template>
  <component
    :is="TONE_ICONS[tone]"
    class="toned"
    :data-tone="tone"
    role="img"
    :aria-hidden="false"
    :aria-label="TONE_WORDS[tone]"
  />
</template>

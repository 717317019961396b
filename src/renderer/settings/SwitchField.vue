<script setup lang="ts">
// A switch bound to one boolean setting.
import { attempt } from '../state/toasts'
import UiSwitch from '../ui/UiSwitch.vue'
import type { Setting } from './setting'

defineProps<{ setting: Setting<boolean>; label: string; hint?: string }>()
</script>

<template>
  <UiSwitch
    :label="label"
    :hint="hint"
    :model-value="setting.value"
    @update:model-value="(on) => attempt(() => setting.save(on))"
  />
</template>

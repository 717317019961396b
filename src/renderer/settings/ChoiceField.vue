<script setup lang="ts" generic="T extends string | null">
// A drop-down list bound to one setting.
import { computed } from 'vue'
import { useTask } from '../state/query'
import UiField from '../ui/UiField.vue'
import type { Setting } from './setting'

const props = defineProps<{
  setting: Setting<T>
  label: string
  hint?: string
  options: readonly { value: NoInfer<T>; label: string }[]
}>()
const { problem, run } = useTask()
const chosen = computed({ get: () => props.setting.value, set: (value) => void run(() => props.setting.save(value)) })
</script>

<template>
  <UiField v-slot="{ control }" :label="label" :hint="hint" :error="problem">
    <select v-model="chosen" v-bind="control">
      <option v-for="option in options" :key="option.label" :value="option.value">{{ option.label }}</option>
    </select>
  </UiField>
</template>

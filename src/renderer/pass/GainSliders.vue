<script setup lang="ts">
import { ref, watch } from 'vue'
import type { Gains, GainStage } from '../../shared/radio'
import { plain } from '../text/quantities'

const props = defineProps<{ stages: GainStage[]; gains: Gains }>()
const emit = defineEmits<{ change: [gains: Gains] }>()

// The station's echo of an earlier value must not pull a slider from under the hand.
const shown = ref({ ...props.gains })
watch(
  () => JSON.stringify(props.gains),
  () => (shown.value = { ...props.gains }),
)
</script>

<template>
  <label v-for="stage in stages" :key="stage.name" class="stage row">
    <span class="name ellipsis">{{ stage.name }}</span>
    <input
      v-model.number="shown[stage.name]"
      class="grow"
      type="range"
      :min="stage.minDb"
      :max="stage.maxDb"
      :step="stage.stepDb || 1"
      @change="emit('change', { ...shown })"
    />
    <span class="value number" aria-hidden="true">{{
      stage.name in shown ? `${plain(shown[stage.name])} dB` : 'default'
    }}</span>
  </label>
</template>

<style scoped>
.name,
.value {
  width: 3.5rem;
}
</style>

<script setup lang="ts">
// One slider for each of a radio's gain stages.
import { ref, watch } from 'vue'
import type { Gains, GainStage } from '../../shared/radio'
import { plain } from '../text/quantities'

const props = defineProps<{ stages: GainStage[]; gains: Gains }>()
const emit = defineEmits<{ change: [gains: Gains] }>()

// The sliders keep their own copy, so that the station's echo of an earlier value does not move one that is being
// dragged.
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

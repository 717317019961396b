<script setup lang="ts">
// The figures of one measurement on the Sun with its warnings, and the button that adopts it.
import { Check } from '@lucide/vue'
import { computed, shallowRef, watch } from 'vue'
import type { SunMeasurement } from '../../shared/commissioning'
import type { Adoption } from '../../shared/sun-session'
import { measurementFacts } from '../../shared/sun-text'
import { station } from '../state/connection'
import { useTask } from '../state/query'
import { fixed, signed } from '../text/quantities'
import EmptyState from '../ui/EmptyState.vue'
import FactList from '../ui/FactList.vue'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiPanel from '../ui/UiPanel.vue'

const props = defineProps<{ measurement: SunMeasurement | null; empty: string }>()
const adoption = shallowRef<Adoption | null>(null)
const { busy, problem, run } = useTask()
watch(
  () => `${props.measurement?.time} ${props.measurement?.gOverTDbK.value}`,
  () => (adoption.value = problem.value = null),
)

const adopt = ({ time }: SunMeasurement): Promise<void> =>
  run(async () => (adoption.value = await station().adoptSunMeasurement(time)))

const adopted = computed(() => {
  if (!adoption.value) return null
  const { gOverTDbK, changeDb, offsets } = adoption.value
  return [
    props.measurement?.simulated ? 'Adopted for the simulated station only.' : 'Adopted.',
    `G/T at 5° is ${fixed(gOverTDbK, 1)} dB/K, and the predicted Es/N0 changes by ${signed(changeDb, 1)} dB.`,
    offsets && `The rotator's offsets are ${signed(offsets.azimuthDeg, 2)}° and ${signed(offsets.elevationDeg, 2)}°.`,
  ].join(' ')
})
</script>

<template>
  <UiPanel title="Result" :note="measurement ? '± one sigma' : undefined" padded scrolls>
    <template v-if="measurement" #tools>
      <UiBadge v-if="measurement.simulated" tone="info">Simulated</UiBadge>
      <UiButton small kind="primary" :icon="Check" :disabled="busy" @click="adopt(measurement)">Adopt</UiButton>
    </template>
    <div v-if="measurement" class="stack">
      <FactList :facts="measurementFacts(measurement)" />
      <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
      <UiNotice v-else-if="adopted" tone="good" role="status">{{ adopted }}</UiNotice>
      <UiNotice v-for="warning in measurement.warnings" :key="warning" tone="warning">{{ warning }}</UiNotice>
    </div>
    <EmptyState v-else>{{ empty }}</EmptyState>
  </UiPanel>
</template>

<script setup lang="ts">
// The buttons that turn the simulated dish in a rehearsal by hand, and what its scales read.
import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp } from '@lucide/vue'
import { ref } from 'vue'
import type { Pointing } from '../../shared/rotator'
import { station } from '../state/connection'
import { attempt } from '../state/toasts'
import { degrees } from '../text/quantities'
import UiButton from '../ui/UiButton.vue'
import UiSegments from '../ui/UiSegments.vue'

defineProps<{ scales: Pointing }>()
const STEPS = [0.1, 1, 10].map((value) => ({ value, label: `${value}°` }))
const TURNS = [
  { label: 'Turn left', icon: ArrowLeft, across: -1, up: 0 },
  { label: 'Turn right', icon: ArrowRight, across: 1, up: 0 },
  { label: 'Turn up', icon: ArrowUp, across: 0, up: 1 },
  { label: 'Turn down', icon: ArrowDown, across: 0, up: -1 },
]
const stepDeg = ref(1)

const turn = (across: number, up: number): Promise<unknown> =>
  attempt(() => station().nudgeSimulatedDish({ azimuthDeg: across * stepDeg.value, elevationDeg: up * stepDeg.value }))
</script>

<template>
  <div class="row">
    <UiButton
      v-for="{ label, icon, across, up } in TURNS"
      :key="label"
      :label="label"
      :icon="icon"
      @click="turn(across, up)"
    />
    <UiSegments v-model="stepDeg" label="Step" :options="STEPS" />
    <p class="muted small figure">
      The simulated dish's scales read {{ degrees(scales.azimuthDeg, 1) }} and {{ degrees(scales.elevationDeg, 1) }}.
    </p>
  </div>
</template>

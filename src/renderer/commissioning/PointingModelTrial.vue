<script setup lang="ts">
// Flies a simulated pass with the dish of the rehearsal, and shows what it received.
import { ref, shallowRef } from 'vue'
import type { RehearsedPass } from '../../shared/pointing-model'
import { station } from '../state/connection'
import { useTask } from '../state/query'
import { decibels, fixed } from '../text/quantities'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiPanel from '../ui/UiPanel.vue'
import UiSwitch from '../ui/UiSwitch.vue'

const LATE_S = 3
const GOOD_SHARE = 0.99

const peaking = ref(false)
const isLate = ref(false)
const flown = shallowRef<RehearsedPass | null>(null)
const { busy, problem, run } = useTask()

async function fly(): Promise<void> {
  flown.value = null
  flown.value = await station().rehearsePass({ peaking: peaking.value, lateS: isLate.value ? LATE_S : 0 })
}
</script>

<template>
  <UiPanel title="Try a pass" note="simulated, by the terms in force" padded>
    <div class="stack">
      <div class="row choices">
        <UiButton :disabled="busy" @click="run(fly)">Fly a simulated pass</UiButton>
        <UiSwitch v-model="peaking" label="Peak on the signal" />
        <UiSwitch v-model="isLate" :label="`The satellite is ${LATE_S} s late`" />
      </div>
      <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
      <UiNotice v-if="flown" :tone="flown.frameShare >= GOOD_SHARE ? 'good' : 'warning'" role="status">
        {{ fixed(100 * flown.frameShare, 1, '%') }} of the frames came.
        <template v-if="flown.meanLossDb !== null">Pointing cost them {{ decibels(flown.meanLossDb) }}.</template>
        {{ flown.log.join(' ') }}
      </UiNotice>
    </div>
  </UiPanel>
</template>

<style scoped>
.choices {
  gap: 1.5rem;
}
</style>

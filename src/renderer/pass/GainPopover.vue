<script setup lang="ts">
// The gain controls of the running radio: level meter, sliders and automatic gain.
import { WandSparkles } from '@lucide/vue'
import { computed } from 'vue'
import { judgeLevel, TARGET_LEVEL_DBFS } from '../../shared/level'
import type { Gains, GainStage } from '../../shared/radio'
import { station } from '../state/connection'
import { useTask } from '../state/query'
import { useRunStore } from '../state/run'
import { fixed } from '../text/quantities'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import GainSliders from './GainSliders.vue'

defineProps<{ stages: GainStage[]; gains: Gains }>()

const METER_SPAN_DB = 60
const VERDICTS = {
  low: { tone: 'warning', text: 'Too low' },
  good: { tone: 'good', text: 'Good' },
  clipping: { tone: 'fault', text: 'Clipping' },
} as const

const run = useRunStore()
const { busy, problem, run: perform } = useTask()
const levelDbfs = computed(() => run.signal?.levelDbfs ?? -Infinity)
const verdict = computed(() => VERDICTS[judgeLevel(levelDbfs.value, run.signal?.clippedFraction ?? 0)])
</script>

<template>
  <div popover class="popover" role="group" aria-label="Gain">
    <div class="stack">
      <p class="row">
        <span class="grow figure">Level {{ fixed(levelDbfs, 1, ' dBFS') }}</span>
        <UiBadge :tone="verdict.tone">{{ verdict.text }}</UiBadge>
      </p>
      <progress
        :data-tone="verdict.tone"
        aria-label="Level"
        :max="METER_SPAN_DB"
        :value="Math.max(levelDbfs + METER_SPAN_DB, 0)"
      />
      <GainSliders :stages="stages" :gains="gains" @change="(chosen) => perform(() => station().setGains(chosen))" />
      <UiNotice v-if="problem" tone="fault">{{ problem }}</UiNotice>
      <UiButton :icon="WandSparkles" :disabled="busy" @click="perform(() => station().autoGain())">
        Set for {{ fixed(TARGET_LEVEL_DBFS, 0, ' dBFS') }}
      </UiButton>
    </div>
  </div>
</template>

<style scoped>
.popover {
  inset: 7.25rem 0.625rem auto auto;
  width: 20rem;
  padding: 1rem;
  border: 1px solid var(--line-strong);
  border-radius: var(--radius);
  background: var(--panel);
  box-shadow: var(--shadow);
  color: inherit;
}
</style>

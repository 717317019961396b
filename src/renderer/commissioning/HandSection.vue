<script setup lang="ts">
// For a dish that is turned by hand: a large meter of the Sun's noise or of a pass's Es/N0, and G/T from readings on
// and off the Sun.
import { Cloud, Sun } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { station } from '../state/connection'
import { useTask } from '../state/query'
import { useRunStore } from '../state/run'
import { fixed } from '../text/quantities'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiPanel from '../ui/UiPanel.vue'
import UiSegments from '../ui/UiSegments.vue'
import PeakingMeter from './PeakingMeter.vue'
import SimulatedHands from './SimulatedHands.vue'
import { useSunSession } from './sun-session'
import SunControls from './SunControls.vue'
import SunResult from './SunResult.vue'

const SOURCES = [
  { value: 'sun', label: 'Noise of the Sun' },
  { value: 'pass', label: 'Es/N0 of the pass' },
] as const

const run = useRunStore()
const session = useSunSession('by-hand')
const hand = computed(() => (session.value?.status === 'running' ? session.value.hand : null))
const source = ref<'sun' | 'pass'>(run.isActive && !hand.value ? 'pass' : 'sun')
const { busy, problem, run: perform } = useTask()
const mark = (on: boolean): Promise<void> => perform(() => station().markSun(on))

/** The meter's zero: the last reading off the Sun, or until then the lowest noise seen. */
const lowestDbfs = ref(Infinity)
const coldDbfs = computed(() => hand.value?.marks.findLast(({ on }) => !on)?.noiseDbfs)
const round = ref(0)
watch(
  hand,
  (now, before) => (lowestDbfs.value = Math.min(before ? lowestDbfs.value : Infinity, now?.noiseDbfs ?? Infinity)),
  { immediate: true },
)
watch(
  () => hand.value !== null,
  (isOn) => {
    problem.value = null
    if (!isOn) return
    source.value = 'sun'
    round.value++
  },
)

const meter = computed(() => {
  if (source.value === 'pass') {
    const wanted = (run.isActive && run.telemetry?.predicted) || null
    const absence = run.isActive ? 'No carrier' : 'Not receiving'
    const levelDb = run.isActive ? (run.signal?.esN0Db ?? null) : null
    return { caption: 'Es/N0, dB', target: 'Satellite', active: run.isActive, levelDb, wanted, absence }
  }
  const noiseDbfs = hand.value?.noiseDbfs ?? null
  return {
    caption: `Noise over ${coldDbfs.value === undefined ? 'its lowest' : 'cold sky'}, dB`,
    levelDb: noiseDbfs === null ? null : noiseDbfs - (coldDbfs.value ?? lowestDbfs.value),
    absence: hand.value ? 'No samples' : 'Not started',
    ...{ target: 'Sun', wanted: hand.value?.sun ?? null, active: hand.value !== null },
  }
})
const isSimulated = computed(() => (source.value === 'sun' ? session.value?.rehearsal : run.info?.simulated))
</script>

<template>
  <div class="hand">
    <UiPanel class="across" title="Turn the dish until the meter is highest" padded>
      <template #tools>
        <UiBadge v-if="source === 'sun' && hand?.clipping" tone="fault">The radio clips: lower its gain</UiBadge>
        <UiBadge v-if="isSimulated" tone="info">Simulated</UiBadge>
        <UiSegments v-model="source" label="What the meter shows" :options="SOURCES" />
      </template>
      <PeakingMeter :key="source === 'sun' ? round : `pass ${run.info?.id}`" v-bind="meter" />
    </UiPanel>
    <UiPanel title="G/T by hand" padded scrolls>
      <div class="stack">
        <SunControls method="by-hand" start-label="Start the meter" stop-label="Stop the meter" />
        <SimulatedHands v-if="hand?.scales" :scales="hand.scales" />
        <div class="row">
          <UiButton :icon="Cloud" :disabled="!hand || busy" @click="mark(false)">Off the Sun</UiButton>
          <UiButton :icon="Sun" :disabled="!hand || busy" @click="mark(true)">On the Sun</UiButton>
          <p class="grow muted small" role="status">
            {{ busy ? 'Hold still…' : 'Press off, on, off. Off is 5° or more to the side, at the same elevation.' }}
          </p>
        </div>
        <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
        <ol class="row wrap" aria-label="Readings">
          <li v-for="({ on, noiseDbfs }, at) in session?.hand?.marks" :key="at">
            <UiBadge tone="idle" :icon="on ? Sun : Cloud"
              >{{ on ? 'On' : 'Off' }} {{ fixed(noiseDbfs, 2) }} dBFS</UiBadge
            >
          </li>
        </ol>
      </div>
    </UiPanel>
    <SunResult :measurement="session?.result ?? null" empty="G/T appears after a reading on the Sun and one off it." />
  </div>
</template>

<style scoped>
.hand {
  display: grid;
  grid-template: auto 19rem / minmax(0, 1fr) 20rem;
  gap: var(--gap);
}
.across {
  grid-column: 1 / -1;
}
</style>

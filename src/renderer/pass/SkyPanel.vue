<script setup lang="ts">
// The sky plot of the current or next pass, with the satellite's and the rotator's positions.
import { Crosshair, Hand } from '@lucide/vue'
import { computed } from 'vue'
import type { RotatorCommand } from '../../shared/rotator'
import type { RunPrediction } from '../../shared/run'
import SkyPlot from '../plots/SkyPlot.vue'
import { station } from '../state/connection'
import { useRunStore } from '../state/run'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import { PEAKING_LABELS, peakingText } from '../text/peaking'
import { degrees } from '../text/quantities'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'

const props = defineProps<{ prediction: RunPrediction | null }>()
const store = useStationStore()
const run = useRunStore()

/** Whether the run is at this station's place and time. The demo and a replay show no skyline and no rotator. */
const isOwnSky = computed(() => !run.isActive || run.info?.kind === 'live' || run.info?.kind === 'watch')
const rotator = computed(() => (isOwnSky.value ? store.state?.rotator.position : null))
const peaking = computed(() => (isOwnSky.value ? store.state?.rotator.peaking : null))
const satellite = computed(() => {
  const point = run.isActive ? run.telemetry?.predicted : null
  return point && point.elevationDeg >= 0 ? point : null
})
const halt = computed(() => {
  const { activity = 'idle', plan } = store.state?.rotator ?? {}
  if (['positioning', 'tracking', 'manual', 'parking'].includes(activity)) {
    return { icon: Hand, label: 'Stop the rotator', command: { action: 'stop' } } as const
  }
  return activity === 'stopped' && plan
    ? ({ icon: Crosshair, label: 'Track the pass again', command: { action: 'resume' } } as const)
    : null
})
const send = (command: RotatorCommand): Promise<void> => attempt(() => station().commandRotator(command))
const note = computed(() => {
  if (satellite.value) return `az ${degrees(satellite.value.azimuthDeg)} · el ${degrees(satellite.value.elevationDeg)}`
  const pass = props.prediction?.pass
  return pass ? `${pass.satellite}, peak ${degrees(pass.maxElevationDeg)}` : 'no prediction'
})
</script>

<template>
  <UiPanel title="Sky" :note="note">
    <template #tools>
      <UiButton
        v-if="halt"
        class="halt"
        small
        kind="quiet"
        :icon="halt.icon"
        :label="halt.label"
        @click="send(halt.command)"
      />
    </template>
    <SkyPlot
      :label="`Sky plot: ${note}`"
      :track="prediction?.points"
      :horizon="isOwnSky ? store.horizon : undefined"
      :satellite="satellite"
      :rotator="rotator"
    />
    <p v-if="satellite" class="key left muted"><span class="dot" /> Satellite</p>
    <p v-if="rotator" class="key right muted" :title="peaking ? peakingText(peaking) : undefined">
      <span class="dot ring" /> {{ peaking ? PEAKING_LABELS[peaking.phase] : 'Rotator' }}
    </p>
  </UiPanel>
</template>

<style scoped>
.halt {
  margin-right: -0.4375rem;
}
.key {
  position: absolute;
  bottom: 0.1875rem;
  font-size: var(--text-xs);
}
.left {
  left: var(--gap);
}
.right {
  right: var(--gap);
}
.dot {
  display: inline-block;
  width: 0.5rem;
  height: 0.5rem;
  border-radius: 50%;
  background: var(--accent);
}
.ring {
  border: 1.5px solid var(--warning);
  background: none;
}
</style>

<script setup lang="ts">
// The pointing model: its residuals on the sky, its terms, and the buttons that put it in force or start it afresh.
import { Compass } from '@lucide/vue'
import { computed, ref } from 'vue'
import { POINTING_TERMS } from '../../shared/pointing-model'
import { station } from '../state/connection'
import { useQuery } from '../state/query'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import { counted } from '../text/quantities'
import { utcStamp } from '../text/times'
import EmptyState from '../ui/EmptyState.vue'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiPanel from '../ui/UiPanel.vue'
import UiSegments from '../ui/UiSegments.vue'
import PointingModelSky from './PointingModelSky.vue'
import PointingModelTerms from './PointingModelTerms.vue'
import PointingModelTrial from './PointingModelTrial.vue'

/** The settings keep thousandths of a degree. */
const SAME_DEG = 0.001

const DISHES = [
  { value: false, label: 'This station' },
  { value: true, label: 'Rehearsal' },
]

const store = useStationStore()
const measurements = computed(() => store.state?.commissioning.measurements ?? [])
const rehearsal = ref(measurements.value.length > 0 && measurements.value.every(({ simulated }) => simulated))
const { answer: report, problem } = useQuery(
  () => [
    store.state?.revisions.pointing,
    measurements.value.map(({ time }) => time),
    rehearsal.value,
    store.settings.rotator,
  ],
  () => station().pointingReport(rehearsal.value),
)
const isInForce = computed(() => {
  const { fit, inForce } = report.value ?? {}
  return !!fit && !!inForce && POINTING_TERMS.every((term) => Math.abs(fit.model[term] - inForce[term]) < SAME_DEG)
})
const note = computed(() => {
  const residuals = report.value?.fit?.residuals ?? []
  const onSun = residuals.filter(({ source }) => source === 'sun').length
  return `${counted(onSun, 'observation')} of the Sun, ${residuals.length - onSun} on passes`
})
const restart = (afresh: boolean): Promise<void> => attempt(() => station().restartPointingModel(afresh))
</script>

<template>
  <div class="row">
    <UiSegments v-model="rehearsal" label="Whose pointing model" :options="DISHES" />
    <UiBadge v-if="rehearsal" tone="info">Simulated: the real station is not changed</UiBadge>
  </div>
  <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
  <UiNotice v-if="report?.since" tone="info">
    Observations before {{ utcStamp(report.since) }} are left out.
    <template #action><UiButton small @click="restart(false)">Take them in again</UiButton></template>
  </UiNotice>
  <div v-if="report?.fit" class="halves">
    <UiPanel title="Residuals" :note="note" padded>
      <PointingModelSky :residuals="report.fit.residuals" :simulated="rehearsal" />
    </UiPanel>
    <UiPanel title="Pointing model" padded>
      <div class="stack">
        <PointingModelTerms :fit="report.fit" :in-force="report.inForce" :beamwidth-deg="report.beamwidthDeg" />
        <p class="row">
          <UiButton
            kind="primary"
            :disabled="isInForce || !!report.fit.problem"
            @click="attempt(() => station().adoptPointingModel(rehearsal))"
          >
            {{ isInForce ? 'The dish is steered by it' : 'Steer by this model' }}
          </UiButton>
          <UiButton v-if="!rehearsal" @click="restart(true)">The mount was moved: start afresh</UiButton>
        </p>
      </div>
    </UiPanel>
  </div>
  <UiPanel v-else-if="report" class="waiting" title="Pointing model">
    <EmptyState :icon="Compass" title="No observations yet">
      Scan the Sun at different hours. One measurement gives the two offsets, and three or more the tilt of the mast.
      Peaking on passes adds the rest of the sky.
    </EmptyState>
  </UiPanel>
  <PointingModelTrial v-if="rehearsal" />
</template>

<style scoped>
.halves {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: var(--gap);
}
.waiting {
  height: 16rem;
}
</style>

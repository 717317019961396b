<script setup lang="ts">
// The measurements on the Sun that the station has kept: the trend of G/T, their list, and the chosen one in full.
import { Trash2 } from '@lucide/vue'
import { computed, ref } from 'vue'
import { gOverTFallDb } from '../../shared/g-over-t-trend'
import { estimateText } from '../../shared/sun-text'
import { station } from '../state/connection'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import { decibels, degrees, signed } from '../text/quantities'
import { utcDate, utcMinute, utcStamp } from '../text/times'
import EmptyState from '../ui/EmptyState.vue'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiPanel from '../ui/UiPanel.vue'
import PointPlot from './PointPlot.vue'
import SunResult from './SunResult.vue'

const DAY_MS = 86_400_000

const store = useStationStore()
const all = computed(() => store.state?.commissioning.measurements ?? [])
/** A rehearsal's measurements are plotted only for as long as there are no real ones. */
const trend = computed(() => {
  const real = all.value.filter(({ simulated }) => !simulated)
  return real.length > 0 ? real : all.value
})
const points = computed(() =>
  trend.value.map(({ time, gOverTDbK: { value, uncertainty } }) => ({
    x: Date.parse(time) / DAY_MS,
    y: value,
    uncertainty,
  })),
)
const dayName = (days: number): string => {
  const timeMs = Math.round(days * DAY_MS)
  return timeMs % DAY_MS === 0 ? utcDate(timeMs) : utcMinute(timeMs)
}
const fallDb = computed(() => gOverTFallDb(trend.value))
const chosenTime = ref<string | null>(null)
const chosen = computed(() => all.value.find(({ time }) => time === chosenTime.value) ?? all.value.at(-1) ?? null)
const doomedTime = ref<string | null>(null)

function remove(time: string): void {
  doomedTime.value = null
  void attempt(() => station().deleteSunMeasurement(time))
}
</script>

<template>
  <UiNotice v-if="fallDb !== null" tone="warning">
    The latest G/T is {{ decibels(fallDb) }} below the earlier ones. Look for water in the feed, a loose connector or a
    failing amplifier.
  </UiNotice>
  <div class="history">
    <UiPanel title="G/T over time" note="dB/K, ± one sigma">
      <template #tools><UiBadge v-if="trend[0]?.simulated" tone="info">Simulated</UiBadge></template>
      <PointPlot v-if="points.length > 0" label="G/T against time" :points="points" :spans="[2, 3]" :name-x="dayName" />
      <EmptyState v-else title="Nothing is measured yet">
        Measure on the Sun every month or so, and a failing amplifier shows here.
      </EmptyState>
    </UiPanel>
    <SunResult :measurement="chosen" empty="The chosen measurement appears here." />
    <UiPanel class="across" title="Measurements" scrolls>
      <table class="ruled">
        <thead>
          <tr>
            <th>Time</th>
            <th class="number">Sun's elevation</th>
            <th class="number">G/T, dB/K</th>
            <th class="number">Beamwidth</th>
            <th class="number">Azimuth offset</th>
            <th class="number">Elevation offset</th>
            <th>Remarks</th>
            <th><span class="unseen">Delete</span></th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="one in all.toReversed()" :key="one.time">
            <td>
              <label class="row">
                <input type="radio" name="measurement" :checked="one === chosen" @change="chosenTime = one.time" />
                <time>{{ utcStamp(one.time) }}</time>
              </label>
            </td>
            <td class="number">{{ degrees(one.sun.elevationDeg) }}</td>
            <td class="number">{{ estimateText(one.gOverTDbK, 1) }}</td>
            <td class="number">{{ degrees(one.offsets && one.beamwidthDeg.value, 2) }}</td>
            <td class="number">{{ signed(one.offsets?.azimuthDeg.value, 2, '°') }}</td>
            <td class="number">{{ signed(one.offsets?.elevationDeg.value, 2, '°') }}</td>
            <td>
              <span class="row">
                <UiBadge v-if="one.simulated" tone="info">Simulated</UiBadge>
                <UiBadge v-if="!one.offsets" tone="idle">By hand</UiBadge>
                <UiBadge v-if="one.warnings.length > 0" tone="warning">See result</UiBadge>
              </span>
            </td>
            <td><UiButton small kind="quiet" :icon="Trash2" label="Delete" @click="doomedTime = one.time" /></td>
          </tr>
        </tbody>
      </table>
    </UiPanel>
    <UiDialog v-if="doomedTime" title="Delete this measurement?" @close="doomedTime = null">
      <p>That of {{ utcStamp(doomedTime) }} leaves the trend for good. What was adopted from it stays.</p>
      <template #actions>
        <UiButton @click="doomedTime = null">Keep it</UiButton>
        <UiButton kind="danger" @click="remove(doomedTime)">Delete</UiButton>
      </template>
    </UiDialog>
  </div>
</template>

<style scoped>
.history {
  display: grid;
  grid-template: 18rem 18rem / minmax(0, 1fr) 22rem;
  gap: var(--gap);
}
.across {
  grid-column: 1 / -1;
}
input {
  width: auto;
  height: auto;
}
</style>

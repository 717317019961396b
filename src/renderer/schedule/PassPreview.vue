<script setup lang="ts">
// The prediction for one pass: its times, sky plot, ground track, curves and link margin.
import { ListChecks } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Pass, PassPoint } from '../../shared/orbit'
import { toNearestSecond } from '../../shared/pass-time'
import ChartPanel from '../plots/ChartPanel.vue'
import GroundTrack from '../plots/GroundTrack.vue'
import SkyPlot from '../plots/SkyPlot.vue'
import { type Point, predicted, type TimeChart } from '../plots/time-chart'
import { station } from '../state/connection'
import { dialog } from '../state/navigation'
import { useQuery } from '../state/query'
import { useStationStore } from '../state/station'
import { bearing, degrees, fixed } from '../text/quantities'
import { localTime, utcDay, utcTime } from '../text/times'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'
import { passWarningsOf } from './pass-warnings'

const props = defineProps<{ pass: Pass }>()

const CURVES = {
  Doppler: { unit: 'kHz', of: (point: PassPoint) => point.dopplerHz / 1e3 },
  'Doppler rate': { unit: 'Hz/s', of: (point: PassPoint) => point.dopplerRateHzPerS },
  Elevation: { unit: 'deg', of: (point: PassPoint) => point.elevationDeg },
  Azimuth: { unit: 'deg', of: (point: PassPoint) => point.azimuthDeg },
  Range: { unit: 'km', of: (point: PassPoint) => point.rangeKm },
  'Es/N0': { unit: 'dB', of: (point: PassPoint) => point.esN0Db },
}

const store = useStationStore()
const shown = ref<keyof typeof CURVES>('Doppler')
const { answer, problem } = useQuery(
  () => [props.pass.id, store.state?.revisions.schedule],
  () => station().passDetail(props.pass.id),
)
const points = computed(() => answer.value?.points ?? [])
const track = computed(() => points.value.map((point): [number, number] => [point.lonDeg, point.latDeg]))
const along = (of: (point: PassPoint) => number): Point[] => points.value.map((point) => [point.timeMs, of(point)])

function chartOf(unit: string, curves: TimeChart['curves']): TimeChart | null {
  const pass = answer.value?.pass
  return pass ? { unit, curves, fromMs: pass.aosMs, toMs: pass.losMs, clock: 'utc', covers: [0, 0] } : null
}

const chosenChart = computed(() => {
  const values = along(CURVES[shown.value].of)
  // Through north the azimuth jumps by a full turn, and no line should be drawn there.
  const broken = values.map(([ms, value], index): Point => {
    const jumps = shown.value === 'Azimuth' && index > 0 && Math.abs((value ?? 0) - (values[index - 1][1] ?? 0)) > 270
    return [ms, jumps ? null : value]
  })
  return chartOf(CURVES[shown.value].unit, [predicted(broken)])
})
const marginChart = computed(() =>
  chartOf('dB', [
    predicted(
      along((point) => point.thresholdMarginDb),
      'Over threshold',
    ),
    { name: 'By NASA budget', colour: 'muted', stroke: 'dotted', points: along((point) => point.marginDb) },
  ]),
)

const moments = computed(() => {
  const { pass } = props
  return [
    { name: 'Rise', ms: pass.aosMs, where: bearing(pass.aosAzimuthDeg) },
    { name: `Peak of ${degrees(pass.maxElevationDeg)}`, ms: pass.tcaMs, where: bearing(pass.tcaAzimuthDeg) },
    { name: 'Set', ms: pass.losMs, where: bearing(pass.losAzimuthDeg) },
  ]
})
const remarks = computed(() => {
  const { kind, ageDays } = props.pass.basis
  const basis =
    kind === 'ephemeris'
      ? 'Predicted from an ephemeris.'
      : `Predicted from elements ${fixed(ageDays, 1)} days from this pass.`
  return [...passWarningsOf(props.pass).map((mark) => mark.sentence), props.pass.basis.stale ? '' : basis].join(' ')
})
</script>

<template>
  <div class="preview">
    <UiPanel
      class="summary"
      :title="pass.satellite"
      :note="`${utcDay(toNearestSecond(pass.aosMs))} · local time ${localTime(toNearestSecond(pass.aosMs))}`"
      padded
    >
      <template #tools
        ><UiButton small kind="quiet" :icon="ListChecks" @click="dialog = { name: 'check', pass }"
          >Check list</UiButton
        ></template
      >
      <dl class="figure">
        <div v-for="moment in moments" :key="moment.name">
          <dt class="muted small">{{ moment.name }}</dt>
          <dd>
            <strong>{{ utcTime(toNearestSecond(moment.ms)) }} UTC</strong>
            <span class="muted">az {{ moment.where }}</span>
          </dd>
        </div>
      </dl>
      <p class="remarks small muted" :title="remarks">{{ remarks }}</p>
    </UiPanel>
    <UiPanel title="Sky"><SkyPlot label="The pass across the sky" :track="points" :horizon="store.horizon" /></UiPanel>
    <UiPanel title="Ground track">
      <GroundTrack
        v-if="store.settings.location"
        :station="[store.settings.location.lonDeg, store.settings.location.latDeg]"
        :track="track"
      />
    </UiPanel>
    <ChartPanel title="Curve" :chart="chosenChart" :empty="problem ?? ''">
      <select v-model="shown" class="curve small" aria-label="Curve to show">
        <option v-for="(_, name) in CURVES" :key="name">{{ name }}</option>
      </select>
    </ChartPanel>
    <ChartPanel title="Margin" :chart="marginChart" :empty="problem ?? ''" />
  </div>
</template>

<style scoped>
.preview {
  display: grid;
  grid-template: auto minmax(0, 1.1fr) minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
  gap: var(--gap);
}
.summary {
  grid-column: 1 / -1;
}
dl {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
}
strong {
  margin-right: 0.375rem;
  font-weight: 600;
}
.remarks {
  display: -webkit-box;
  margin-top: 0.25rem;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
.curve {
  width: auto;
  min-height: 1.375rem;
  padding: 0 0.25rem;
}
</style>

<script setup lang="ts">
// A polar map of Es/N0 by azimuth and elevation over all live passes, which shows where the dish is blocked.
import { computed, ref } from 'vue'
import { SKY_CELL_AZIMUTH_DEG, SKY_CELL_ELEVATION_DEG, type SkyCell } from '../../shared/archive'
import { scaleColour } from '../plots/colour-scale'
import { skyPath } from '../plots/sky'
import SkyPlot from '../plots/SkyPlot.vue'
import { station } from '../state/connection'
import { useQuery } from '../state/query'
import { useStationStore } from '../state/station'
import { counted, decibels, fixed, plain } from '../text/quantities'
import UiPanel from '../ui/UiPanel.vue'
import UiSegments from '../ui/UiSegments.vue'

const MEASURES = [
  { value: 'esN0Db', label: 'Es/N0' },
  { value: 'excessDb', label: 'Against predicted' },
] as const
const SCALES_DB = { esN0Db: [0, 5, 10, 15], excessDb: [-9, -6, -3, 0, 3] }

const store = useStationStore()
const measure = ref<keyof typeof SCALES_DB>('esN0Db')
const { answer, problem } = useQuery(
  () => [store.state?.revisions.archive],
  () => station().skyMap(),
)
const cells = computed(() => answer.value ?? [])
const scaleDb = computed(() => SCALES_DB[measure.value])
const isBlocked = (cell: SkyCell): boolean => cell.lockedFraction < 0.5

/** The darkest end of the scale is left out, so that a weak patch still stands out from an empty one. */
const shade = (fraction: number): string => scaleColour(0.2 + 0.8 * Math.min(Math.max(fraction, 0), 1))
const ramp = `linear-gradient(90deg, ${[0, 0.25, 0.5, 0.75, 1].map(shade).join()})`

function fill(cell: SkyCell): string {
  const [lowDb, highDb] = [Math.min(...scaleDb.value), Math.max(...scaleDb.value)]
  const valueDb = cell[measure.value]
  if (isBlocked(cell)) return 'url(#no-lock)'
  return valueDb === null ? 'none' : shade((valueDb - lowDb) / (highDb - lowDb))
}

function outline({ azimuthDeg, elevationDeg }: SkyCell, radius: number): string {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].map(([across, up]) => ({
    azimuthDeg: azimuthDeg + across * SKY_CELL_AZIMUTH_DEG,
    elevationDeg: Math.min(elevationDeg + up * SKY_CELL_ELEVATION_DEG, 90),
  }))
  return `${skyPath(corners, radius)}Z`
}

const summary = computed(() => {
  if (cells.value.length === 0)
    return 'It fills in as live passes cross the sky, and then shows where the dish is blocked.'
  const blocked = cells.value.filter(isBlocked).length
  return `${counted(cells.value.length, 'patch', 'patches')} of sky crossed by live passes; ${blocked} mostly without lock. A patch that fails on every pass is blocked.`
})
</script>

<template>
  <UiPanel title="Sky map" note="all live passes" padded>
    <div class="stack whole">
      <UiSegments v-model="measure" label="What the sky map shows" :options="MEASURES" />
      <div class="plot">
        <SkyPlot v-slot="{ radius }" :label="summary" :horizon="store.horizon">
          <pattern id="no-lock" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
            <rect class="hatch" width="2" height="4" />
          </pattern>
          <path
            v-for="cell in cells"
            :key="`${cell.azimuthDeg} ${cell.elevationDeg}`"
            :d="outline(cell, radius)"
            :fill="fill(cell)"
          >
            <title>
              Azimuth {{ cell.azimuthDeg }}°, elevation {{ cell.elevationDeg }}°: {{ decibels(cell[measure]) }}, locked
              {{ fixed(cell.lockedFraction * 100, 0, '%') }} of {{ fixed(cell.seconds, 0, ' s') }}
            </title>
          </path>
        </SkyPlot>
      </div>
      <div class="key small muted">
        <span :style="{ background: ramp }" />
        <span class="no-lock" />
        <p class="row steps figure">
          <span v-for="step in scaleDb" :key="step">{{ plain(step) }} dB</span>
        </p>
        <p>No lock</p>
      </div>
      <p class="muted small">{{ problem ?? summary }}</p>
    </div>
  </UiPanel>
</template>

<style scoped>
.whole {
  height: 100%;
}
.plot {
  position: relative;
  flex: 1;
}
.hatch {
  fill: var(--fault);
}
.key {
  display: grid;
  grid-template: 0.5rem auto / 1fr auto;
  gap: 0.25rem 1.25rem;
}
.key > span {
  border-radius: 2px;
}
.no-lock {
  background: repeating-linear-gradient(135deg, var(--fault) 0 2px, transparent 2px 4px);
}
.steps {
  justify-content: space-between;
}
</style>

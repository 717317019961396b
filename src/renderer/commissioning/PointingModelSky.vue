<script setup lang="ts">
// The pointing model's residuals on the sky: a mark where each source was, and a magnified line for its miss.
import { computed } from 'vue'
import type { PointingResidual } from '../../shared/pointing-model'
import { skyPoint } from '../plots/sky'
import SkyPlot from '../plots/SkyPlot.vue'
import { useStationStore } from '../state/station'
import { counted, degrees, plain } from '../text/quantities'
import { utcStamp } from '../text/times'

const props = defineProps<{ residuals: PointingResidual[]; simulated: boolean }>()
const store = useStationStore()
const SCALES_DEG = [0.05, 0.1, 0.2, 0.5, 1, 2, 5]
/** The scale bar's length, and the most that a line is drawn beyond it. */
const BAR_PX = 40
const LONGEST_BARS = 2

const missDeg = ({ miss }: PointingResidual): number => Math.hypot(miss.acrossDeg, miss.upDeg)
const scaleDeg = computed(() => {
  const largestDeg = Math.max(0, ...props.residuals.filter(({ outlier }) => !outlier).map(missDeg))
  return SCALES_DEG.find((scale) => scale >= largestDeg) ?? largestDeg
})

/** In a frame that is turned by the azimuth, the azimuth grows to the right and the zenith lies below. */
function line(residual: PointingResidual): string {
  const pxPerDeg = BAR_PX / Math.max(scaleDeg.value, missDeg(residual) / LONGEST_BARS)
  return `M0,0L${pxPerDeg * residual.miss.acrossDeg},${pxPerDeg * residual.miss.upDeg}`
}

const describe = (residual: PointingResidual): string =>
  `${residual.source === 'sun' ? 'Sun' : 'Pass'}, ${utcStamp(residual.timeMs)}: ` +
  `${degrees(missDeg(residual), 2)} off${residual.outlier ? ', left out' : ''}`
</script>

<template>
  <div class="stack whole">
    <div class="plot">
      <SkyPlot
        v-slot="{ radius }"
        :label="`Residuals of ${counted(residuals.length, 'observation')} on the sky`"
        :horizon="simulated ? undefined : store.horizon"
      >
        <g
          v-for="residual in residuals"
          :key="`${residual.source} ${residual.timeMs}`"
          :class="residual.outlier ? 'outlier' : residual.source"
          :transform="`translate(${skyPoint(residual.sky, radius)}) rotate(${residual.sky.azimuthDeg})`"
        >
          <title>{{ describe(residual) }}</title>
          <path :d="line(residual)" />
          <circle :r="residual.source === 'sun' ? 4 : 2.5" />
        </g>
      </SkyPlot>
    </div>
    <p class="row key small muted">
      <span><span class="dot sun" /> Sun</span>
      <span><span class="dot pass" /> Pass</span>
      <span><span class="dot outlier" /> Left out</span>
      <span><span class="bar" :style="{ width: `${BAR_PX}px` }" /> {{ plain(scaleDeg) }}° toward the source</span>
    </p>
  </div>
</template>

<style scoped>
.whole {
  height: 100%;
}
.plot {
  position: relative;
  flex: 1;
  min-height: 20rem;
}
.sun {
  color: var(--warning);
}
.pass {
  color: var(--accent);
}
.outlier {
  color: var(--fault);
}
path,
circle {
  fill: currentColor;
  stroke: currentColor;
  stroke-width: 1.5;
}
.outlier circle {
  fill: var(--well);
}
.key {
  justify-content: center;
  gap: 1rem;
}
.dot {
  display: inline-block;
  width: 0.5rem;
  height: 0.5rem;
  border: 1.5px solid;
  border-radius: 50%;
  background: currentColor;
}
.dot.outlier {
  background: none;
}
.bar {
  display: inline-block;
  border-top: 1.5px solid;
  vertical-align: middle;
}
</style>

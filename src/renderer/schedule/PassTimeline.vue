<script setup lang="ts">
// Coming passes and outages on a time axis, one lane for each satellite.
import { computed } from 'vue'
import type { Pass, TimeSpan } from '../../shared/orbit'
import { toNearestSecond } from '../../shared/pass-time'
import { useStationStore } from '../state/station'
import { degrees } from '../text/quantities'
import { utcDay, utcMinute } from '../text/times'
import UiPanel from '../ui/UiPanel.vue'

const props = defineProps<{ passes: Pass[]; hours: number; chosen: Pass }>()
defineEmits<{ choose: [pass: Pass] }>()

const HOUR_MS = 3_600_000
const store = useStationStore()
const minuteMs = computed(() => Math.floor(store.nowMs / 60_000) * 60_000)
const spanMs = computed(() => props.hours * HOUR_MS * 1.03)
const startMs = computed(() => minuteMs.value - spanMs.value * 0.015)
const percentAt = (ms: number): number => Math.min(Math.max((ms - startMs.value) / spanMs.value, 0), 1) * 100
const stretch = ({ fromMs, toMs }: TimeSpan): Record<string, string> => ({
  left: `${percentAt(fromMs)}%`,
  width: `${percentAt(toMs) - percentAt(fromMs)}%`,
})

const ticks = computed(() => {
  const stepMs = (props.hours / 12 > 6 ? 24 : props.hours / 12) * HOUR_MS
  const firstMs = Math.ceil((minuteMs.value + spanMs.value * 0.035) / stepMs) * stepMs
  return Array.from({ length: 12 }, (_, index) => firstMs + index * stepMs)
    .filter((ms) => percentAt(ms) < 97)
    .map((ms) => ({ ms, label: ms % (24 * HOUR_MS) === 0 ? utcDay(ms) : utcMinute(ms) }))
})

const lanes = computed(() =>
  store.scheduled.map(({ name, noradId }) => ({
    name,
    passes: props.passes.filter((pass) => pass.noradId === noradId),
    outages: store.settings.outages
      .filter((outage) => (outage.noradId ?? noradId) === noradId)
      .map(({ from, to }) => ({ fromMs: Date.parse(from), toMs: Date.parse(to) })),
  })),
)
</script>

<template>
  <UiPanel title="Timeline" note="UTC · a taller bar is a higher pass">
    <template #tools>
      <span class="key muted"><i class="bar" /> Predicted</span>
      <span class="key muted"><i class="bar armed" /> Armed</span>
      <span class="key muted"><i class="outage" /> Outage</span>
    </template>
    <div class="lanes" role="img" aria-label="The passes of the table below, on a time axis">
      <span v-for="tick in ticks" :key="tick.ms" class="tick muted figure" :style="{ left: `${percentAt(tick.ms)}%` }">
        <span>{{ tick.label }}</span>
      </span>
      <span class="tick now" :style="{ left: `${percentAt(minuteMs)}%` }"><span>Now</span></span>
      <div v-for="lane in lanes" :key="lane.name" class="lane">
        <span class="name small ellipsis" :title="lane.name">{{ lane.name }}</span>
        <i v-for="(outage, index) in lane.outages" :key="index" class="outage" :style="stretch(outage)" />
        <span
          v-for="pass in lane.passes"
          :key="pass.id"
          class="slot"
          :class="{ chosen: pass.id === chosen.id }"
          :style="stretch({ fromMs: pass.aosMs, toMs: pass.losMs })"
          :title="`${pass.satellite}, ${utcMinute(toNearestSecond(pass.aosMs))} UTC, peak ${degrees(pass.maxElevationDeg)}`"
          @click="$emit('choose', pass)"
        >
          <i
            class="bar"
            :class="{ armed: store.armedAs(pass) }"
            :style="{ height: `${20 + (pass.maxElevationDeg / 90) * 80}%` }"
          />
        </span>
      </div>
    </div>
  </UiPanel>
</template>

<style scoped>
.lanes {
  position: absolute;
  inset: 0 var(--pad) 1.5rem 6rem;
  display: grid;
}
.lane {
  position: relative;
  border-bottom: 1px solid var(--line-strong);
}
.name {
  position: absolute;
  bottom: 0.125rem;
  left: -5.25rem;
  width: 5rem;
}
.tick {
  position: absolute;
  height: 100%;
  border-left: 1px solid var(--line);
  font-size: var(--text-xs);
  white-space: nowrap;
}
.tick span {
  position: absolute;
  top: calc(100% + 0.1875rem);
  translate: -50%;
}
.now {
  border-color: var(--text);
  font-weight: 600;
}
.slot {
  position: absolute;
  inset-block: 0.1875rem 0;
  display: grid;
  align-items: end;
  min-width: 0.375rem;
  border-radius: 2px;
  cursor: pointer;
}
.slot:hover,
.chosen {
  outline: 1.5px solid var(--text);
  outline-offset: 1.5px;
}
.bar {
  border: 1px solid var(--predicted);
  border-radius: 2px 2px 0 0;
  background: color-mix(in srgb, var(--predicted) 25%, transparent);
}
.armed {
  border-color: var(--accent);
  background: var(--accent);
}
.outage {
  background: repeating-linear-gradient(
    135deg,
    color-mix(in srgb, var(--fault) 55%, transparent) 0 1px,
    transparent 1px 5px
  );
}
.lane .outage {
  position: absolute;
  height: 100%;
}
.key i {
  display: inline-block;
  width: 0.625rem;
  height: 0.625rem;
  margin-left: 0.25rem;
}
</style>

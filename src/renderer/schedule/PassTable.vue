<script setup lang="ts">
// The table of coming passes, with their warnings and a button to arm each.
import { AlarmClock, ArrowDown, ArrowUp, Moon, Sun } from '@lucide/vue'
import type { Pass } from '../../shared/orbit'
import { toNearestSecond } from '../../shared/pass-time'
import { toggleArmed } from '../shell/commands'
import { useStationStore } from '../state/station'
import { degrees } from '../text/quantities'
import { duration, localTime, utcDay, utcTime } from '../text/times'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import { type PassWarning, passWarningsOf } from './pass-warnings'

defineProps<{ passes: Pass[]; chosen: Pass }>()
defineEmits<{ choose: [pass: Pass] }>()
const store = useStationStore()

/** Elements that are old already get one warning above the table, and not one in every row. */
function rowWarnings(pass: Pass): PassWarning[] {
  const isOldNow = store.state?.orbits.satellites.some(({ noradId, basis }) => noradId === pass.noradId && basis?.stale)
  return passWarningsOf(isOldNow ? { ...pass, basis: { ...pass.basis, stale: false } } : pass)
}
</script>

<template>
  <table class="ruled choosable small">
    <thead>
      <tr>
        <th scope="col">Satellite</th>
        <th scope="col">Rise (UTC)</th>
        <th scope="col" class="number">Rises in</th>
        <th scope="col" class="number">Length</th>
        <th scope="col" class="number">Peak</th>
        <th scope="col">Heading, light</th>
        <th scope="col" class="notes">Notes</th>
        <th scope="col"><span class="unseen">Arm</span></th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="pass in passes"
        :key="pass.id"
        :class="{ chosen: pass.id === chosen.id }"
        @click="$emit('choose', pass)"
      >
        <th scope="row">
          <button type="button" class="name ellipsis" :title="pass.satellite" :aria-pressed="pass.id === chosen.id">
            {{ pass.satellite }}
          </button>
        </th>
        <td class="figure" :title="localTime(toNearestSecond(pass.aosMs))">
          <span class="muted">{{ utcDay(toNearestSecond(pass.aosMs)) }}</span>
          {{ utcTime(toNearestSecond(pass.aosMs)) }}
        </td>
        <td class="number">
          {{ pass.aosMs > store.nowMs ? duration((pass.aosMs - store.nowMs) / 1000) : 'In the sky' }}
        </td>
        <td class="number">{{ duration((toNearestSecond(pass.losMs) - toNearestSecond(pass.aosMs)) / 1000) }}</td>
        <td class="number">{{ degrees(pass.maxElevationDeg) }}</td>
        <td>
          <span class="row kind muted">
            <component :is="pass.direction === 'northbound' ? ArrowUp : ArrowDown" />
            <span>{{ pass.direction === 'northbound' ? 'North' : 'South' }}</span>
            <component :is="pass.daylight ? Sun : Moon" />{{ pass.daylight ? 'Day' : 'Night' }}
          </span>
        </td>
        <td class="notes">
          <span class="row wrap marks">
            <UiBadge
              v-for="warning in rowWarnings(pass)"
              :key="warning.label"
              :tone="warning.tone"
              :title="warning.sentence"
              >{{ warning.label }}</UiBadge
            >
          </span>
        </td>
        <td>
          <UiButton
            class="arm"
            small
            :icon="AlarmClock"
            :pressed="Boolean(store.armedAs(pass))"
            @click="toggleArmed(pass)"
          >
            {{ store.armedAs(pass) ? 'Armed' : 'Arm' }}
          </UiButton>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  --cell: 0.3125rem 0.4375rem;
}
.chosen {
  background: var(--raised);
}
.chosen th {
  box-shadow: inset 3px 0 0 var(--accent);
}
.kind,
.marks {
  gap: 0.1875rem;
}
.kind span {
  width: 2.375rem;
}
.name {
  display: block;
  max-width: 4.5rem;
}
.notes {
  width: 100%;
}
.arm {
  width: 4.75rem;
}
</style>

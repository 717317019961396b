<script setup lang="ts">
// The Schedule view: coming passes as a timeline and a table, with a preview of the chosen one.
import { CalendarOff, CalendarSearch, Download, FileUp, MapPin } from '@lucide/vue'
import { computed, ref } from 'vue'
import { isSamePass, type Pass, type ScheduleFormat } from '../../shared/orbit'
import { loneSetting } from '../settings/setting'
import SwitchField from '../settings/SwitchField.vue'
import { saveDownload } from '../shell/files'
import { chooseOrbitFiles } from '../shell/orbit-import'
import { station } from '../state/connection'
import { go, linkTo, place } from '../state/navigation'
import { useQuery } from '../state/query'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import { counted } from '../text/quantities'
import EmptyState from '../ui/EmptyState.vue'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'
import UiSegments from '../ui/UiSegments.vue'
import OutageDialog from './OutageDialog.vue'
import PassPreview from './PassPreview.vue'
import PassTable from './PassTable.vue'
import PassTimeline from './PassTimeline.vue'

const SPANS = [
  { value: 24, label: '24 hours' },
  { value: 72, label: '3 days' },
  { value: 168, label: '7 days' },
]
const REFRESH_MS = 600_000

const store = useStationStore()
const hours = ref(24)
const showsOutages = ref(false)
const query = computed(() => ({ hours: hours.value, withRetired: store.showsRetired }))
const { answer, problem, loading } = useQuery(
  () => [
    hours.value,
    store.showsRetired,
    store.state?.revisions.schedule,
    store.state?.nextPass?.id,
    Math.floor(store.nowMs / REFRESH_MS),
  ],
  () => (store.settings.location && store.hasOrbits ? station().listPasses(query.value) : null),
)
const passes = computed(() => answer.value ?? [])
const stale = computed(
  () =>
    store.state?.orbits.satellites.filter(({ basis, retired }) => basis?.stale && (store.showsRetired || !retired)) ??
    [],
)

// New elements give a pass a new id, and the choice follows it.
const chosen = computed<Pass | undefined>((before) => {
  const named = passes.value.find((pass) => pass.id === place.value.item)
  return named ?? passes.value.find((pass) => place.value.item && before && isSamePass(pass, before)) ?? passes.value[0]
})

function exportAs(format: ScheduleFormat): Promise<void> {
  return attempt(async () => saveDownload(await station().exportSchedule(format, query.value)))
}
</script>

<template>
  <div class="schedule">
    <div class="toolbar row">
      <UiSegments v-model="hours" label="Time ahead" :options="SPANS" />
      <SwitchField label="Retired spacecraft" :setting="loneSetting('showRetired')" />
      <a v-if="stale.length > 0" :href="linkTo('station', 'orbits')">
        <UiBadge tone="warning">Old orbit data for {{ stale.map(({ satellite }) => satellite).join(', ') }}</UiBadge>
      </a>
      <span class="grow" />
      <UiButton :icon="FileUp" @click="chooseOrbitFiles">Import orbit files</UiButton>
      <UiButton :icon="CalendarOff" @click="showsOutages = true">
        Outages{{ store.settings.outages.length > 0 ? ` (${store.settings.outages.length})` : '' }}
      </UiButton>
      <UiButton :icon="Download" :disabled="!chosen" @click="exportAs('csv')">CSV</UiButton>
      <UiButton :icon="Download" :disabled="!chosen" @click="exportAs('ics')">iCalendar</UiButton>
    </div>
    <template v-if="chosen">
      <PassTimeline
        class="timeline"
        :passes="passes"
        :hours="hours"
        :chosen="chosen"
        @choose="go('schedule', $event.id)"
      />
      <UiPanel title="Coming passes" :note="`${counted(passes.length, 'pass', 'passes')} over the mask`" scrolls>
        <PassTable :passes="passes" :chosen="chosen" @choose="go('schedule', $event.id)" />
      </UiPanel>
      <PassPreview :pass="chosen" />
    </template>
    <UiPanel v-else class="whole" title="Coming passes">
      <EmptyState v-if="!store.settings.location" :icon="MapPin" title="Where is the dish?">
        Passes are predicted from the station's location and from orbit files.
        <template #actions><UiButton kind="primary" @click="go('station')">Set the location</UiButton></template>
      </EmptyState>
      <EmptyState v-else-if="!store.hasOrbits" :icon="FileUp" title="No orbit data yet">
        Import an ephemeris from the Field Terminal Support portal, or a TLE or OMM file. You can drop it on this
        window.
        <template #actions><UiButton kind="primary" @click="chooseOrbitFiles">Choose files</UiButton></template>
      </EmptyState>
      <EmptyState v-else-if="loading">Predicting…</EmptyState>
      <EmptyState v-else :icon="CalendarSearch" title="No passes in this time">
        {{
          problem ??
          'None rises over the mask, or the orbit data does not reach so far. Look further ahead, or import newer files.'
        }}
      </EmptyState>
    </UiPanel>
    <OutageDialog v-if="showsOutages" @close="showsOutages = false" />
  </div>
</template>

<style scoped>
.schedule {
  display: grid;
  grid-template: auto auto minmax(0, 1fr) / minmax(0, 1.2fr) minmax(0, 1fr);
  gap: var(--gap);
}
.toolbar,
.timeline {
  grid-column: 1 / -1;
}
.timeline {
  height: calc(4rem + 1.5rem * clamp(3, v-bind('store.scheduled.length'), 6));
}
.whole {
  grid-area: 2 / 1 / -1 / -1;
}
</style>

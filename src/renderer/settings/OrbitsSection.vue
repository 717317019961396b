<script setup lang="ts">
// The orbit settings: importing files, the watched folder, downloads, and the stored sets.
import { Download, FileUp, Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import { CELESTRAK_URL } from '../../shared/orbit'
import { chooseOrbitFiles } from '../shell/orbit-import'
import { station } from '../state/connection'
import { useTask } from '../state/query'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import { counted } from '../text/quantities'
import { utcStamp } from '../text/times'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import NumberField from './NumberField.vue'
import OrbitAges from './OrbitAges.vue'
import { setting } from './setting'
import SettingsGroup from './SettingsGroup.vue'
import SwitchField from './SwitchField.vue'
import TextField from './TextField.vue'

const store = useStationStore()
const orbits = computed(() => store.state?.orbits)
const downloading = useTask()
const downloadProblem = computed(() => downloading.problem.value ?? orbits.value?.download.problem)
const downloadTimes = computed(() => {
  const { lastSuccessMs, nextAttemptMs, notBeforeMs, halted } = orbits.value?.download ?? {}
  return [
    lastSuccessMs && `Last fetched ${utcStamp(lastSuccessMs)}.`,
    nextAttemptMs && `Next try ${utcStamp(nextAttemptMs)}.`,
    halted && 'No more is asked until you press this.',
    notBeforeMs && `The server may be asked again after ${utcStamp(notBeforeMs)}.`,
  ]
    .filter(Boolean)
    .join(' ')
})
</script>

<template>
  <SettingsGroup
    v-if="orbits"
    title="Orbit data"
    about="An OEM ephemeris from the Field Terminal Support portal is best. TLE, OMM, STK, gpredict and SatNOGS files serve too. Drop them on this window, or import them."
  >
    <OrbitAges class="across" :satellites="orbits.satellites" />
    <UiNotice v-for="problem in orbits.problems" :key="problem" class="across" tone="warning">{{ problem }}</UiNotice>
    <p class="across"><UiButton :icon="FileUp" @click="chooseOrbitFiles">Import orbit files</UiButton></p>
  </SettingsGroup>
  <SettingsGroup
    title="Orbit sources"
    about="New files can arrive by themselves. A bad download never replaces good elements."
  >
    <TextField
      class="across"
      label="Watched folder"
      empty="None"
      hint="Orbit files saved here are imported."
      is-folder
      :setting="setting('orbitSources', 'watchFolder')"
    />
    <SwitchField
      class="across"
      label="Download elements"
      hint="The station's only use of the internet."
      :setting="setting('orbitSources', 'download')"
    />
    <TextField class="double" label="Address" :setting="setting('orbitSources', 'url')" />
    <NumberField label="Every" unit="hours" :setting="setting('orbitSources', 'everyHours')" />
    <p class="across row">
      <UiButton
        :icon="Download"
        :disabled="!store.settings.orbitSources.download || downloading.busy.value || !!orbits?.download.notBeforeMs"
        @click="downloading.run(() => station().downloadOrbits())"
      >
        Download now
      </UiButton>
      <UiButton
        v-if="store.settings.orbitSources.url !== CELESTRAK_URL"
        @click="attempt(() => setting('orbitSources', 'url').save(CELESTRAK_URL))"
        >Use CelesTrak</UiButton
      >
      <span class="muted small">{{ downloadTimes }}</span>
    </p>
    <UiNotice v-if="downloadProblem" class="across" tone="warning">{{ downloadProblem }}</UiNotice>
  </SettingsGroup>
  <SettingsGroup
    v-if="orbits?.entryCount"
    title="Stored sets"
    :about="`${counted(orbits.entryCount, 'set')}, the newest first. Old sets serve old recordings.`"
  >
    <table class="across ruled small">
      <thead>
        <tr>
          <th v-for="title in ['Satellite', 'Kind', 'Epoch', 'From']" :key="title" scope="col">{{ title }}</th>
          <th scope="col"><span class="unseen">Remove</span></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="entry in orbits.entries" :key="entry.id">
          <th scope="row">{{ entry.satellite }}</th>
          <td>{{ entry.kind === 'ephemeris' ? 'Ephemeris' : 'Elements' }}</td>
          <td class="figure">{{ utcStamp(entry.epochMs) }}</td>
          <td class="source ellipsis" :title="entry.source">{{ entry.source }}</td>
          <td>
            <UiButton
              small
              kind="quiet"
              :icon="Trash2"
              label="Remove this set"
              @click="attempt(() => station().removeOrbitSet(entry.id))"
            />
          </td>
        </tr>
      </tbody>
    </table>
  </SettingsGroup>
</template>

<style scoped>
table {
  --cell: 0.125rem 0.5rem;
}
.source {
  width: 100%;
  max-width: 0;
}
</style>

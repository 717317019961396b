<script setup lang="ts">
// The settings of the archive and recordings folders, and the console's theme.
import { computed } from 'vue'
import { diskHealth } from '../shell/health'
import { desktop } from '../state/connection'
import { useStationStore } from '../state/station'
import FactList from '../ui/FactList.vue'
import { themeChoice } from '../ui/theme'
import UiNotice from '../ui/UiNotice.vue'
import UiSegments from '../ui/UiSegments.vue'
import { setting } from './setting'
import SettingsGroup from './SettingsGroup.vue'
import TextField from './TextField.vue'

const THEMES = [
  { value: 'system', label: 'As the system' },
  { value: 'dark', label: 'Dark' },
  { value: 'light', label: 'Light' },
] as const

const store = useStationStore()
const disk = computed(() => store.state && diskHealth(store.state.disk))
const about = desktop
  ? 'Passes already received stay where they are.'
  : 'From a browser they can be moved only within the folders that the station already has.'
</script>

<template>
  <template v-if="store.state && disk">
    <SettingsGroup title="Folders" :about="about">
      <TextField
        class="across"
        label="Archive"
        :empty="store.state.folders.archive"
        hint="Each pass gets a folder here."
        is-folder
        :setting="setting('folders', 'archive')"
      />
      <TextField
        class="across"
        label="Recordings"
        :empty="store.state.folders.recordings"
        hint="Where Replay looks for files."
        is-folder
        :setting="setting('folders', 'recordings')"
      />
      <UiNotice class="across" :tone="disk.tone">The archive's disk: {{ disk.text }}. {{ disk.detail }}</UiNotice>
    </SettingsGroup>
    <SettingsGroup title="Console" about="The light theme is easier to read outdoors.">
      <UiSegments v-model="themeChoice" class="across" label="Theme" :options="THEMES" />
      <FactList
        class="across"
        :facts="[
          { label: 'Version', value: store.state.version },
          { label: 'Station folder', value: store.state.folders.station },
        ]"
      />
    </SettingsGroup>
  </template>
</template>

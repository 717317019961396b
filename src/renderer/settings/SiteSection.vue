<script setup lang="ts">
// The settings of the station's location, name and horizon mask.
import { FileUp, Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import { formatPlace } from '../../shared/coordinates'
import SkyPlot from '../plots/SkyPlot.vue'
import { pickFiles, uploadOf } from '../shell/files'
import { station } from '../state/connection'
import { useTask } from '../state/query'
import { useStationStore } from '../state/station'
import { counted } from '../text/quantities'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import LocationFields from './LocationFields.vue'
import NumberField from './NumberField.vue'
import { loneSetting, setting } from './setting'
import SettingsGroup from './SettingsGroup.vue'
import TextField from './TextField.vue'

const store = useStationStore()
const { problem, run } = useTask()
const points = computed(() => store.settings.mask.horizon.length)

async function importHorizon(): Promise<void> {
  const [file] = await pickFiles(false)
  if (file) await setting('mask', 'horizon').save(await station().readHorizonFile(await uploadOf(file)))
}
</script>

<template>
  <SettingsGroup
    title="Location"
    about="Where the dish stands. Passes, pointing and Doppler are all predicted from it."
  >
    <LocationFields />
    <UiNotice v-if="store.settings.location" class="across" tone="good"
      >The station is at {{ formatPlace(store.settings.location) }}.</UiNotice
    >
    <UiNotice v-else class="across" tone="info"
      >No pass is predicted until both latitude and longitude are given.</UiNotice
    >
    <TextField
      class="across"
      label="Station name"
      hint="Heads the reports that you hand in."
      :setting="loneSetting('stationName')"
    />
  </SettingsGroup>
  <SettingsGroup
    title="Mask"
    about="A pass counts from when the satellite clears the mask. Add a horizon profile if trees or buildings are in the way."
  >
    <div class="stack double">
      <NumberField label="Lowest elevation" unit="°" :setting="setting('mask', 'minElevationDeg')" />
      <div>
        <p>Horizon profile: {{ points > 0 ? counted(points, 'point') : 'none' }}</p>
        <p class="muted small">A table of azimuth and elevation in degrees, or a mask from PVGIS or STK.</p>
      </div>
      <p class="row">
        <UiButton :icon="FileUp" @click="run(importHorizon)">Import a profile</UiButton>
        <UiButton v-if="points > 0" :icon="Trash2" @click="run(() => setting('mask', 'horizon').save([]))"
          >Remove it</UiButton
        >
      </p>
      <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
    </div>
    <div class="plot"><SkyPlot label="The sky, with the part under the mask shaded" :horizon="store.horizon" /></div>
  </SettingsGroup>
</template>

<style scoped>
.plot {
  position: relative;
  height: 12rem;
}
</style>

<script setup lang="ts">
// The choice of the large products that a pass is to have.
import { APPROXIMATE_NOTICE } from '../../shared/imagery'
import UiNotice from '../ui/UiNotice.vue'
import { setting } from './setting'
import SettingsGroup from './SettingsGroup.vue'
import SwitchField from './SwitchField.vue'
</script>

<template>
  <SettingsGroup
    title="VIIRS in physical units"
    about="These files are written when a pass has ended. The viewer shows the values without them."
  >
    <SwitchField
      class="across"
      label="Sensor Data Records"
      hint="Kelvin and reflectance of 21 bands with geolocation, for satpy and Polar2Grid. About 4 GB a pass."
      :setting="setting('products', 'sdr')"
    />
    <SwitchField
      class="across"
      label="Float GeoTIFFs"
      hint="Maps of M12 and M15 in kelvin, and of M05 and M07 in reflectance. About 150 MB a pass."
      :setting="setting('products', 'floatMaps')"
    />
    <UiNotice class="across" tone="info">{{ APPROXIMATE_NOTICE }}</UiNotice>
  </SettingsGroup>
  <SettingsGroup title="CrIS" about="Its pictures and their temperatures are made in any case.">
    <SwitchField
      class="across"
      label="Spectra"
      hint="Radiance in 2,211 channels for each spot, which the viewer plots. About 215 MB a pass."
      :setting="setting('products', 'crisSpectra')"
    />
  </SettingsGroup>
</template>

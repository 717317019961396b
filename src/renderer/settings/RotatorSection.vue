<script setup lang="ts">
// The rotator settings: rotctld's address, pointing model, peaking, slew rate, parking, limits and the sparing of relays.
import { useStationStore } from '../state/station'
import NumberField from './NumberField.vue'
import RotatorControls from './RotatorControls.vue'
import { setting } from './setting'
import SettingsGroup from './SettingsGroup.vue'
import SwitchField from './SwitchField.vue'
import TextField from './TextField.vue'

const store = useStationStore()
const LIMITS = [
  { name: 'minAzimuthDeg', label: 'Lowest azimuth' },
  { name: 'maxAzimuthDeg', label: 'Highest azimuth' },
  { name: 'minElevationDeg', label: 'Lowest elevation' },
  { name: 'maxElevationDeg', label: 'Highest elevation' },
] as const
</script>

<template>
  <SettingsGroup
    title="Rotator"
    about="The dish is steered through Hamlib's rotctld, which you start yourself, or a controller that speaks like it."
  >
    <SwitchField class="across" label="Use a rotator" :setting="setting('rotator', 'enabled')" />
    <TextField class="double" label="Host" :setting="setting('rotator', 'host')" />
    <NumberField label="Port" :setting="setting('rotator', 'port')" />
  </SettingsGroup>
  <SettingsGroup
    v-if="store.settings.rotator.enabled && store.state"
    title="Move by hand"
    about="A move, a stop or parking interrupts the tracking of a pass until you go back to it."
  >
    <RotatorControls :state="store.state.rotator" />
  </SettingsGroup>
  <SettingsGroup
    title="Tracking"
    about="Offsets are added to every command. The track is planned ahead for the speed that you give."
  >
    <NumberField label="Azimuth offset" unit="°" :setting="setting('rotator', 'azimuthOffsetDeg')" />
    <NumberField label="Elevation offset" unit="°" :setting="setting('rotator', 'elevationOffsetDeg')" />
    <NumberField label="Speed" unit="°/s" hint="Of the slower axis" :setting="setting('rotator', 'slewDegPerS')" />
    <SwitchField
      class="across"
      label="Peak on the signal"
      hint="Searches when the signal is overdue, and then circles its peak in small steps. The motors work harder."
      :setting="setting('rotator', 'peaking')"
    />
    <SwitchField
      class="across"
      label="Flip over the zenith"
      hint="Uses elevations past 90°, where the rotator has them, to avoid unwinding in mid-pass."
      :setting="setting('rotator', 'allowFlip')"
    />
    <SwitchField class="across" label="Park after each pass" :setting="setting('rotator', 'parkAfterPass')" />
    <NumberField label="Parking azimuth" unit="°" :setting="setting('rotator', 'parkAzimuthDeg')" />
    <NumberField label="Parking elevation" unit="°" :setting="setting('rotator', 'parkElevationDeg')" />
  </SettingsGroup>
  <SettingsGroup
    title="Pointing model"
    about="With the two offsets, these describe a mount that is not true. Commissioning measures them all."
  >
    <NumberField label="Tilt to the north" unit="°" :setting="setting('rotator', 'tiltNorthDeg')" />
    <NumberField label="Tilt to the east" unit="°" :setting="setting('rotator', 'tiltEastDeg')" />
    <NumberField label="Squint to the right" unit="°" :setting="setting('rotator', 'squintDeg')" />
    <SwitchField
      class="across"
      label="Allow for refraction"
      hint="The air lifts a satellite at 5° by 0.16°."
      :setting="setting('rotator', 'refraction')"
    />
  </SettingsGroup>
  <SettingsGroup
    title="Limits"
    about="Where the axes end, in the controller's own angles. What rotctld reports is only its guess for the model."
  >
    <NumberField
      v-for="{ name, label } in LIMITS"
      :key="name"
      :class="{ 'new-row': name.startsWith('min') }"
      :label="label"
      unit="°"
      empty="Automatic"
      :setting="setting('rotator', name)"
    />
  </SettingsGroup>
  <SettingsGroup
    title="Sparing the relays"
    about="Fewer moves wear the controller less, but leave the dish further off the satellite between them."
  >
    <NumberField
      label="Least step"
      unit="°"
      hint="Keep it under half the beam"
      :setting="setting('rotator', 'minStepDeg')"
    />
    <NumberField
      label="Least interval"
      unit="s"
      hint="Between two moves"
      :setting="setting('rotator', 'minIntervalS')"
    />
  </SettingsGroup>
</template>

<style scoped>
.new-row {
  grid-column-start: 1;
}
</style>

<script setup lang="ts">
// The settings of the dish (size, G/T) and of the down-converter.
import { computed } from 'vue'
import { gOverTOf } from '../../shared/dish'
import { DOWNLINK_HZ } from '../../shared/links'
import { tuningOf } from '../../shared/tuning'
import { useStationStore } from '../state/station'
import { fixed, plain } from '../text/quantities'
import UiNotice from '../ui/UiNotice.vue'
import ChoiceField from './ChoiceField.vue'
import NumberField from './NumberField.vue'
import { setting } from './setting'
import SettingsGroup from './SettingsGroup.vue'

const SKIES = [
  { value: 'clear', label: 'Clear sky' },
  { value: 'worst-case', label: "NASA's worst case" },
] as const

const store = useStationStore()
const estimate = computed(() => fixed(gOverTOf({ ...store.settings.dish, gOverTDbK: null }), 1))
const tuning = computed(() => tuningOf(store.settings.converter))
</script>

<template>
  <SettingsGroup
    title="Dish"
    about="These give the predicted Es/N0, which a pass is judged against. They do not change reception."
  >
    <NumberField label="Diameter" unit="m" :setting="setting('dish', 'diameterM')" />
    <NumberField label="Efficiency" unit="%" :scale="0.01" :setting="setting('dish', 'efficiency')" />
    <NumberField
      label="Noise temperature"
      unit="K"
      hint="Antenna and converter, at 5°"
      :setting="setting('dish', 'noiseTemperatureK')"
    />
    <NumberField
      label="G/T"
      unit="dB/K"
      :empty="`${estimate}, estimated`"
      hint="At 5°. Commissioning measures it."
      :setting="setting('dish', 'gOverTDbK')"
    />
    <ChoiceField label="Weather to predict for" :options="SKIES" :setting="setting('dish', 'sky')" />
  </SettingsGroup>
  <SettingsGroup
    title="Converter"
    :about="`It brings ${DOWNLINK_HZ / 1e6} MHz down to where the radio can tune. Its oscillator may lie below or above.`"
  >
    <NumberField
      label="Oscillator"
      unit="MHz"
      :scale="1e6"
      empty="No converter"
      :setting="setting('converter', 'oscillatorHz')"
    />
    <UiNotice class="across" tone="info">
      The radio is tuned to {{ plain(tuning.tunedHz / 1e6) }} MHz.
      <template v-if="tuning.inverted">The converter mirrors the spectrum, which the receiver undoes.</template>
      <template v-else-if="store.settings.converter.oscillatorHz === null"
        >Most radios need a converter to get there.</template
      >
    </UiNotice>
  </SettingsGroup>
</template>

<script setup lang="ts">
// The radio settings: source, sample rate, filter, antenna, gains, bias tee and recording.
import { computed } from 'vue'
import { describeNeed, hasPenalty, rateNeed } from '../../shared/pass-margin'
import { STREAM_FORMATS } from '../../shared/radio'
import { deviceFor } from '../../shared/radio-choice'
import { isRadioKind } from '../../shared/radio-kinds'
import { parseSourceAddress, SOURCE_FORMS } from '../../shared/source-address'
import { stationSampleRateHz } from '../../shared/tuning'
import GainSliders from '../pass/GainSliders.vue'
import { station } from '../state/connection'
import { useQuery } from '../state/query'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import UiNotice from '../ui/UiNotice.vue'
import ChoiceField from './ChoiceField.vue'
import DeviceList from './DeviceList.vue'
import NumberField from './NumberField.vue'
import RadioTest from './RadioTest.vue'
import { loneSetting, setting } from './setting'
import SettingsGroup from './SettingsGroup.vue'
import SwitchField from './SwitchField.vue'
import TextField from './TextField.vue'

const FORMATS = STREAM_FORMATS.map((value) => ({ value, label: value }))

const store = useStationStore()
const radio = computed(() => store.settings.radio)
const kind = computed(() => parseSourceAddress(radio.value.source)?.kind)
const isRadio = computed(() => isRadioKind(kind.value))
const isStream = computed(() => !isRadio.value && kind.value !== 'demo')
const {
  answer: list,
  problem,
  loading,
  refresh,
} = useQuery(
  () => [store.state?.revisions.devices],
  () => station().listDevices(),
)
const device = computed(() => (list.value && deviceFor(radio.value.source, list.value)) ?? undefined)
const antennas = computed(() => [
  { value: null, label: "The radio's choice" },
  ...(device.value?.antennas ?? []).map((value) => ({ value, label: value })),
])
/** The satellites that the sample rate rules out, or costs Es/N0. */
const needs = computed(() =>
  store.scheduled.flatMap(({ name, link }) => {
    const sampleRateHz = stationSampleRateHz(radio.value, link, device.value?.maxSampleRateHz ?? null)
    const need = sampleRateHz === null ? null : rateNeed(link, sampleRateHz)
    if (!need || (need.works && !hasPenalty(need))) return []
    return { works: need.works, text: `${describeNeed(name, need)}${need.works ? ' than at a wide rate' : ''}.` }
  }),
)
</script>

<template>
  <SettingsGroup
    title="Radios found"
    about="A HackRF is driven directly. bladeRF, LimeSDR and USRP need SoapySDR and their own module installed."
  >
    <UiNotice v-if="problem" class="across" tone="fault">{{ problem }}</UiNotice>
    <DeviceList class="across" :list="list" :in-use="device" :looking="loading" @refresh="refresh" />
  </SettingsGroup>
  <SettingsGroup
    title="Radio"
    about="Where live samples come from. A change counts from the next start; gains act at once."
  >
    <TextField class="across" label="Source" :hint="`One of ${SOURCE_FORMS}.`" :setting="setting('radio', 'source')" />
    <NumberField
      label="Sample rate"
      unit="Msps"
      :scale="1e6"
      :empty="isStream ? 'Needed for samples' : 'As the satellite needs'"
      :setting="setting('radio', 'sampleRateHz')"
    />
    <ChoiceField v-if="isStream" label="Stream format" :options="FORMATS" :setting="setting('radio', 'format')" />
    <template v-if="isRadio">
      <NumberField
        label="Analogue filter"
        unit="MHz"
        :scale="1e6"
        empty="Automatic"
        :setting="setting('radio', 'filterHz')"
      />
      <ChoiceField
        v-if="antennas.length > 1"
        label="Antenna port"
        :options="antennas"
        :setting="setting('radio', 'antenna')"
      />
    </template>
    <UiNotice v-if="needs.length > 0" class="across" :tone="needs.every(({ works }) => works) ? 'info' : 'warning'">{{
      needs.map(({ text }) => text).join(' ')
    }}</UiNotice>
    <div v-if="device?.gainStages.length" class="across stack" role="group" aria-label="Gain">
      <GainSliders
        :stages="device.gainStages"
        :gains="{ ...device.defaultGains, ...radio.gains }"
        @change="(gains) => attempt(() => station().setGains(gains))"
      />
    </div>
    <SwitchField
      v-if="isRadio"
      class="across"
      label="Bias tee"
      hint="Puts power on the antenna port. Leave it off unless your converter is made for it."
      :setting="setting('radio', 'biasTee')"
    />
    <SwitchField
      class="across"
      label="Record the samples of live passes"
      hint="For replay. At 20 Msps and 8 bits that takes 2.4 GB a minute."
      :setting="loneSetting('record')"
    />
  </SettingsGroup>
  <RadioTest v-if="isRadio" />
</template>

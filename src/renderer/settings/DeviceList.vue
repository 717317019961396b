<script setup lang="ts">
// The radios that were found and the state of their drivers, with a button to use each radio.
import { RefreshCw } from '@lucide/vue'
import { LINKS } from '../../shared/links'
import type { DeviceList, RadioDevice } from '../../shared/radio'
import { RADIO_KINDS } from '../../shared/radio-kinds'
import { attempt } from '../state/toasts'
import SeverityIcon from '../ui/SeverityIcon.vue'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import { setting } from './setting'

defineProps<{ list: DeviceList | null; inUse?: RadioDevice; looking: boolean }>()
defineEmits<{ refresh: [] }>()

const reach = ({ links }: RadioDevice): string =>
  links.length > 0
    ? `Fast enough for ${links.map((id) => LINKS[id].label).join(', and for ')}.`
    : 'Too slow for this broadcast.'
</script>

<template>
  <div class="stack">
    <ul>
      <li v-for="device in list?.devices" :key="device.source" class="row">
        <SeverityIcon :tone="device.problem ? 'warning' : 'good'" />
        <p class="grow">
          {{ device.label }}<br /><span class="muted small">{{ device.problem ?? reach(device) }}</span>
        </p>
        <UiBadge v-if="device === inUse" tone="good">Chosen</UiBadge>
        <UiButton v-else small @click="attempt(() => setting('radio', 'source').save(device.source))"
          >Use this radio</UiButton
        >
      </li>
      <li v-for="driver in list?.drivers" :key="driver.name" class="row small">
        <SeverityIcon :tone="driver.available ? 'info' : 'idle'" />
        <p class="grow">
          {{ RADIO_KINDS[driver.name].driverLabel }}: <span class="muted">{{ driver.detail }}</span>
        </p>
      </li>
    </ul>
    <p class="row">
      <UiButton :icon="RefreshCw" :disabled="looking" @click="$emit('refresh')">{{
        looking ? 'Looking…' : 'Look again'
      }}</UiButton>
      <span v-if="list?.devices.length === 0">No radio is plugged in.</span>
    </p>
  </div>
</template>

<style scoped>
li {
  padding: 0.25rem 0;
  overflow-wrap: anywhere;
}
</style>

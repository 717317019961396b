<script setup lang="ts">
// The radio test: a button for each link, and the verdict.
import { Gauge } from '@lucide/vue'
import { shallowRef, watch } from 'vue'
import { LINK_IDS, LINKS, type LinkId } from '../../shared/links'
import { RADIO_TEST_SECONDS, type RadioTestResult } from '../../shared/radio-test'
import { station } from '../state/connection'
import { useStationStore } from '../state/station'
import { messageOf } from '../state/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import SettingsGroup from './SettingsGroup.vue'

type TestState =
  { name: 'idle' | 'running' } | { name: 'done'; result: RadioTestResult } | { name: 'failed'; problem: string }

const store = useStationStore()
const test = shallowRef<TestState>({ name: 'idle' })

async function run(link: LinkId): Promise<void> {
  test.value = { name: 'running' }
  try {
    test.value = { name: 'done', result: await station().testRadio(link) }
  } catch (error) {
    test.value = { name: 'failed', problem: messageOf(error) }
  }
}

// A verdict holds only for the radio and rate that were tested.
watch([() => store.settings.radio.source, () => store.settings.radio.sampleRateHz], () => {
  if (test.value.name !== 'running') test.value = { name: 'idle' }
})
</script>

<template>
  <SettingsGroup
    title="Radio test"
    about="Tells whether this computer, port and cable hold the sample rate while decoding. It needs no satellite."
  >
    <div class="across stack">
      <p class="row">
        <UiButton v-for="id in LINK_IDS" :key="id" :icon="Gauge" :disabled="test.name === 'running'" @click="run(id)"
          >Test for {{ LINKS[id].label }}</UiButton
        >
      </p>
      <div role="status">
        <UiNotice v-if="test.name === 'running'" tone="info">Streaming for {{ RADIO_TEST_SECONDS }} s…</UiNotice>
        <UiNotice v-else-if="test.name === 'done'" :tone="test.result.holds ? 'good' : 'warning'">{{
          test.result.summary
        }}</UiNotice>
        <UiNotice v-else-if="test.name === 'failed'" tone="fault">{{ test.problem }}</UiNotice>
      </div>
    </div>
  </SettingsGroup>
</template>

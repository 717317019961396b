<script setup lang="ts">
// The dialog that starts a replay, with optional format, sample rate and link.
import { Play } from '@lucide/vue'
import { computed, ref } from 'vue'
import { INPUT_FORMATS, type InputFormat } from '../../shared/formats'
import { LINK_IDS, type LinkId, LINKS } from '../../shared/links'
import type { ReplaySpeed } from '../../shared/run'
import { station } from '../state/connection'
import { go } from '../state/navigation'
import { useTask } from '../state/query'
import { readNumber } from '../text/parse-input'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSegments from '../ui/UiSegments.vue'
import RecordingBrowser from './RecordingBrowser.vue'
import { SPEEDS } from './replay-speeds'

/** With no path, the recording is picked from the station's folders. */
const props = defineProps<{ path: string | null }>()
const emit = defineEmits<{ close: [] }>()

const chosen = ref(props.path)
const speed = ref<ReplaySpeed>('flat-out')
const format = ref<InputFormat | ''>('')
const link = ref<LinkId | ''>('')
const rateText = ref('')
const rate = computed(() => {
  if (rateText.value.trim() === '') return null
  const reading = readNumber(rateText.value)
  const isOdd = reading.value !== undefined && (reading.value <= 0 || reading.value > 1000)
  return isOdd ? { problem: 'Give millions of samples a second, such as 25.' } : reading
})
const { busy, problem, run } = useTask()

async function start(path: string): Promise<void> {
  await station().startReplay({
    path,
    speed: speed.value,
    format: format.value || undefined,
    link: link.value || undefined,
    sampleRateHz: rate.value?.value && rate.value.value * 1e6,
  })
  go('pass')
  emit('close')
}
</script>

<template>
  <UiDialog title="Replay a recording" size="wide" @close="emit('close')">
    <RecordingBrowser v-if="path === null" v-model="chosen" />
    <p v-else class="path">{{ path }}</p>
    <div class="options">
      <UiField v-slot="{ control }" label="Format">
        <select v-model="format" v-bind="control">
          <option value="">Work it out</option>
          <option v-for="name in INPUT_FORMATS" :key="name">{{ name }}</option>
        </select>
      </UiField>
      <UiField v-slot="{ control }" label="Sample rate" unit="Msps" :error="rate?.problem">
        <input v-model="rateText" v-bind="control" inputmode="decimal" placeholder="Work it out" />
      </UiField>
      <UiField v-slot="{ control }" label="Satellite">
        <select v-model="link" v-bind="control">
          <option value="">Work it out</option>
          <option v-for="id in LINK_IDS" :key="id" :value="id">{{ LINKS[id].label }}</option>
        </select>
      </UiField>
    </div>
    <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
    <template #actions>
      <UiSegments v-model="speed" label="Speed" :options="SPEEDS" />
      <span class="grow" />
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton
        kind="primary"
        :icon="Play"
        :disabled="!chosen || busy || Boolean(rate?.problem)"
        @click="run(() => start(chosen ?? ''))"
      >
        {{ busy ? 'Opening…' : 'Replay' }}
      </UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: var(--pad);
}
.path {
  overflow-wrap: anywhere;
}
</style>

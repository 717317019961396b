<script setup lang="ts">
// The check list (radio, sample rate, disk, orbit, rotator) shown before a pass is armed or started.
import { AlarmClock, Play } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Pass } from '../../shared/orbit'
import type { CheckItem } from '../../shared/state'
import { toNearestSecond } from '../../shared/pass-time'
import { station } from '../state/connection'
import { go } from '../state/navigation'
import { useQuery, useTask } from '../state/query'
import { useStationStore } from '../state/station'
import { utcDay, utcMinute } from '../text/times'
import type { Severity } from '../ui/severity'
import SeverityIcon from '../ui/SeverityIcon.vue'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSwitch from '../ui/UiSwitch.vue'

/** With no pass, this is a start by hand. */
const props = defineProps<{ pass: Pass | null }>()
const emit = defineEmits<{ close: [] }>()
const TONES: Record<CheckItem['verdict'], Severity> = {
  ok: 'good',
  warning: 'warning',
  failed: 'fault',
  unused: 'idle',
}

const store = useStationStore()
const prbs = ref(false)
const { busy, problem, run } = useTask()
const checks = useQuery(
  () => [store.state?.revisions.devices, store.state?.radio.status, store.state?.rotator.connection],
  () => station().checkList(props.pass?.id ?? null),
)
const title = computed(() => {
  const { pass } = props
  return pass
    ? `Check list for ${pass.satellite}, ${utcDay(toNearestSecond(pass.aosMs))} ${utcMinute(toNearestSecond(pass.aosMs))} UTC`
    : 'Check list before starting'
})

async function proceed(): Promise<void> {
  if (props.pass) await station().arm(props.pass.id)
  else
    await station()
      .startLive({ prbs: prbs.value })
      .then(() => go('pass'))
  emit('close')
}
</script>

<template>
  <UiDialog :title="title" @close="emit('close')">
    <ul class="checks" :aria-busy="checks.loading.value">
      <li v-for="item in checks.answer.value" :key="item.id">
        <SeverityIcon :tone="TONES[item.verdict]" />
        <strong>{{ item.title }}</strong>
        <span class="muted small">{{ item.text }}</span>
      </li>
      <li v-if="checks.loading.value && !checks.answer.value" class="muted"><SeverityIcon tone="idle" />Checking…</li>
    </ul>
    <UiSwitch
      v-if="!pass"
      v-model="prbs"
      label="PRBS test"
      hint="Count bit errors in the spacecraft's test sequence. No data is decoded."
    />
    <UiNotice v-if="problem ?? checks.problem.value" tone="fault" role="alert">{{
      problem ?? checks.problem.value
    }}</UiNotice>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton
        v-if="!pass || !store.armedAs(pass)"
        kind="primary"
        :icon="pass ? AlarmClock : Play"
        :disabled="busy"
        autofocus
        @click="run(proceed)"
      >
        {{ pass ? 'Arm this pass' : 'Start now' }}
      </UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.checks {
  min-height: 16rem;
}
li {
  display: grid;
  grid-template-columns: 1.625rem 1fr;
  align-items: center;
  padding: 0.4375rem 0;
  border-bottom: 1px solid var(--line);
  overflow-wrap: anywhere;
}
li span {
  grid-column: 2;
}
strong {
  font-weight: 600;
}
</style>

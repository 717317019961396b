<script setup lang="ts">
// The status bar of the Pass view: what is running, and the station's one-sentence diagnosis.
import { Disc, FlaskConical } from '@lucide/vue'
import { computed } from 'vue'
import type { Diagnosis } from '../../shared/history'
import type { RunInfo, RunKind, RunPhase } from '../../shared/run'
import { toNearestSecond } from '../../shared/pass-time'
import { useRunStore } from '../state/run'
import { useStationStore } from '../state/station'
import { duration, utcTime } from '../text/times'
import type { Severity } from '../ui/severity'
import SeverityIcon from '../ui/SeverityIcon.vue'
import UiBadge from '../ui/UiBadge.vue'

const KINDS: Record<RunKind, string> = { watch: 'Watching', live: 'Live pass', demo: 'Demo pass', replay: 'Replay' }
const TONES: Record<Diagnosis['level'], Severity> = {
  good: 'good',
  waiting: 'info',
  warning: 'warning',
  error: 'fault',
}
const PHASES: Record<RunPhase, string> = {
  running: 'Running',
  paused: 'Paused',
  'waiting-for-radio': 'Waiting for the radio',
  finishing: 'Making products',
  ended: 'Ended',
  failed: 'Failed',
}

const phaseOf = ({ kind, phase }: RunInfo): string =>
  kind === 'watch' && phase === 'finishing' ? 'Stopping' : PHASES[phase]

const store = useStationStore()
const run = useRunStore()
const diagnosis = computed(() => run.telemetry?.diagnosis)
/** A watch leaves no result to keep on the screen. */
const isStandingBy = computed(() => !run.info || (run.info.kind === 'watch' && run.info.phase === 'ended'))
const tone = computed(() => (isStandingBy.value ? 'idle' : TONES[diagnosis.value?.level ?? 'waiting']))

const standby = computed(() => {
  const [armed] = store.state?.armed ?? []
  if (armed)
    return `${armed.satellite} is armed: reception starts by itself at ${utcTime(toNearestSecond(armed.aosMs))} UTC.`
  if (store.state?.nextPass)
    return 'Nothing is being received. Arm the next pass, or watch the spectrum to check the radio.'
  return 'Nothing is being received. Try the demo pass, replay a recording, or start the radio.'
})
const sentence = computed(() => (isStandingBy.value ? standby.value : (diagnosis.value?.text ?? 'Starting.')))

/** A screen reader hears of a new state, and not of every change in its figures. */
const spoken = computed<string>((before) => {
  const wording = (text: string): string => text.replace(/[\d.,]/g, '')
  return before && wording(before) === wording(sentence.value) ? before : sentence.value
})
</script>

<template>
  <section class="status-line row" :data-tone="tone" aria-label="Status">
    <SeverityIcon class="sign" :tone="tone" />
    <div class="grow">
      <p v-if="run.info && !isStandingBy" class="row small">
        <strong
          >{{ KINDS[run.info.kind]
          }}<template v-if="run.info.spacecraft"> · {{ run.info.spacecraft }}</template></strong
        >
        <UiBadge v-if="run.info.simulated" tone="warning" :icon="FlaskConical">Simulated</UiBadge>
        <UiBadge v-if="run.info.recording" tone="fault" :icon="Disc">Recording</UiBadge>
        <span class="muted ellipsis" :title="run.info.source">
          {{ phaseOf(run.info) }} · <span class="figure">{{ duration(run.totals?.signalSeconds ?? 0) }}</span> ·
          {{ run.info.source }}
        </span>
      </p>
      <p v-else class="small"><strong>Standing by</strong></p>
      <p class="sentence">{{ sentence }}</p>
      <p class="unseen" role="status">{{ spoken }}</p>
    </div>
    <slot />
  </section>
</template>

<style scoped>
.status-line {
  gap: var(--pad);
  min-height: 3.5rem;
  padding: 0.3125rem var(--pad);
  border: 1px solid var(--tone-line);
  border-radius: var(--radius);
  background: linear-gradient(90deg, var(--tone-wash), var(--panel) 70%);
}
.sign {
  font-size: 1.375rem;
}
strong {
  font-weight: 600;
  white-space: nowrap;
}
.sentence {
  font-size: var(--text-l);
  font-weight: 500;
  line-height: 1.3;
  overflow-wrap: anywhere;
}
</style>

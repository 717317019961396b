<script setup lang="ts">
// The buttons that start and stop runs: demo, replay, watch, gain, record, arm, start and stop.
import { AlarmClock, AudioWaveform, Disc, FlaskConical, FolderOpen, Play, SlidersHorizontal, Square } from '@lucide/vue'
import { computed } from 'vue'
import { runCommand, toggleArmed } from '../shell/commands'
import { station } from '../state/connection'
import { useRunStore } from '../state/run'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import UiButton from '../ui/UiButton.vue'
import GainPopover from './GainPopover.vue'

const store = useStationStore()
const run = useRunStore()
const next = computed(() => store.state?.nextPass ?? null)
const armed = computed(() => next.value && store.armedAs(next.value))
const isLive = computed(() => run.isBusy && run.info?.kind !== 'replay')
const recording = computed(() => (isLive.value ? Boolean(run.info?.recording) : store.settings.record))
</script>

<template>
  <div class="row controls" role="group" aria-label="Controls">
    <template v-if="!run.isActive">
      <UiButton kind="quiet" :icon="FlaskConical" title="Receive a simulated pass" @click="runCommand('demo')"
        >Demo</UiButton
      >
      <UiButton kind="quiet" :icon="FolderOpen" title="Decode a recording" @click="runCommand('open-recording')"
        >Replay</UiButton
      >
      <UiButton
        :icon="AudioWaveform"
        title="See the spectrum and set the gain; nothing is kept"
        @click="runCommand('watch')"
        >Watch</UiButton
      >
    </template>
    <template v-if="run.isActive && run.info?.gainStages.length">
      <UiButton :icon="SlidersHorizontal" popovertarget="gain">Gain</UiButton>
      <GainPopover id="gain" :stages="run.info.gainStages" :gains="run.info.gains" />
    </template>
    <UiButton
      v-if="isLive || !run.isBusy"
      :icon="Disc"
      :pressed="recording"
      title="Keep the radio's samples too, for replay"
      @click="attempt(() => station().setRecording(!recording))"
    >
      Record {{ recording ? 'on' : 'off' }}
    </UiButton>
    <template v-if="!run.isBusy">
      <UiButton
        :icon="AlarmClock"
        :pressed="Boolean(armed)"
        :disabled="!next"
        :title="next ? 'Receive the next pass from rise to set' : 'No pass is predicted yet'"
        @click="next && toggleArmed(next)"
      >
        {{ armed ? 'Armed' : 'Arm' }}
      </UiButton>
      <UiButton kind="primary" :icon="Play" @click="runCommand('start')">Start</UiButton>
    </template>
    <UiButton v-if="run.isActive" kind="danger" :icon="Square" @click="runCommand('stop')">Stop</UiButton>
  </div>
</template>

<style scoped>
.controls {
  flex: none;
  gap: 0.375rem;
}
</style>

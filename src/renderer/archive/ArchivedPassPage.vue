<script setup lang="ts">
// One archived pass: its pictures and record, with buttons to export, replay, finish or delete it.
import { ArrowLeft, FileQuestion, FileText, FolderOpen, Play, Trash2, Wrench } from '@lucide/vue'
import { computed, ref } from 'vue'
import { saveDownload } from '../shell/files'
import { desktop, station } from '../state/connection'
import { dialog, go } from '../state/navigation'
import { useQuery, useTask } from '../state/query'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import { utcStamp } from '../text/times'
import EmptyState from '../ui/EmptyState.vue'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiPanel from '../ui/UiPanel.vue'
import UiSegments from '../ui/UiSegments.vue'
import DeleteDialog from './DeleteDialog.vue'
import ImageViewer from './ImageViewer.vue'
import OutcomeBadges from './OutcomeBadges.vue'
import PassRecord from './PassRecord.vue'

/** Corrupt frames without parity can show any number of ids. */
const MOST_CHOICES = 8

const props = defineProps<{ id: string }>()
const store = useStationStore()
const asksToDelete = ref(false)
const {
  answer: pass,
  problem,
  refresh,
} = useQuery(
  () => [store.state?.revisions.archive],
  () => station().openPass(props.id),
)
/** Which spacecraft is shown, where the pass has several: 0 is the one with the most frames. */
const shownPlace = ref(0)
const spacecraftChoices = computed(() => {
  const report = pass.value?.report
  const all = report?.otherSpacecraft ? [report, ...report.otherSpacecraft] : []
  return all.map(({ spacecraft, spacecraftId }, value) => ({ value, label: spacecraft ?? `Id ${spacecraftId}` }))
})
const shown = computed(() => {
  const other = pass.value?.report.otherSpacecraft?.[shownPlace.value - 1]
  return pass.value && other ? { ...pass.value, report: { ...pass.value.report, ...other } } : pass.value
})
const finishing = useTask()
const isBusy = computed(() => pass.value?.entry.state === 'busy' || finishing.busy.value)

const finish = (): Promise<void> => finishing.run(() => station().finishPass(props.id).finally(refresh))
const exportReport = (): Promise<void> => attempt(async () => saveDownload(await station().exportPassReport(props.id)))
</script>

<template>
  <div class="past-pass">
    <div class="row">
      <UiButton kind="quiet" :icon="ArrowLeft" @click="go('archive')">All passes</UiButton>
      <template v-if="pass">
        <h2>
          {{ pass.entry.spacecraft ?? pass.report.pass?.satellite ?? 'Unknown satellite' }} ·
          {{ utcStamp(pass.entry.time) }}
        </h2>
        <OutcomeBadges :entry="pass.entry" />
      </template>
      <span class="grow" />
      <template v-if="pass">
        <UiButton
          :icon="FileText"
          :disabled="isBusy"
          title="One HTML file, with charts and pictures"
          @click="exportReport"
          >Save report</UiButton
        >
        <UiButton v-if="desktop" :icon="FolderOpen" @click="attempt(() => station().revealPass(id))"
          >Show folder</UiButton
        >
        <UiButton
          :icon="Play"
          :disabled="!pass.replayPath || isBusy"
          @click="dialog = { name: 'replay', path: pass.replayPath }"
          >Replay</UiButton
        >
      </template>
      <UiButton :icon="Trash2" :disabled="isBusy" @click="asksToDelete = true">Delete</UiButton>
    </div>
    <UiNotice v-if="pass?.entry.state === 'unfinished'" :tone="finishing.problem.value ? 'fault' : 'warning'">
      {{
        finishing.problem.value ??
        'This pass was interrupted. Its frames are safe, and its packets and pictures can be made from them.'
      }}
      <template #action
        ><UiButton kind="primary" :icon="Wrench" :disabled="isBusy" @click="finish"
          >Finish this pass</UiButton
        ></template
      >
    </UiNotice>
    <div v-if="spacecraftChoices.length > 0" class="row">
      <UiSegments v-model="shownPlace" label="Spacecraft to show" :options="spacecraftChoices.slice(0, MOST_CHOICES)" />
      <span class="muted small"
        >Frames came from {{ spacecraftChoices.length }} spacecraft. Each has its own counts, files and pictures.</span
      >
    </div>
    <div v-if="shown" class="halves">
      <ImageViewer :id="id" :key="shownPlace" :products="shown.report.products" :busy="isBusy" />
      <PassRecord :pass="shown" />
    </div>
    <UiPanel v-else class="grow" title="Pass">
      <EmptyState v-if="problem" :icon="FileQuestion" title="This pass cannot be opened">{{ problem }}</EmptyState>
    </UiPanel>
    <DeleteDialog v-if="asksToDelete" :id="id" :size-bytes="pass?.entry.sizeBytes" @close="asksToDelete = false" />
  </div>
</template>

<style scoped>
.past-pass {
  display: flex;
  flex-direction: column;
  gap: var(--gap);
}
h2 {
  font-size: var(--text-l);
}
.halves {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 1.6fr) minmax(0, 1fr);
  gap: var(--gap);
  min-height: 0;
}
</style>

<script setup lang="ts">
// The console's root component: top bar, notices, the current view, shared dialogs and toasts.
import { X } from '@lucide/vue'
import { type Component, computed, defineAsyncComponent } from 'vue'
import ArchiveView from '../archive/ArchiveView.vue'
import CheckDialog from '../pass/CheckDialog.vue'
import PassView from '../pass/PassView.vue'
import ReplayDialog from '../pass/ReplayDialog.vue'
import StationView from '../settings/StationView.vue'
import WelcomeView from '../settings/WelcomeView.vue'
import { connection, station } from '../state/connection'
import { dialog, place, type View } from '../state/navigation'
import { useRunStore } from '../state/run'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import DropZone from './DropZone.vue'
import ImportQuestionDialog from './ImportQuestionDialog.vue'
import { importQuestions } from './orbit-import'
import ToastList from './ToastList.vue'
import TopBar from './TopBar.vue'

const PAGES: Record<View, Component> = {
  pass: PassView,
  // Loaded on demand: it brings the world map, which the other views need not wait for.
  schedule: defineAsyncComponent(() => import('../schedule/ScheduleView.vue')),
  archive: ArchiveView,
  station: StationView,
  commissioning: defineAsyncComponent(() => import('../commissioning/CommissioningView.vue')),
}

const store = useStationStore()
const run = useRunStore()
const isWelcoming = computed(
  () => store.state !== null && place.value.view === 'pass' && !store.settings.welcomed && !run.info,
)
</script>

<template>
  <div class="shell">
    <TopBar />
    <main>
      <h1 class="unseen">HRD Station: {{ place.view }}</h1>
      <UiNotice v-if="connection === 'lost'" tone="fault" role="alert">
        The station does not answer, so what you see is old. Trying again. If it was restarted, open the new address
        that it printed.
      </UiNotice>
      <UiNotice v-for="notice in store.state?.notices.slice(0, 2)" :key="notice" tone="warning" role="alert">
        {{ notice }}
        <template #action>
          <UiButton
            small
            kind="quiet"
            :icon="X"
            label="Dismiss"
            @click="attempt(() => station().dismissNotice(notice))"
          />
        </template>
      </UiNotice>
      <template v-if="store.state">
        <WelcomeView v-if="isWelcoming" class="page" />
        <component :is="PAGES[place.view]" v-else class="page" :class="{ stale: connection === 'lost' }" />
      </template>
    </main>
    <ReplayDialog
      v-if="dialog?.name === 'replay'"
      :key="dialog.path ?? ''"
      :path="dialog.path"
      @close="dialog = null"
    />
    <CheckDialog v-if="dialog?.name === 'check'" :pass="dialog.pass" @close="dialog = null" />
    <ImportQuestionDialog v-if="importQuestions[0]" :key="importQuestions[0].kind" :question="importQuestions[0]" />
    <DropZone />
    <!-- On the right they would cover the welcome's last button. -->
    <ToastList :side="isWelcoming ? 'left' : 'right'" />
  </div>
</template>

<style scoped>
.shell {
  display: flex;
  flex-direction: column;
  height: 100%;
}
main {
  position: relative;
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: var(--gap);
  min-height: 0;
  padding: var(--gap) 0.625rem 0.625rem;
  overflow: auto;
}
/* In a window smaller than this the page scrolls, and nothing is squeezed. */
.page {
  flex: 1 1 0;
  min-width: 76rem;
  min-height: 39.5rem;
}
/* From across the room, green lamps would say that all is well. */
.stale {
  filter: grayscale(1);
}
</style>

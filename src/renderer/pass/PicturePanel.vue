<script setup lang="ts">
// The panel with the live VIIRS picture, which grows scan by scan.
import { Earth, Images } from '@lucide/vue'
import { useSessionStorage } from '@vueuse/core'
import { computed, useTemplateRef, watchPostEffect } from 'vue'
import { PREVIEW_ROWS_PER_SCAN, PREVIEW_WIDTH } from '../../shared/imagery'
import { go } from '../state/navigation'
import { livePicture, useRunStore } from '../state/run'
import { counted } from '../text/quantities'
import EmptyState from '../ui/EmptyState.vue'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'
import UiSegments from '../ui/UiSegments.vue'

const VIEWS = [
  { value: 'close', label: 'Close up' },
  { value: 'whole', label: 'Whole swath' },
] as const

const run = useRunStore()
const view = useSessionStorage<(typeof VIEWS)[number]['value']>('hrd-picture-view', 'close')
const picture = livePicture.state
const frame = useTemplateRef('frame')
watchPostEffect(() => frame.value?.append(livePicture.canvas))

const note = computed(() =>
  picture.value ? `${picture.value.title} · ${counted(picture.value.rows / PREVIEW_ROWS_PER_SCAN, 'scan')}` : '',
)
const absence = computed(() => {
  if (run.info?.kind === 'watch' && run.isActive) return 'Watching keeps nothing. Start a pass to get a picture.'
  if (run.info && run.info.kind !== 'watch' && !run.isActive) return 'No VIIRS scan came in this run.'
  return 'The picture grows here, scan by scan, as VIIRS packets arrive.'
})
</script>

<template>
  <UiPanel title="VIIRS" :note="note">
    <template #tools>
      <UiButton v-if="run.info?.passId && !run.isActive" small :icon="Images" @click="go('archive', run.info.passId)">
        Open in Archive
      </UiButton>
    </template>
    <div v-if="picture" class="stage fill" :class="view">
      <div
        ref="frame"
        class="frame"
        :class="{ turned: picture.northbound }"
        :style="{ '--aspect': PREVIEW_WIDTH / picture.rows }"
        role="img"
        :aria-label="`VIIRS picture: ${note}`"
      />
    </div>
    <p v-if="picture" class="caption row small">
      <span class="grow ellipsis muted">North up, uncalibrated</span
      ><UiSegments v-model="view" label="How much of the picture" :options="VIEWS" />
    </p>
    <EmptyState v-else :icon="Earth">{{ absence }}</EmptyState>
  </UiPanel>
</template>

<style scoped>
.stage {
  display: flex;
  align-items: center;
  justify-content: center;
  height: calc(100% - 2.125rem);
  overflow: hidden;
  background: var(--stage);
  container-type: size;
}
.frame {
  position: relative;
  flex: none;
  width: min(100cqw, 100cqh * var(--aspect));
  aspect-ratio: var(--aspect);
  overflow: hidden;
}
/* The first scans are a sliver across the whole swath. This shows their middle, and draws back as they add up. */
.close .frame {
  width: min(80rem, 100cqh * var(--aspect));
}
.frame :deep(canvas) {
  position: absolute;
  width: 100%;
}
.turned {
  rotate: 180deg;
}
.caption {
  position: absolute;
  inset: auto 0.3125rem 0.3125rem var(--pad);
}
</style>

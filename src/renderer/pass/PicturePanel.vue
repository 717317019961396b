<script setup lang="ts">
import { Earth, Images } from '@lucide/vue'
import { computed, useTemplateRef, watchPostEffect } from 'vue'
import { PREVIEW_ROWS_PER_SCAN, PREVIEW_WIDTH } from '../../shared/imagery'
import { go } from '../state/navigation'
import { livePicture, useRunStore } from '../state/run'
import { counted } from '../text/quantities'
import EmptyState from '../ui/EmptyState.vue'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'

const run = useRunStore()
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
    <div v-if="picture" class="stage fill">
      <div
        ref="frame"
        class="frame"
        :class="{ turned: picture.northbound }"
        :style="{ '--aspect': PREVIEW_WIDTH / picture.rows }"
        role="img"
        :aria-label="`VIIRS picture: ${note}`"
      />
      <p class="caption">North is up · uncalibrated quick look</p>
    </div>
    <EmptyState v-else :icon="Earth">{{ absence }}</EmptyState>
  </UiPanel>
</template>

<style scoped>
.stage {
  display: grid;
  place-items: center;
  padding-bottom: 1.375rem;
  background: var(--stage);
  container-type: size;
}
.frame {
  position: relative;
  width: min(100cqw, 100cqh * var(--aspect));
  aspect-ratio: var(--aspect);
  overflow: hidden;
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
  bottom: 0.1875rem;
  color: var(--on-stage);
  font-size: var(--text-xs);
}
</style>

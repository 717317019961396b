<script setup lang="ts">
// Shows an archived pass's pictures one at a time, with zoom. 16-bit band images are stretched in a web worker.
import { ChevronLeft, ChevronRight, Download, ImageOff } from '@lucide/vue'
import { computed, onWatcherCleanup, ref, shallowRef, useTemplateRef, watch } from 'vue'
import { passFileUrl } from '../../shared/archive'
import type { ProductSummary } from '../../shared/products'
import { desktop } from '../state/connection'
import EmptyState from '../ui/EmptyState.vue'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'
import type { BandAnswer, BandRequest } from './band-reader'
import { galleryItemsOf } from './gallery'
import ZoomPane from './ZoomPane.vue'

const props = defineProps<{ id: string; products: ProductSummary | null; busy: boolean }>()

const pictures = computed(() => galleryItemsOf(props.products))
const groups = computed(() => [...new Set(pictures.value.map(({ group }) => group))])
const index = ref(0)
const picture = computed(() => pictures.value.at(index.value))
const url = computed(() => picture.value && new URL(passFileUrl(props.id, picture.value.path), location.href).href)
const canvas = useTemplateRef('canvas')
const size = shallowRef({ width: 1, height: 1 })
const status = ref<string | null>(null)

const step = (by: number): void =>
  void (index.value = (index.value + by + pictures.value.length) % pictures.value.length)

function show(width: number, height: number): void {
  size.value = { width, height }
  status.value = null
}

function readBand(request: BandRequest): void {
  const worker = new Worker(new URL('./band-reader.ts', import.meta.url), { type: 'module' })
  onWatcherCleanup(() => worker.terminate())
  worker.onerror = () => (status.value = 'This picture cannot be shown: its reader did not start.')
  worker.onmessage = ({ data }: MessageEvent<BandAnswer>) => {
    worker.terminate()
    if ('problem' in data) return void (status.value = `This picture cannot be shown: ${data.problem}.`)
    canvas.value?.getContext('bitmaprenderer')?.transferFromImageBitmap(data.bitmap)
    show(data.width, data.height)
  }
  worker.postMessage(request)
}

function onLoad({ target }: Event): void {
  if (target instanceof HTMLImageElement) show(target.naturalWidth, target.naturalHeight)
}

watch(
  url,
  () => {
    status.value = 'Reading the picture…'
    if (url.value && picture.value?.isRaw) readBand({ url: url.value, range: picture.value.displayRange })
  },
  { immediate: true },
)
</script>

<template>
  <UiPanel title="Pictures">
    <template v-if="picture" #tools>
      <UiButton small kind="quiet" :icon="ChevronLeft" label="Picture before" @click="step(-1)" />
      <select v-model="index" class="small" aria-label="Picture to show">
        <optgroup v-for="group in groups" :key="group" :label="group">
          <template v-for="(item, place) in pictures" :key="item.path">
            <option v-if="item.group === group" :value="place">{{ item.title }}</option>
          </template>
        </optgroup>
      </select>
      <UiButton small kind="quiet" :icon="ChevronRight" label="Next picture" @click="step(1)" />
      <a v-if="!desktop" class="row save small" :href="url" download><Download />Save</a>
    </template>
    <figure v-if="picture" class="fill">
      <div class="view">
        <ZoomPane v-bind="size" :label="picture.title">
          <canvas
            v-if="picture.isRaw"
            v-show="!status"
            ref="canvas"
            class="fill"
            :class="{ turned: picture.upsideDown }"
            role="img"
            :aria-label="picture.title"
          />
          <img
            v-else
            v-show="!status"
            class="fill"
            :src="url"
            :alt="picture.title"
            @load="onLoad"
            @error="status = 'This picture cannot be read.'"
          />
        </ZoomPane>
        <p v-if="status" class="status fill" role="status">{{ status }}</p>
      </div>
      <figcaption class="muted small">{{ picture.caption }}</figcaption>
    </figure>
    <EmptyState v-else-if="busy"
      >The pictures are made when the pass has ended. They appear here by themselves.</EmptyState
    >
    <EmptyState v-else :icon="ImageOff" title="No pictures">
      {{ products ? 'No VIIRS or ATMS scan came in this pass.' : 'No products were made from this pass.' }}
    </EmptyState>
  </UiPanel>
</template>

<style scoped>
select {
  width: 15rem;
  min-height: 1.5rem;
  margin: 0.25rem -0.25rem 0.375rem;
  padding-block: 0;
}
.save {
  gap: 0.25rem;
  text-decoration: none;
}
figure {
  display: grid;
  grid-template-rows: minmax(0, 1fr) auto;
}
.view {
  position: relative;
}
.turned {
  rotate: 180deg;
}
.status {
  display: grid;
  place-items: center;
  color: var(--on-stage);
  pointer-events: none;
}
figcaption {
  padding: var(--gap) var(--pad);
}
</style>

<script setup lang="ts">
// Shows an archived pass's pictures one at a time, with zoom, readings under the cursor, and the spectrum of a sounder's
// spot. 16-bit band images are stretched in a web worker.
import { ChevronLeft, ChevronRight, Download, ImageOff } from '@lucide/vue'
import { computed, onWatcherCleanup, ref, shallowRef, useTemplateRef, watch } from 'vue'
import { passFileUrl } from '../../shared/archive'
import { APPROXIMATE_NOTICE } from '../../shared/imagery'
import type { ProductSummary } from '../../shared/products'
import { desktop } from '../state/connection'
import EmptyState from '../ui/EmptyState.vue'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'
import type { BandAnswer, BandRequest } from './band-reader'
import ColourBar from './ColourBar.vue'
import { galleryItemsOf } from './gallery'
import { type Pixel, usePixelReading } from './pixel-reading'
import SpotSpectrumPanel from './SpotSpectrumPanel.vue'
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

/** Both are pixels of the picture as it is shown. */
const cursor = shallowRef<Pixel | null>(null)
const picked = shallowRef<Pixel | null>(null)
/** Release 1.0 stored no positions, and its reports alone lack this field. */
const hasReadings = computed(() => props.products?.cris !== undefined)

function inFile(pixel: Pixel | null): (Pixel & { path: string }) | null {
  if (!pixel || !picture.value) return null
  const { path, width, height, upsideDown } = picture.value
  const { x, y } = upsideDown ? { x: width - 1 - pixel.x, y: height - 1 - pixel.y } : pixel
  return Math.min(x, y) < 0 ? null : { path, x, y }
}

const reading = usePixelReading(
  () => props.id,
  computed(() => (hasReadings.value && !status.value ? inFile(cursor.value) : null)),
)
const hint = computed(() =>
  hasReadings.value
    ? 'Point at the picture to read its position and value.'
    : 'This pass has no stored positions. "hrd finish" on its folder adds them.',
)

// A spot stays picked from one channel's picture to the next.
watch(
  () => picture.value?.spotLayout,
  () => (picked.value = null),
)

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
      <div class="view" :class="{ beside: picture.spotLayout }">
        <ZoomPane
          v-model:cursor="cursor"
          v-bind="size"
          :label="picture.title"
          :marked="picked"
          @pick="picked = picture.spotLayout && !status ? $event : null"
        >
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
      <SpotSpectrumPanel v-if="picture.spotLayout" :id="id" :pixel="inFile(picked)" />
      <figcaption class="small">
        <div class="row">
          <output
            class="grow ellipsis figure"
            :class="{ muted: !reading }"
            :title="reading ?? undefined"
            aria-label="Reading"
            >{{ reading ?? hint }}</output
          >
          <UiBadge tone="info" :title="APPROXIMATE_NOTICE">Approximate values</UiBadge>
        </div>
        <ColourBar v-if="picture.valueScale" :scale="picture.valueScale" />
        <p class="muted">{{ picture.isRaw ? 'As saved · ' : '' }}{{ picture.caption }}</p>
      </figcaption>
    </figure>
    <EmptyState v-else-if="busy"
      >The pictures are made when the pass has ended. They appear here by themselves.</EmptyState
    >
    <EmptyState v-else :icon="ImageOff" title="No pictures">
      {{
        products ? 'No VIIRS, CrIS or ATMS scan made a picture in this pass.' : 'No products were made from this pass.'
      }}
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
  grid-template: minmax(0, 1fr) auto / minmax(0, 2fr) minmax(0, 3fr);
}
.view {
  position: relative;
}
.view:not(.beside),
figcaption {
  grid-column: 1 / -1;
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
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.375rem;
  padding: var(--gap) var(--pad);
}
</style>

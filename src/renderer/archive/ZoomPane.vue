<script setup lang="ts">
// A pane that zooms and pans its content by mouse or keyboard.
import { Scan, ZoomIn, ZoomOut } from '@lucide/vue'
import { useElementSize } from '@vueuse/core'
import { computed, ref, useTemplateRef, watch } from 'vue'
import UiButton from '../ui/UiButton.vue'

/** The size of what is shown, in its own pixels. */
const props = defineProps<{ width: number; height: number; label: string }>()

const STEP = 1.5
const LARGEST_SCALE = 8
const ARROW_PX = 80

const pane = useTemplateRef('pane')
const room = useElementSize(pane)
/** 1 fits the pane. The focus is the place, from 0 to 1, that lies in the middle of it. */
const zoom = ref(1)
const focus = ref({ x: 0.5, y: 0.5 })
const fit = computed(() => Math.min(room.width.value / props.width, room.height.value / props.height))
const scale = computed(() => fit.value * zoom.value)

function pan(rightPx: number, downPx: number): void {
  const within = (place: number, shownPx: number, roomPx: number): number => {
    const margin = Math.min(roomPx / shownPx / 2, 0.5)
    return Math.min(Math.max(place, margin), 1 - margin)
  }
  const [shownWidth, shownHeight] = [props.width * scale.value, props.height * scale.value]
  focus.value = {
    x: within(focus.value.x + rightPx / shownWidth, shownWidth, room.width.value),
    y: within(focus.value.y + downPx / shownHeight, shownHeight, room.height.value),
  }
}

/** Zooms about the point at this offset from the middle of the pane. */
function zoomBy(factor: number, rightPx = 0, downPx = 0): void {
  const before = zoom.value
  zoom.value = Math.max(Math.min(before * factor, LARGEST_SCALE / fit.value), 1)
  const growth = zoom.value / before - 1
  pan(rightPx * growth, downPx * growth)
}

function onWheel(event: WheelEvent): void {
  const box = pane.value?.getBoundingClientRect()
  if (box)
    zoomBy(
      STEP ** -Math.min(Math.max(event.deltaY / 150, -1), 1),
      event.clientX - box.x - box.width / 2,
      event.clientY - box.y - box.height / 2,
    )
}

const KEYS: Record<string, () => void> = {
  '+': () => zoomBy(STEP),
  '=': () => zoomBy(STEP),
  '-': () => zoomBy(1 / STEP),
  '0': () => zoomBy(0),
  ArrowLeft: () => pan(-ARROW_PX, 0),
  ArrowRight: () => pan(ARROW_PX, 0),
  ArrowUp: () => pan(0, -ARROW_PX),
  ArrowDown: () => pan(0, ARROW_PX),
}

function onKey(event: KeyboardEvent): void {
  if (!(event.key in KEYS) || event.ctrlKey || event.metaKey || event.altKey) return
  event.preventDefault()
  KEYS[event.key]()
}

const placement = computed(() => ({
  width: `${props.width}px`,
  height: `${props.height}px`,
  transform: `scale(${scale.value}) translate(${-focus.value.x * 100}%, ${-focus.value.y * 100}%)`,
  imageRendering: scale.value > 2 ? ('pixelated' as const) : undefined,
}))

// Pictures of one shape keep their place, so that bands can be compared.
watch(
  () => (props.width / props.height).toFixed(2),
  () => zoomBy(0),
)
</script>

<template>
  <div class="fill">
    <div
      ref="pane"
      class="pane fill"
      :class="{ movable: zoom > 1 }"
      tabindex="0"
      role="group"
      :aria-label="`${label}. Plus and minus zoom, the arrow keys move.`"
      @wheel.prevent="onWheel"
      @keydown="onKey"
      @dblclick="zoomBy(STEP * STEP)"
      @pointerdown="pane?.setPointerCapture($event.pointerId)"
      @pointermove="$event.buttons === 1 && pan(-$event.movementX, -$event.movementY)"
    >
      <div class="content" :style="placement"><slot /></div>
    </div>
    <div class="tools row">
      <UiButton small kind="quiet" :icon="ZoomOut" label="Zoom out" @click="zoomBy(1 / STEP)" />
      <output class="figure small" aria-label="Scale">{{ Math.round(scale * 100) }}%</output>
      <UiButton small kind="quiet" :icon="ZoomIn" label="Zoom in" @click="zoomBy(STEP)" />
      <UiButton small kind="quiet" :icon="Scan" label="Fit the picture" @click="zoomBy(0)" />
    </div>
  </div>
</template>

<style scoped>
.pane {
  overflow: hidden;
  outline-offset: -2px;
  background: var(--stage);
  touch-action: none;
  user-select: none;
}
.movable {
  cursor: grab;
}
.content {
  position: absolute;
  top: 50%;
  left: 50%;
  transform-origin: 0 0;
  pointer-events: none;
}
.tools {
  position: absolute;
  right: var(--gap);
  bottom: var(--gap);
  gap: 0.125rem;
  padding: 0.125rem;
  border: 1px solid var(--line-strong);
  border-radius: var(--radius-s);
  background: var(--panel);
}
output {
  min-width: 2.5rem;
  text-align: center;
}
</style>

<script setup lang="ts">
// A pane that zooms and pans its content by mouse or keyboard, and tells which of its pixels is pointed at or picked.
import { Scan, ZoomIn, ZoomOut } from '@lucide/vue'
import { useElementSize } from '@vueuse/core'
import { computed, ref, useTemplateRef, watch } from 'vue'
import UiButton from '../ui/UiButton.vue'
import type { Pixel } from './pixel-reading'

/** The size of what is shown, in its own pixels, and one of them to ring. */
const props = defineProps<{ width: number; height: number; label: string; marked: Pixel | null }>()
const emit = defineEmits<{ pick: [pixel: Pixel] }>()
/** The pixel under the pointer, or under the cross that the keyboard moves. */
const cursor = defineModel<Pixel | null>('cursor', { required: true })

const STEP = 1.5
const LARGEST_SCALE = 8
const ARROW_PX = 80
const CURSOR_STEP_PX = 8
/** A press that moves further is a drag, and picks nothing. */
const CLICK_SLACK_PX = 4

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

function fromMiddle({ clientX, clientY }: MouseEvent): [rightPx: number, downPx: number] {
  const box = pane.value?.getBoundingClientRect()
  return box ? [clientX - box.x - box.width / 2, clientY - box.y - box.height / 2] : [0, 0]
}

function onWheel(event: WheelEvent): void {
  zoomBy(STEP ** -Math.min(Math.max(event.deltaY / 150, -1), 1), ...fromMiddle(event))
}

/** Null beside the content. */
function pixelAt(rightPx: number, downPx: number): Pixel | null {
  const x = Math.floor(focus.value.x * props.width + rightPx / scale.value)
  const y = Math.floor(focus.value.y * props.height + downPx / scale.value)
  return x >= 0 && x < props.width && y >= 0 && y < props.height ? { x, y } : null
}

function offsetOf({ x, y }: Pixel): [rightPx: number, downPx: number] {
  return [(x + 0.5 - focus.value.x * props.width) * scale.value, (y + 0.5 - focus.value.y * props.height) * scale.value]
}

const showsCross = ref(false)
let draggedPx = 0

function onPointerDown(event: PointerEvent): void {
  pane.value?.setPointerCapture(event.pointerId)
  draggedPx = 0
}

function onPointerMove(event: PointerEvent): void {
  if (event.buttons === 1) {
    draggedPx += Math.hypot(event.movementX, event.movementY)
    pan(-event.movementX, -event.movementY)
  }
  showsCross.value = false
  const pixel = pixelAt(...fromMiddle(event))
  if (pixel?.x !== cursor.value?.x || pixel?.y !== cursor.value?.y) cursor.value = pixel
}

function onClick(event: MouseEvent): void {
  const pixel = pixelAt(...fromMiddle(event))
  if (!pixel || draggedPx > CLICK_SLACK_PX) return
  // A finger has no pointer that hovers, so its tap also reads the pixel.
  cursor.value = pixel
  emit('pick', pixel)
}

/** The cross starts in the middle of the pane, and the content follows it when it reaches the pane's edge. */
function moveCursor(right: number, down: number): void {
  const stepPx = Math.max(CURSOR_STEP_PX, scale.value)
  const [rightPx, downPx] = cursor.value ? offsetOf(cursor.value) : [-right * stepPx, -down * stepPx]
  const [toRight, toDown] = [rightPx + right * stepPx, downPx + down * stepPx]
  cursor.value = pixelAt(toRight, toDown) ?? cursor.value
  showsCross.value = true
  if (2 * Math.abs(toRight) > room.width.value || 2 * Math.abs(toDown) > room.height.value)
    pan(right * ARROW_PX, down * ARROW_PX)
}

const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}

const KEYS: Record<string, () => void> = {
  '+': () => zoomBy(STEP),
  '=': () => zoomBy(STEP),
  '-': () => zoomBy(1 / STEP),
  '0': () => zoomBy(0),
  Enter: () => cursor.value && emit('pick', cursor.value),
}

function onKey(event: KeyboardEvent): void {
  const { key } = event
  if (!(key in KEYS || key in ARROWS) || event.ctrlKey || event.metaKey || event.altKey) return
  event.preventDefault()
  if (key in KEYS) KEYS[key]()
  else if (event.shiftKey) moveCursor(...ARROWS[key])
  else pan(ARROWS[key][0] * ARROW_PX, ARROWS[key][1] * ARROW_PX)
}

function markAt(pixel: Pixel): { transform: string } {
  const [rightPx, downPx] = offsetOf(pixel)
  return { transform: `translate(${rightPx}px, ${downPx}px)` }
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
      :aria-label="`${label}. Plus and minus zoom, the arrow keys move. With Shift they move the cursor, and Enter picks its pixel.`"
      @wheel.prevent="onWheel"
      @keydown="onKey"
      @dblclick="zoomBy(STEP * STEP)"
      @pointerdown="onPointerDown"
      @pointermove="onPointerMove"
      @pointerleave="cursor = null"
      @click="onClick"
    >
      <div class="content" :style="placement"><slot /></div>
      <span v-if="marked" class="mark ring" :style="markAt(marked)" />
      <span v-if="showsCross && cursor" class="mark cross" :style="markAt(cursor)" />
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
  cursor: crosshair;
  touch-action: none;
  user-select: none;
}
.movable:active {
  cursor: grabbing;
}
.content {
  position: absolute;
  top: 50%;
  left: 50%;
  transform-origin: 0 0;
  pointer-events: none;
}
/* A mark has a dark edge, so that it shows on white as on black. */
.mark {
  position: absolute;
  top: 50%;
  left: 50%;
  width: 15px;
  height: 15px;
  margin: -7.5px;
  filter: drop-shadow(0 0 1px #000);
  pointer-events: none;
}
.ring {
  border: 2px solid var(--accent);
  border-radius: 50%;
}
.cross {
  --arm: linear-gradient(var(--accent), var(--accent)) no-repeat center;
  background:
    var(--arm) / 100% 1px,
    var(--arm) / 1px 100%;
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

<script setup lang="ts">
// The greys of a picture of one band, with the values that they stand for.
import { computed } from 'vue'
import type { ValueScale } from '../../shared/imagery'
import { valueText } from './pixel-reading'

const props = defineProps<{ scale: ValueScale }>()

const SHARES = [0, 0.25, 0.5, 0.75, 1]

const labels = computed(() => {
  const { values, unit } = props.scale
  return SHARES.map((share) => {
    const place = share * (values.length - 1)
    const [below, above] = [values[Math.floor(place)], values[Math.ceil(place)]]
    return valueText(below + (above - below) * (place % 1), unit)
  })
})
</script>

<template>
  <div class="colour-bar" role="img" :aria-label="`Colour bar from ${labels[0]} in black to ${labels.at(-1)} in white`">
    <div class="greys" />
    <span v-for="(label, place) in labels" :key="place" class="figure muted">{{ label }}</span>
  </div>
</template>

<style scoped>
/* Each label has a column, and the bar runs from the middle of the first to the middle of the last. */
.colour-bar {
  display: grid;
  grid-template-columns: repeat(5, 1fr);
  max-width: 30rem;
  font-size: var(--text-xs);
  text-align: center;
  white-space: nowrap;
}
.greys {
  grid-column: 1 / -1;
  height: 0.625rem;
  margin-inline: 10%;
  border: 1px solid var(--line-strong);
  background: linear-gradient(to right, #000, #fff) no-repeat;
}
span::before {
  display: block;
  width: 1px;
  height: 0.1875rem;
  margin: auto;
  background: var(--line-strong);
  content: '';
}
</style>

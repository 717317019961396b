<script setup lang="ts">
// A panel with a line chart against time or frequency, drawn by ECharts.
import { useElementSize } from '@vueuse/core'
import { LineChart } from 'echarts/charts'
import { GridComponent, TooltipComponent } from 'echarts/components'
import { use } from 'echarts/core'
import { CanvasRenderer } from 'echarts/renderers'
import { computed, markRaw, useTemplateRef } from 'vue'
import VueChart from 'vue-echarts'
import EmptyState from '../ui/EmptyState.vue'
import { look } from '../ui/theme'
import UiPanel from '../ui/UiPanel.vue'
import { axisCaption, type Chart, chartOption } from './chart-option'

use([LineChart, GridComponent, TooltipComponent, CanvasRenderer])

const props = defineProps<{ title: string; note?: string; chart: Chart | null; empty?: string }>()
const UPDATE = { replaceMerge: ['series'] }

const along = computed(() => (props.chart && 'clock' in props.chart ? 'time' : 'frequency'))
const box = useTemplateRef('box')
const { width, height } = useElementSize(box)
const option = computed(
  () => props.chart && width.value > 0 && markRaw(chartOption(props.chart, look.value, width.value, height.value)),
)
</script>

<template>
  <UiPanel :title="title" :note="note">
    <template v-if="chart" #tools>
      <slot />
      <span class="muted">{{ axisCaption(chart) }}</span>
    </template>
    <div ref="box" class="fill">
      <div v-if="option" class="fill" role="img" :aria-label="`${title} against ${along}`">
        <VueChart class="fill" :option="option" :update-options="UPDATE" autoresize />
      </div>
      <EmptyState v-else>{{ empty }}</EmptyState>
    </div>
    <ul v-if="chart" class="legend row muted">
      <li v-for="curve in chart.curves" :key="curve.name">
        <span :style="{ borderTop: `2px ${curve.stroke} var(--${curve.colour})` }" />{{ curve.name }}
      </li>
    </ul>
  </UiPanel>
</template>

<style scoped>
.legend {
  position: absolute;
  top: -0.0625rem;
  right: var(--pad);
  gap: 0.625rem;
  font-size: var(--text-xs);
  pointer-events: none;
}
.legend span {
  display: inline-block;
  width: 0.875rem;
  margin-right: 0.25rem;
  vertical-align: middle;
}
</style>

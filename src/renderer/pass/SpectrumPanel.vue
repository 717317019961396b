<script setup lang="ts">
// The panel with the live spectrum and waterfall, and the button that opens the front-end measurements.
import { Activity, TriangleAlert } from '@lucide/vue'
import { computed, ref, useTemplateRef, watch } from 'vue'
import { CENTRED_HZ } from '../../shared/carrier'
import { NOTABLE_COST_DB } from '../../shared/front-end'
import { DOWNLINK_HZ, LINKS } from '../../shared/links'
import type { ChainTelemetry } from '../../shared/signal'
import { spacecraftByName } from '../../shared/spacecraft'
import FrontEndDialog from '../front-end/FrontEndDialog.vue'
import SpectrumPlot from '../plots/SpectrumPlot.vue'
import { onSignal, useRunStore } from '../state/run'
import { counted, decibels, plain } from '../text/quantities'
import EmptyState from '../ui/EmptyState.vue'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'

const run = useRunStore()
const plot = useTemplateRef('plot')
const rateHz = computed(() => run.info?.stream.sampleRateHz ?? null)
const centreHz = computed(() => run.info?.centreHz ?? 0)
/** A recording from behind a converter tells only where its radio was tuned. */
const isSkyAxis = computed(() => Math.abs(DOWNLINK_HZ - centreHz.value) < (rateHz.value ?? 0) / 2)

/** The axis is the sky's, so behind an inverting converter the bins are turned round. */
const isTurned = computed(() => Boolean(run.info?.inverted) && run.info?.centreHz !== null)
const onAxis = (offsetHz: number): number => centreHz.value + (isTurned.value ? -offsetHz : offsetHz)
const tonesHz = computed(() => (run.signal?.tonesHz ?? []).map(onAxis))

/** The half-power width of the signal, which is its symbol rate. It follows a carrier that was tuned aside. */
const expected = computed(() => {
  const link = run.totals?.link ?? spacecraftByName(run.info?.spacecraft)?.link ?? 'jpss1'
  const dueHz = (isSkyAxis.value ? DOWNLINK_HZ : centreHz.value) + (run.telemetry?.predicted?.dopplerHz ?? 0)
  const offsetHz = run.signal?.carrierOffsetHz ?? run.totals?.signal?.carrierOffsetHz ?? null
  const carrierHz = offsetHz !== null && Math.abs(onAxis(offsetHz) - dueHz) > CENTRED_HZ ? onAxis(offsetHz) : dueHz
  return { lowHz: carrierHz - LINKS[link].symbolRateHz / 2, highHz: carrierHz + LINKS[link].symbolRateHz / 2 }
})

const note = computed(() => {
  if (rateHz.value === null) return ''
  const tuned = isSkyAxis.value ? 'sky frequency' : 'frequency at the radio'
  return `${plain(rateHz.value / 1e6)} Msps · ${run.info?.centreHz === null ? 'offset from the centre' : tuned}`
})

const showsFrontEnd = ref(false)
const frontEnd = computed(() => {
  const { costDb = null, interferers = [] } = run.frontEnd?.[run.isActive ? 'now' : 'pass'] ?? {}
  const found = [
    costDb !== null && decibels(costDb),
    interferers.length > 0 && counted(interferers.length, 'interferer'),
  ]
  return {
    label: ['Front end', ...found.filter(Boolean)].join(' · '),
    isNotable: (costDb ?? 0) >= NOTABLE_COST_DB || interferers.some(({ clips }) => clips),
  }
})

function draw(chain: ChainTelemetry | null | undefined): void {
  if (chain?.spectrumDb) plot.value?.draw(isTurned.value ? chain.spectrumDb.toReversed() : chain.spectrumDb)
}
onSignal(draw)
watch(plot, () => draw(run.telemetry?.chain))
</script>

<template>
  <UiPanel title="Spectrum" :note="note">
    <template #tools>
      <UiButton
        class="opener figure"
        :class="{ notable: frontEnd.isNotable }"
        small
        kind="quiet"
        :icon="frontEnd.isNotable ? TriangleAlert : Activity"
        @click="showsFrontEnd = true"
        >{{ frontEnd.label }}</UiButton
      >
    </template>
    <SpectrumPlot
      v-if="rateHz"
      ref="plot"
      :low-hz="centreHz - rateHz / 2"
      :high-hz="centreHz + rateHz / 2"
      :expected="expected"
      :tones-hz="tonesHz"
    />
    <EmptyState v-else-if="run.info">This input is already demodulated, so it has no spectrum.</EmptyState>
    <EmptyState v-else>Press Watch to see the radio's spectrum and waterfall at any time.</EmptyState>
    <FrontEndDialog v-if="showsFrontEnd" @close="showsFrontEnd = false" />
  </UiPanel>
</template>

<style scoped>
.opener {
  margin-right: -0.4375rem;
}
.opener.notable {
  color: var(--warning);
}
</style>

<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import { DOWNLINK_HZ, LINKS } from '../../shared/links'
import type { ChainTelemetry } from '../../shared/signal'
import { spacecraftByName } from '../../shared/spacecraft'
import SpectrumPlot from '../plots/SpectrumPlot.vue'
import { onSignal, useRunStore } from '../state/run'
import { plain } from '../text/quantities'
import EmptyState from '../ui/EmptyState.vue'
import UiPanel from '../ui/UiPanel.vue'

const run = useRunStore()
const plot = useTemplateRef('plot')
const rateHz = computed(() => run.info?.stream.sampleRateHz ?? null)
const centreHz = computed(() => run.info?.centreHz ?? 0)
/** A recording from behind a converter tells only where its radio was tuned. */
const isSkyAxis = computed(() => Math.abs(DOWNLINK_HZ - centreHz.value) < (rateHz.value ?? 0) / 2)

/** The axis is the sky's, so behind an inverting converter the bins are turned round. */
const isTurned = computed(() => Boolean(run.info?.inverted) && run.info?.centreHz !== null)
const tonesHz = computed(() =>
  (run.signal?.tonesHz ?? []).map((hertz) => centreHz.value + (isTurned.value ? -hertz : hertz)),
)

/** The half-power width of the signal, which is its symbol rate. */
const expected = computed(() => {
  const link = run.totals?.link ?? spacecraftByName(run.info?.spacecraft)?.link ?? 'jpss1'
  const carrierHz = (isSkyAxis.value ? DOWNLINK_HZ : centreHz.value) + (run.telemetry?.predicted?.dopplerHz ?? 0)
  return { lowHz: carrierHz - LINKS[link].symbolRateHz / 2, highHz: carrierHz + LINKS[link].symbolRateHz / 2 }
})

const note = computed(() => {
  if (rateHz.value === null) return ''
  const tuned = isSkyAxis.value ? 'sky frequency' : 'frequency at the radio'
  return `${plain(rateHz.value / 1e6)} Msps · ${run.info?.centreHz === null ? 'offset from the centre' : tuned}`
})

function draw(chain: ChainTelemetry | null | undefined): void {
  if (chain?.spectrumDb) plot.value?.draw(isTurned.value ? chain.spectrumDb.toReversed() : chain.spectrumDb)
}
onSignal(draw)
watch(plot, () => draw(run.telemetry?.chain))
</script>

<template>
  <UiPanel title="Spectrum" :note="note">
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
  </UiPanel>
</template>

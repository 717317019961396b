<script setup lang="ts">
// The spectrum of the CrIS or ATMS spot that was picked in the viewer.
import { computed } from 'vue'
import type { SpotSpectrum } from '../../shared/readings'
import type { ChannelChart } from '../plots/chart-option'
import ChartPanel from '../plots/ChartPanel.vue'
import { station } from '../state/connection'
import { useQuery } from '../state/query'
import { plain } from '../text/quantities'
import { utcTime } from '../text/times'
import { type Pixel, placeText } from './pixel-reading'

const props = defineProps<{ id: string; pixel: (Pixel & { path: string }) | null }>()

const BAND_COLOURS = ['accent', 'predicted', 'muted'] as const
/** CrIS's lines are a channel or two wide, and a thick stroke would fill them in. */
const CRIS_STROKE_PX = 1

const { answer, problem, loading } = useQuery(
  () => [props.id, props.pixel],
  () => props.pixel && station().readSpectrum(props.id, props.pixel),
)

function chartOf({ instrument, unit, bands, frequenciesGHz }: SpotSpectrum): ChannelChart | null {
  const points = bands.flatMap((band) => band.points)
  const first = points.find(([, value]) => value !== null)?.[1]
  if (first == null) return null
  const isCris = instrument === 'CrIS'
  return {
    unit,
    covers: [first, first],
    curves: bands.map((band, n) => ({
      ...band,
      colour: BAND_COLOURS[n],
      stroke: 'solid',
      widthPx: isCris ? CRIS_STROKE_PX : undefined,
    })),
    from: points[0][0],
    to: points[points.length - 1][0],
    caption: isCris ? 'Wavenumber in cm⁻¹' : 'Channel',
    describe: (place) => (isCris ? `${plain(place)} cm⁻¹` : `Channel ${place}, ${frequenciesGHz?.[place - 1]} GHz`),
  }
}

const chart = computed(() => answer.value && chartOf(answer.value))
const empty = computed(() => {
  if (!props.pixel) return 'Click a spot to plot its spectrum.'
  if (answer.value?.bands.length === 0) return 'This pass has no calibrated spectra. The notes under Outcome say why.'
  return problem.value ?? (loading.value ? 'Reading the spectrum…' : 'There is no spectrum at this spot.')
})
</script>

<template>
  <div class="spectrum">
    <ChartPanel title="Approximate spectrum" :chart="chart" :empty="empty" />
    <p class="muted small figure ellipsis">
      <template v-if="answer && chart">
        {{ answer.instrument === 'CrIS' ? 'Brightness temperature' : 'ATMS' }} at {{ placeText(answer.place) }} ·
        {{ utcTime(answer.timeMs) }} UTC
      </template>
    </p>
  </div>
</template>

<style scoped>
.spectrum {
  display: grid;
  grid-template: minmax(0, 1fr) 1.25rem / minmax(0, 1fr);
  gap: 0.25rem;
  padding-inline: var(--gap);
}
</style>

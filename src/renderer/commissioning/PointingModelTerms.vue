<script setup lang="ts">
// The pointing model's terms, as fitted and as in force, and what the fit is good for.
import { computed } from 'vue'
import { POINTING_TERMS, type PointingFit, type PointingModel, type PointingTerm } from '../../shared/pointing-model'
import { degrees, signed } from '../text/quantities'
import FactList from '../ui/FactList.vue'
import type { Severity } from '../ui/severity'
import UiNotice from '../ui/UiNotice.vue'

const props = defineProps<{ fit: PointingFit; inForce: PointingModel; beamwidthDeg: number }>()
const LABELS: Record<PointingTerm, string> = {
  azimuthOffsetDeg: 'Azimuth offset',
  elevationOffsetDeg: 'Elevation offset',
  tiltNorthDeg: 'Tilt to the north',
  tiltEastDeg: 'Tilt to the east',
  squintDeg: 'Squint to the right',
}
/** An error of this many beamwidths costs 1 dB. */
const GOOD_BEAMS = 0.29

/** The settings keep thousandths, and a term that is in force must read the same in both columns. */
const asStored = (termDeg: number): number => Math.round(1000 * termDeg) / 1000

const facts = computed(() => [
  { label: 'Residuals, RMS', value: degrees(props.fit.rmsDeg, 2) },
  { label: 'Error to expect in the worst part of the sky', value: degrees(props.fit.expectedErrorDeg, 2) },
  { label: 'Beamwidth', value: degrees(props.beamwidthDeg, 2) },
])

const verdict = computed((): { tone: Severity; text: string } => {
  const { problem, expectedErrorDeg, uncertainty, residuals } = props.fit
  if (problem) return { tone: 'fault', text: problem }
  if (expectedErrorDeg <= GOOD_BEAMS * props.beamwidthDeg) {
    return { tone: 'good', text: 'This model should lose under 1 dB anywhere in the sky.' }
  }
  const text =
    uncertainty.tiltNorthDeg === undefined && residuals.length < 3
      ? "The mast's tilt is still unknown. Measure the Sun in the morning, at noon and in the evening."
      : 'Part of the sky is still uncertain. Measure the Sun at other hours, or peak on a pass or two.'
  return { tone: 'warning', text }
})
</script>

<template>
  <table class="ruled">
    <thead>
      <tr>
        <th>Term</th>
        <th class="number">Fitted</th>
        <th class="number">In force</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="term in POINTING_TERMS" :key="term">
        <th scope="row">{{ LABELS[term] }}</th>
        <td v-if="fit.uncertainty[term] === undefined" class="number muted">not in the data</td>
        <td v-else class="number">
          {{ signed(asStored(fit.model[term]), 2, '°') }} ± {{ degrees(fit.uncertainty[term], 2) }}
        </td>
        <td class="number">{{ signed(inForce[term], 2, '°') }}</td>
      </tr>
    </tbody>
  </table>
  <FactList :facts="facts" />
  <UiNotice :tone="verdict.tone">{{ verdict.text }}</UiNotice>
</template>

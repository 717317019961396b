<script setup lang="ts">
// The panel of frame counts and bit error rate, or of the result of a PRBS test.
import { computed } from 'vue'
import { MISSION_BER_LIMIT, PRBS_BER_LIMIT } from '../../shared/links'
import type { PassReport } from '../../shared/report'
import { count, errorRate, shortCount } from '../text/quantities'
import type { Fact } from '../ui/fact'
import FactList from '../ui/FactList.vue'
import UiBadge from '../ui/UiBadge.vue'
import UiPanel from '../ui/UiPanel.vue'

const props = defineProps<{
  counts: Pick<PassReport, 'frames' | 'viterbiErrors' | 'prbs' | 'signal' | 'overrunSamples'> | null
  prbsAsked?: boolean
}>()

const loss = (label: string, value: number | undefined, help: string): Fact => ({
  label,
  value: shortCount(value),
  tone: value ? 'warning' : undefined,
  help,
})

const isPrbs = computed(() => props.prbsAsked || Boolean(props.counts?.prbs))
const errors = computed(() => (isPrbs.value ? props.counts?.prbs : props.counts?.viterbiErrors))
const lostSamples = computed(() =>
  loss('Samples lost', props.counts?.signal?.droppedSamples, 'By the radio or by overrun.'),
)

const facts = computed((): Fact[] => {
  if (isPrbs.value) {
    return [
      { label: 'Bits', value: count(errors.value?.bits) },
      { label: 'Errors', value: count(errors.value?.errors) },
      { label: 'Limit', value: errorRate(PRBS_BER_LIMIT) },
      lostSamples.value,
    ]
  }
  const frames = props.counts?.frames
  return [
    { label: 'Corrected', value: count(frames?.corrected), help: 'Good frames in which Reed-Solomon mended errors.' },
    loss('Uncorrectable', frames?.uncorrectable, 'Frames with more errors than Reed-Solomon can mend.'),
    {
      label: 'Rescued',
      value: count(frames?.rescued),
      help: 'Good frames that failed at first and yielded to more decoding.',
    },
    loss('Missing', frames?.missing, 'Gaps in the frame counters.'),
    { label: 'Fill', value: count(frames?.fill), help: 'Frames that carry no data.' },
    lostSamples.value,
    {
      label: 'BER before RS',
      value: errorRate(errors.value?.ber),
      tone: errors.value?.bits && !errors.value.withinLimit ? 'warning' : undefined,
      help: `Bit error rate at the input of the Reed-Solomon decoder. Its limit is ${MISSION_BER_LIMIT}.`,
    },
    loss(
      'Overrun',
      props.counts?.signal ? props.counts.overrunSamples : undefined,
      'Samples dropped because the decoder fell behind.',
    ),
  ]
})
</script>

<template>
  <UiPanel :title="isPrbs ? 'PRBS test' : 'Frames'" padded>
    <p class="headline row">
      <strong class="figure">{{ isPrbs ? errorRate(errors?.ber) : count(counts?.frames.good) }}</strong>
      <span class="muted grow">{{ isPrbs ? 'bit error rate' : 'good frames' }}</span>
      <template v-if="isPrbs && errors?.bits">
        <UiBadge v-if="errors.withinLimit" tone="good">Within the limit</UiBadge>
        <UiBadge v-else tone="fault">Over the limit</UiBadge>
      </template>
    </p>
    <FactList :facts="facts" :columns="2" />
  </UiPanel>
</template>

<style scoped>
.headline {
  align-items: baseline;
  margin-bottom: 0.375rem;
  padding-bottom: 0.25rem;
  border-bottom: 1px solid var(--line);
}
strong {
  font-size: 1.5rem;
  font-weight: 600;
  letter-spacing: -0.02em;
  line-height: 1.2;
}
</style>

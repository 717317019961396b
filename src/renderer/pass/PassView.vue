<script setup lang="ts">
// The Pass view: lays out the panels that show the current run.
import { computed } from 'vue'
import { THRESHOLD_ES_N0_DB } from '../../shared/links'
import ChartPanel from '../plots/ChartPanel.vue'
import { station } from '../state/connection'
import { useQuery } from '../state/query'
import { useRunStore } from '../state/run'
import { useStationStore } from '../state/station'
import { kilohertz } from '../text/quantities'
import UiPanel from '../ui/UiPanel.vue'
import ConstellationPanel from './ConstellationPanel.vue'
import EventLog from './EventLog.vue'
import FramesPanel from './FramesPanel.vue'
import { historyCharts } from './history-charts'
import InstrumentTable from './InstrumentTable.vue'
import LockLamps from './LockLamps.vue'
import PicturePanel from './PicturePanel.vue'
import QualityPanel from './QualityPanel.vue'
import ReplayTransport from './ReplayTransport.vue'
import RunControls from './RunControls.vue'
import RunStatus from './RunStatus.vue'
import SkyPanel from './SkyPanel.vue'
import SpectrumPanel from './SpectrumPanel.vue'

const store = useStationStore()
const run = useRunStore()

// Before the first run, the sky and the charts show what the next pass should bring.
const comingId = computed(() => (run.info ? undefined : store.state?.nextPass?.id))
const { answer: coming } = useQuery(
  () => [comingId.value, store.state?.revisions.schedule],
  () => (comingId.value ? station().passDetail(comingId.value) : null),
)
const prediction = computed(() => (run.info ? run.prediction : coming.value))
const thresholdDb = computed(() => {
  const outlook = run.info ? null : coming.value?.pass.outlook
  return outlook?.works
    ? Number(outlook.thresholdEsN0Db.toFixed(2))
    : (run.telemetry?.thresholdEsN0Db ?? THRESHOLD_ES_N0_DB)
})
const charts = computed(() =>
  historyCharts(run.info?.stream.sampleRateHz ? run.history : [], prediction.value?.points ?? null, thresholdDb.value),
)
const dopplerNote = computed(
  () => charts.value.asideNote || (run.signal?.carrierOffsetHz == null ? '' : kilohertz(run.history.at(-1)?.dopplerHz)),
)
const hasOwnTime = computed(() => {
  const { info, log } = run
  return !!info && log.some(({ time, signalTime }) => signalTime && time >= info.startedAt)
})
</script>

<template>
  <div class="pass">
    <RunStatus class="status"><RunControls /></RunStatus>
    <LockLamps class="lamps" />
    <SpectrumPanel :key="`spectrum ${run.info?.id}`" class="spectrum" />
    <ConstellationPanel :key="`constellation ${run.info?.id}`" class="constellation" />
    <QualityPanel class="quality" :threshold-db="thresholdDb" />
    <div class="pair charts">
      <ChartPanel title="Es/N0" :chart="charts.esN0" empty="Predicted and measured signal quality appear here." />
      <ChartPanel
        title="Doppler"
        :note="dopplerNote"
        :chart="charts.doppler"
        empty="Predicted and measured carrier offset appear here."
      />
    </div>
    <SkyPanel class="sky" :prediction="prediction" />
    <div class="pair counts">
      <FramesPanel :counts="run.totals" :prbs-asked="run.info?.prbs" />
      <UiPanel title="Products" padded><InstrumentTable :instruments="run.products?.instruments" /></UiPanel>
    </div>
    <div class="side">
      <ReplayTransport v-if="run.info?.replay && run.isActive" :replay="run.info.replay" />
      <PicturePanel class="grow" />
    </div>
    <EventLog class="log" :entries="run.log" :has-own-time="hasOwnTime" />
  </div>
</template>

<style scoped>
.pass {
  display: grid;
  grid-template:
    'status status status status' auto
    'lamps lamps lamps side' auto
    'spectrum constellation quality side' minmax(0, 1.1fr)
    'charts charts sky side' minmax(0, 1fr)
    'counts counts counts log' 10.75rem
    / minmax(0, 2.5fr) minmax(0, 1fr) minmax(0, 1.1fr) minmax(0, 1.95fr);
  gap: var(--gap);
}
.pair {
  display: grid;
  grid-template: minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
  gap: var(--gap);
}
.side {
  display: flex;
  flex-direction: column;
  grid-area: side;
  gap: var(--gap);
}
.status {
  grid-area: status;
}
.lamps {
  grid-area: lamps;
}
.spectrum {
  grid-area: spectrum;
}
.constellation {
  grid-area: constellation;
}
.quality {
  grid-area: quality;
}
.charts {
  grid-area: charts;
}
.sky {
  grid-area: sky;
}
.counts {
  grid-area: counts;
  grid-template-columns: minmax(0, 1fr) minmax(0, 1.15fr);
}
.log {
  grid-area: log;
}
</style>

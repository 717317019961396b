<script setup lang="ts">
// The tabs of an archived pass's record: overview with charts, front end, counts, files and events.
import { computed, ref } from 'vue'
import { type ArchivedPass, passFileUrl } from '../../shared/archive'
import { passNotes } from '../../shared/pass-notes'
import FrontEndPanels from '../front-end/FrontEndPanels.vue'
import EventLog from '../pass/EventLog.vue'
import { historyCharts } from '../pass/history-charts'
import ChartPanel from '../plots/ChartPanel.vue'
import { desktop } from '../state/connection'
import { bytes } from '../text/quantities'
import FactList from '../ui/FactList.vue'
import UiPanel from '../ui/UiPanel.vue'
import UiSegments from '../ui/UiSegments.vue'
import MergedReceptions from './MergedReceptions.vue'
import PassCounts from './PassCounts.vue'
import { overviewFacts } from './report-facts'

const props = defineProps<{ pass: ArchivedPass }>()
const PARTS = (['Overview', 'Front end', 'Counts', 'Files', 'Events'] as const).map((name) => ({
  value: name,
  label: name,
}))
const part = ref<(typeof PARTS)[number]['value']>('Overview')

const charts = computed(() => historyCharts(props.pass.report.signal ? props.pass.history : [], null))
const notes = computed(() => passNotes(props.pass.report))
</script>

<template>
  <div class="record">
    <UiSegments v-model="part" class="parts" label="Part of the record" :options="PARTS" />
    <template v-if="part === 'Overview'">
      <UiPanel class="summary" title="Outcome" :note="pass.report.source" padded scrolls>
        <p class="sentence">{{ pass.report.summary }}</p>
        <FactList :facts="overviewFacts(pass)" :columns="2" />
        <p v-for="note in notes" :key="note" class="note muted small">{{ note }}</p>
      </UiPanel>
      <MergedReceptions v-if="pass.report.merge" class="grow" :merge="pass.report.merge" />
      <template v-else>
        <ChartPanel class="grow" title="Es/N0" :chart="charts.esN0" empty="No signal was measured in this pass." />
        <ChartPanel
          class="grow"
          title="Doppler"
          :note="charts.asideNote"
          :chart="charts.doppler"
          empty="No carrier was measured in this pass."
        />
      </template>
    </template>
    <FrontEndPanels
      v-else-if="part === 'Front end'"
      class="grow"
      :front-end="pass.report.frontEnd"
      empty="The front end was not measured in this pass."
    />
    <PassCounts v-else-if="part === 'Counts'" class="grow" :report="pass.report" />
    <UiPanel v-else-if="part === 'Files'" class="grow" title="Folder" padded scrolls>
      <p class="sentence folder">{{ pass.folder }}</p>
      <ul class="small">
        <li v-for="file in pass.files" :key="file.path" class="row">
          <span v-if="desktop" class="grow ellipsis" :title="file.path">{{ file.path }}</span>
          <a v-else class="grow ellipsis" :href="passFileUrl(pass.entry.id, file.path)" :title="file.path" download>{{
            file.path
          }}</a>
          <span class="muted number">{{ bytes(file.sizeBytes) }}</span>
        </li>
      </ul>
    </UiPanel>
    <EventLog v-else class="grow" :entries="pass.log" :has-own-time="pass.log.some(({ signalTime }) => signalTime)" />
  </div>
</template>

<style scoped>
.record {
  display: flex;
  flex-direction: column;
  gap: var(--gap);
}
.record .parts {
  width: 100%;
}
.parts :deep(label) {
  flex: 1;
  padding-block: 0.25rem;
  text-align: center;
}
.summary {
  flex: none;
  max-height: 45%;
}
.sentence {
  margin-bottom: 0.375rem;
}
.sentence,
.note {
  overflow-wrap: anywhere;
}
.note {
  margin-top: 0.375rem;
}
.folder {
  user-select: all;
}
li {
  min-height: 1.5rem;
}
</style>

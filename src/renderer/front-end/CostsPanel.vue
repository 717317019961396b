<script setup lang="ts">
// The table of what the station's passband and each interferer cost in Es/N0.
import { computed } from 'vue'
import { type FrontEnd, NOTABLE_COST_DB } from '../../shared/front-end'
import { COST_COLUMNS, costLegend, type CostRow, costRows, percent } from '../../shared/front-end-text'
import { decibels, UNKNOWN } from '../text/quantities'
import EmptyState from '../ui/EmptyState.vue'
import type { Fact } from '../ui/fact'
import FactList from '../ui/FactList.vue'
import SeverityIcon from '../ui/SeverityIcon.vue'
import UiPanel from '../ui/UiPanel.vue'

const props = defineProps<{ frontEnd: FrontEnd | null; empty: string }>()
const rows = computed(() => (props.frontEnd ? costRows(props.frontEnd) : []))
const isNotable = ({ costDb, clips }: CostRow): boolean => clips || (costDb ?? 0) >= NOTABLE_COST_DB

const factsOf = ({ costDb, thresholdEsN0Db, blankedFraction, passband }: FrontEnd): Fact[] => [
  { label: 'Station costs', value: decibels(costDb), help: 'Against a perfect station, after correction.' },
  { label: 'Frames need', value: decibels(thresholdEsN0Db), help: 'The threshold Es/N0 with those costs.' },
  { label: 'Time blanked', value: percent(blankedFraction), help: 'Pulses are cut out of the samples.' },
  { label: 'Equalizer wins', value: decibels(passband?.equalizerGainDb), help: 'Over a fixed matched filter.' },
]
</script>

<template>
  <UiPanel title="Costs" padded scrolls>
    <template v-if="frontEnd">
      <FactList :facts="factsOf(frontEnd)" :columns="2" />
      <table v-if="rows.length > 0" class="small">
        <thead>
          <tr>
            <th v-for="(title, column) in COST_COLUMNS" :key="title" scope="col" :class="{ number: column > 0 }">
              {{ title }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, index) in rows" :key="index">
            <th scope="row">
              {{ row.cause }} <span class="detail muted">{{ row.detail }}</span>
            </th>
            <td v-for="(value, column) in [row.frequency, row.strength, row.present]" :key="column" class="number">
              {{ value ?? UNKNOWN }}
            </td>
            <td class="number">
              <span v-if="isNotable(row)" class="notable toned" data-tone="warning"
                ><SeverityIcon tone="warning" />{{ row.cost }}</span
              >
              <template v-else>{{ row.cost }}</template>
            </td>
          </tr>
        </tbody>
      </table>
      <p class="legend muted">
        {{ frontEnd.interferers.length === 0 ? 'No interferer is seen.' : '' }}
        {{ rows.length > 0 ? costLegend(frontEnd) : '' }}
      </p>
    </template>
    <EmptyState v-else>{{ empty }}</EmptyState>
  </UiPanel>
</template>

<style scoped>
table {
  --cell: 0.125rem 0;
  margin-top: 0.375rem;
}
tbody th {
  white-space: normal;
}
td {
  padding-left: 0.5rem;
  vertical-align: top;
}
.detail {
  font-weight: 400;
}
.notable {
  display: flex;
  align-items: center;
  justify-content: flex-end;
  gap: 0.25rem;
}
.legend {
  margin-top: 0.375rem;
  font-size: var(--text-xs);
}
</style>

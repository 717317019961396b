<script setup lang="ts">
// The counts in a pass's report: frames, packets by instrument, VIIRS bands and virtual channels.
import type { PassReport } from '../../shared/report'
import FramesPanel from '../pass/FramesPanel.vue'
import InstrumentTable from '../pass/InstrumentTable.vue'
import { count, fixed } from '../text/quantities'
import UiPanel from '../ui/UiPanel.vue'

defineProps<{ report: PassReport }>()
</script>

<template>
  <div class="counts" tabindex="0" role="group" aria-label="Counts">
    <FramesPanel :counts="report" />
    <UiPanel v-if="report.products" title="Products" padded
      ><InstrumentTable :instruments="report.products.instruments"
    /></UiPanel>
    <UiPanel v-if="report.products?.imagery" title="VIIRS bands" padded>
      <table class="small">
        <thead>
          <tr>
            <th scope="col">Band</th>
            <th v-for="title in ['Packets', 'Scans', 'Partial', 'Complete']" :key="title" scope="col" class="number">
              {{ title }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="band in report.products.imagery.counts.bands" :key="band.band">
            <th scope="row">{{ band.band }}</th>
            <td v-if="band.absent" class="absence muted" colspan="4">{{ band.absent.message }}</td>
            <template v-else>
              <td
                v-for="(value, index) in [band.packets, band.scansComplete, band.scansPartial]"
                :key="index"
                class="number"
              >
                {{ count(value) }}
              </td>
              <td class="number">{{ fixed(band.percentComplete, 1, '%') }}</td>
            </template>
          </tr>
        </tbody>
      </table>
    </UiPanel>
    <UiPanel title="Virtual channels" padded>
      <table class="small">
        <thead>
          <tr>
            <th scope="col">Channel</th>
            <th scope="col" class="number">Frames</th>
            <th scope="col" class="number">Missing</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(channel, id) in report.virtualChannels" :key="id">
            <th scope="row">{{ id }}</th>
            <td class="number">{{ count(channel.frames) }}</td>
            <td class="number">{{ count(channel.missing) }}</td>
          </tr>
        </tbody>
      </table>
    </UiPanel>
  </div>
</template>

<style scoped>
.counts {
  --cell: 0.125rem 0;
  display: grid;
  grid-auto-rows: max-content;
  gap: var(--gap);
  overflow: auto;
}
.absence {
  white-space: normal;
}
</style>

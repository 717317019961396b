<script setup lang="ts">
// The table cells for one instrument's packets, losses, scans and percent complete.
import { type Completeness, type Presence, shownPercent } from '../../shared/products'
import { count, fixed } from '../text/quantities'

defineProps<{ counts?: Completeness }>()

const ABSENCE: Partial<Record<Presence, string>> = { 'not-broadcast': 'Not broadcast', lost: 'Lost on the link' }
</script>

<template>
  <td v-if="counts && ABSENCE[counts.presence]" class="number muted" colspan="5">{{ ABSENCE[counts.presence] }}</td>
  <template v-else>
    <td class="number">{{ count(counts?.packets.count) }}</td>
    <td
      class="number"
      :title="
        counts && `${count(counts.packets.lostOnLink)} on the link, ${count(counts.packets.lostOnBoard)} on board`
      "
    >
      {{ count(counts?.packets.missing) }}
    </td>
    <td class="number">{{ count(counts?.scans?.complete) }}</td>
    <td class="number">{{ count(counts?.scans?.partial) }}</td>
    <td class="number">{{ fixed(shownPercent(counts), 1, '%') }}</td>
  </template>
</template>

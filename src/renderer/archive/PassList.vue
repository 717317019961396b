<script setup lang="ts">
// The sortable, paged table of archived passes, in which some can be ticked to be merged.
import { Archive, ArrowDown, ArrowUp, ChevronLeft, ChevronRight, FolderOpen, ImageOff, Merge } from '@lucide/vue'
import { useSessionStorage } from '@vueuse/core'
import { computed, ref, shallowRef } from 'vue'
import { type ArchiveEntry, passFileUrl } from '../../shared/archive'
import { MOST_RECEPTIONS } from '../../shared/merge'
import { runCommand } from '../shell/commands'
import { station } from '../state/connection'
import { go, linkTo } from '../state/navigation'
import { useQuery } from '../state/query'
import { useStationStore } from '../state/station'
import { bytes, counted, UNKNOWN } from '../text/quantities'
import { utcDate, utcTime } from '../text/times'
import EmptyState from '../ui/EmptyState.vue'
import UiButton from '../ui/UiButton.vue'
import UiPanel from '../ui/UiPanel.vue'
import { COLUMNS, KIND_LABELS, sortedBy } from './columns'
import MergeDialog from './MergeDialog.vue'
import OutcomeBadges from './OutcomeBadges.vue'

const PAGE_ROWS = 50

const store = useStationStore()
const { answer, problem } = useQuery(
  () => [store.state?.revisions.archive],
  () => station().listArchive(),
)
// Coming back from a pass finds the list as it was left.
const order = useSessionStorage('hrd-archive-order', { column: 0, ascending: false, page: 0 })
const entries = computed(() =>
  sortedBy(answer.value ?? [], COLUMNS[order.value.column] ?? COLUMNS[0], order.value.ascending),
)
const pages = computed(() => Math.max(Math.ceil(entries.value.length / PAGE_ROWS), 1))
const page = computed(() => Math.min(order.value.page, pages.value - 1))
const rows = computed(() => entries.value.slice(page.value * PAGE_ROWS, (page.value + 1) * PAGE_ROWS))
const totalBytes = computed(() => entries.value.reduce((sum, entry) => sum + entry.sizeBytes, 0))

const tickedIds = ref<string[]>([])
const ticked = computed(() => tickedIds.value.flatMap((id) => answer.value?.find((entry) => entry.id === id) ?? []))
const toMerge = shallowRef<ArchiveEntry[] | null>(null)

function canTick({ id, state, outcome }: ArchiveEntry): boolean {
  return tickedIds.value.includes(id) || (state !== 'busy' && outcome !== null && ticked.value.length < MOST_RECEPTIONS)
}

function sort(column: number): void {
  order.value = { column, ascending: column === order.value.column && !order.value.ascending, page: 0 }
}

function spacecraftText({ spacecraft, otherSpacecraft = [] }: ArchiveEntry): string {
  const names = new Set([spacecraft, ...otherSpacecraft].map((name) => name ?? UNKNOWN))
  return [...names].join(' + ')
}
</script>

<template>
  <UiPanel
    title="Past passes"
    :note="rows.length > 0 ? `${counted(entries.length, 'pass', 'passes')} · ${bytes(totalBytes)}` : ''"
    scrolls
  >
    <template #tools>
      <template v-if="pages > 1">
        <UiButton
          small
          kind="quiet"
          :icon="ChevronLeft"
          label="Page before"
          :disabled="page === 0"
          @click="order.page = page - 1"
        />
        <span class="figure">Page {{ page + 1 }} of {{ pages }}</span>
        <UiButton
          small
          kind="quiet"
          :icon="ChevronRight"
          label="Next page"
          :disabled="page + 1 === pages"
          @click="order.page = page + 1"
        />
      </template>
      <UiButton
        v-if="entries.length > 1"
        class="merge"
        small
        :icon="Merge"
        :disabled="ticked.length < 2"
        title="Tick two or more receptions of one pass to join them"
        @click="toMerge = ticked"
        >{{ ticked.length < 2 ? 'Merge' : `Merge ${ticked.length} passes` }}</UiButton
      >
      <UiButton class="replay" small :icon="FolderOpen" @click="runCommand('open-recording')"
        >Replay a recording</UiButton
      >
    </template>
    <table v-if="rows.length > 0" class="ruled choosable">
      <thead>
        <tr>
          <th scope="col" class="picture"><span class="unseen">Picture</span></th>
          <th
            v-for="(column, index) in COLUMNS"
            :key="column.title"
            scope="col"
            :class="{ number: column.figure }"
            :aria-sort="index === order.column ? (order.ascending ? 'ascending' : 'descending') : undefined"
          >
            <button type="button" @click="sort(index)">
              {{ column.title }}<component :is="order.ascending ? ArrowUp : ArrowDown" v-if="index === order.column" />
            </button>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="entry in rows" :key="entry.id" @click="go('archive', entry.id)">
          <td>
            <div class="lead">
              <label class="tick" @click.stop>
                <input
                  v-model="tickedIds"
                  type="checkbox"
                  title="Tick several receptions of one pass to merge them"
                  :value="entry.id"
                  :disabled="!canTick(entry)"
                  :aria-label="`Merge ${entry.id}`"
                />
              </label>
              <img
                v-if="entry.thumbnail"
                class="thumbnail"
                :src="passFileUrl(entry.id, entry.thumbnail)"
                alt="Thumbnail"
                loading="lazy"
              />
              <span v-else class="thumbnail blank muted"><ImageOff /></span>
            </div>
          </td>
          <th scope="row">
            <a class="figure" :href="linkTo('archive', entry.id)"
              >{{ utcDate(entry.time) }} {{ utcTime(entry.time) }}</a
            >
            <p class="muted small">{{ entry.merged ? 'Merged' : KIND_LABELS[entry.kind] }}</p>
          </th>
          <td>{{ spacecraftText(entry) }}</td>
          <td><OutcomeBadges :entry="entry" /></td>
          <td v-for="column in COLUMNS.filter(({ figure }) => figure)" :key="column.title" class="number">
            {{ column.figure?.(entry) }}
          </td>
        </tr>
      </tbody>
    </table>
    <EmptyState v-else-if="problem" :icon="Archive" title="The archive cannot be read">{{ problem }}</EmptyState>
    <EmptyState v-else-if="answer" :icon="Archive" title="No passes yet">
      Every pass that you receive or replay is kept here, with its pictures and its report.
      <template #actions><UiButton kind="primary" @click="runCommand('demo')">Run the demo pass</UiButton></template>
    </EmptyState>
    <MergeDialog v-if="toMerge" :entries="toMerge" @close="toMerge = null" />
  </UiPanel>
</template>

<style scoped>
.replay {
  margin: 0.3125rem -0.25rem 0.125rem 0;
}
.merge {
  margin: 0.3125rem 0 0.125rem;
}
.lead {
  display: flex;
}
/* The label is as tall as the row, so that a near miss does not open the pass. */
.tick {
  display: grid;
  place-items: center;
  padding-right: 0.625rem;
  cursor: pointer;
}
thead button {
  display: inline-flex;
  align-items: center;
  gap: 0.125rem;
}
[aria-sort] {
  color: var(--text);
}
a {
  color: inherit;
  text-decoration: none;
}
.picture {
  width: 7.5rem;
}
.thumbnail {
  display: grid;
  place-items: center;
  width: 5rem;
  height: 3.25rem;
  border-radius: var(--radius-s);
  background: var(--stage);
  object-fit: cover;
}
.blank {
  border: 1px solid var(--line);
  background: var(--well);
}
</style>

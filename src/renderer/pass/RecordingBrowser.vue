<script setup lang="ts">
// A file browser over the station's folders, for choosing a recording where there is no native dialog.
import { ArrowUp, File, Folder, RefreshCw } from '@lucide/vue'
import { computed, ref } from 'vue'
import { station } from '../state/connection'
import { useQuery } from '../state/query'
import { useStationStore } from '../state/station'
import { bytes } from '../text/quantities'
import { utcStamp } from '../text/times'
import EmptyState from '../ui/EmptyState.vue'
import UiButton from '../ui/UiButton.vue'

const chosen = defineModel<string | null>({ required: true })
const folder = ref(useStationStore().state?.folders.recordings ?? null)
const { answer, problem, refresh } = useQuery(
  () => [folder.value],
  () => station().browse(folder.value),
)
const entries = computed(() => answer.value?.entries ?? [])
</script>

<template>
  <div class="row">
    <UiButton
      :icon="ArrowUp"
      label="Up one folder"
      :disabled="folder === null"
      @click="folder = answer?.parent ?? null"
    />
    <span class="grow ellipsis muted" :title="folder ?? undefined">{{ folder ?? "The station's folders" }}</span>
    <UiButton kind="quiet" :icon="RefreshCw" label="Read the folder again" @click="refresh" />
  </div>
  <div class="listing">
    <ul aria-label="Files">
      <li v-for="entry in entries" :key="entry.path">
        <button
          class="row"
          type="button"
          :aria-pressed="entry.isFolder ? undefined : entry.path === chosen"
          @click="entry.isFolder ? (folder = entry.path) : (chosen = entry.path)"
        >
          <component :is="entry.isFolder ? Folder : File" class="muted" />
          <span class="grow ellipsis">{{ entry.name }}</span>
          <template v-if="!entry.isFolder">
            <span class="muted small figure">{{ utcStamp(entry.modified) }}</span>
            <span class="size muted small number">{{ bytes(entry.sizeBytes) }}</span>
          </template>
        </button>
      </li>
    </ul>
    <EmptyState v-if="problem || answer?.entries.length === 0">
      {{ problem ?? "This folder is empty. Put recordings in it, on the station's computer, and they appear here." }}
    </EmptyState>
  </div>
</template>

<style scoped>
.listing {
  position: relative;
  flex: none;
  height: 14rem;
  overflow: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius-s);
  background: var(--well);
}
li button {
  width: 100%;
  padding: 0.375rem var(--pad);
  outline-offset: -2px;
  text-align: left;
}
li button:hover,
li [aria-pressed='true'] {
  background: var(--raised);
}
li [aria-pressed='true'] {
  box-shadow: inset 3px 0 0 var(--accent);
  font-weight: 600;
}
.size {
  width: 4rem;
}
</style>

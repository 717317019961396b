<script setup lang="ts">
// Asks before the chosen passes are merged, and shows why if they cannot be.
import { Merge } from '@lucide/vue'
import { onUnmounted } from 'vue'
import type { ArchiveEntry } from '../../shared/archive'
import { station } from '../state/connection'
import { go } from '../state/navigation'
import { useTask } from '../state/query'
import { messageOf, showToast } from '../state/toasts'
import { count, decibels, UNKNOWN } from '../text/quantities'
import { utcDate, utcTime } from '../text/times'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiNotice from '../ui/UiNotice.vue'

const props = defineProps<{ entries: ArchiveEntry[] }>()
defineEmits<{ close: [] }>()
const { busy, problem, run } = useTask()

// A merge goes on when the dialog is closed. Its end then comes as a toast, and takes nobody away from another view.
let isOpen = true
onUnmounted(() => (isOpen = false))

async function merge(): Promise<void> {
  try {
    const id = await station().mergePasses(props.entries.map((entry) => entry.id))
    if (isOpen) go('archive', id)
    else showToast('good', `The merged pass ${id} is in the archive.`)
  } catch (error) {
    if (isOpen) throw error
    showToast('fault', messageOf(error))
  }
}
</script>

<template>
  <UiDialog title="Merge these receptions?" size="wide" @close="$emit('close')">
    <p>
      They are joined into a new pass with every frame once, and its products are made anew. The receptions stay as they
      are.
    </p>
    <table class="ruled">
      <thead>
        <tr>
          <th scope="col">Reception</th>
          <th scope="col">Satellite</th>
          <th scope="col" class="number">Es/N0</th>
          <th scope="col" class="number">Frames</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="entry in entries" :key="entry.id">
          <th scope="row">
            <span class="figure">{{ utcDate(entry.time) }} {{ utcTime(entry.time) }}</span>
            <p class="folder muted small">{{ entry.id }}</p>
          </th>
          <td>{{ entry.spacecraft ?? UNKNOWN }}</td>
          <td class="number">{{ decibels(entry.esN0Db) }}</td>
          <td class="number">{{ count(entry.goodFrames) }}</td>
        </tr>
      </tbody>
    </table>
    <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
    <UiNotice v-else-if="busy" tone="info" role="status"
      >Merging. A whole pass takes some minutes, and goes on if you close this.</UiNotice
    >
    <template #actions>
      <UiButton @click="$emit('close')">{{ busy ? 'Close' : 'Cancel' }}</UiButton>
      <UiButton autofocus kind="primary" :icon="Merge" :disabled="busy" @click="run(merge)">Merge</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.folder {
  overflow-wrap: anywhere;
  white-space: normal;
}
</style>

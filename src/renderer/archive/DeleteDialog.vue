<script setup lang="ts">
// Asks before an archived pass is deleted.
import { Trash2 } from '@lucide/vue'
import { station } from '../state/connection'
import { go } from '../state/navigation'
import { useTask } from '../state/query'
import { bytes } from '../text/quantities'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiNotice from '../ui/UiNotice.vue'

const props = defineProps<{ id: string; sizeBytes?: number }>()
defineEmits<{ close: [] }>()
const { busy, problem, run } = useTask()

async function remove(): Promise<void> {
  await station().deletePass(props.id)
  go('archive')
}
</script>

<template>
  <UiDialog title="Delete this pass?" @close="$emit('close')">
    <p>
      The folder <strong>{{ id }}</strong> goes, with its frames, packets, pictures and samples<template
        v-if="sizeBytes"
      >
        ({{ bytes(sizeBytes) }})</template
      >. This cannot be undone.
    </p>
    <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
    <template #actions>
      <UiButton autofocus @click="$emit('close')">Keep it</UiButton>
      <UiButton kind="danger" :icon="Trash2" :disabled="busy" @click="run(remove)">Delete for good</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
strong {
  overflow-wrap: anywhere;
}
</style>

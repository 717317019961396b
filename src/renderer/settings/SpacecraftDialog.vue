<script setup lang="ts">
// The dialog that adds or edits a spacecraft: name, SCID, catalogue number and link.
import { computed, reactive, ref, useId } from 'vue'
import { LINKS } from '../../shared/links'
import type { FleetEntry } from '../../shared/spacecraft'
import { fleetEntriesSchema } from '../../shared/spacecraft-settings'
import { useTask } from '../state/query'
import { useStationStore } from '../state/station'
import { readNumber } from '../text/parse-input'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiNotice from '../ui/UiNotice.vue'
import { explain } from './setting'

/** Null adds a spacecraft. */
const { entry } = defineProps<{ entry: FleetEntry | null }>()
const emit = defineEmits<{ close: [] }>()

const store = useStationStore()
const form = useId()
const { problem, run } = useTask()
const submitted = ref(false)
const draft = reactive({
  name: entry?.name ?? '',
  spacecraftId: entry?.spacecraftId.toString() ?? '',
  noradId: entry?.noradId?.toString() ?? '',
  link: entry?.link ?? 'jpss2',
  shortName: entry?.shortName ?? '',
})

const numbers = computed(() => ({
  spacecraftId: readNumber(draft.spacecraftId),
  noradId: draft.noradId.trim() ? readNumber(draft.noradId) : null,
}))

/** The entries with the draft last, so that a clash with another entry is reported on the draft. */
function withDraft(entries: FleetEntry[]): FleetEntry[] {
  const { spacecraftId, noradId } = numbers.value
  const drafted = {
    name: draft.name,
    spacecraftId: spacecraftId.value ?? NaN,
    noradId: noradId && (noradId.value ?? NaN),
    link: draft.link,
    shortName: draft.shortName.trim().toLowerCase() || null,
  }
  return [...entries.filter((other) => other.spacecraftId !== entry?.spacecraftId), drafted]
}

const issues = computed(() => fleetEntriesSchema.safeParse(withDraft(store.settings.spacecraft)).error?.issues ?? [])
const listIssue = computed(() => issues.value.find(({ path }) => path.length === 0))

/** A field that is still empty is no fault until the operator asks to save. */
function errorOf(field: keyof typeof draft): string | undefined {
  if (draft[field] === '' && !submitted.value) return undefined
  const unread = field === 'spacecraftId' || field === 'noradId' ? numbers.value[field]?.problem : undefined
  const issue = issues.value.find(({ path }) => path[1] === field)
  return unread ?? (issue && explain(issue))
}

async function save(): Promise<void> {
  submitted.value = true
  if (issues.value.length > 0) return
  await store.save(({ spacecraft }) => ({ spacecraft: withDraft(spacecraft) }))
  emit('close')
}
</script>

<template>
  <UiDialog :title="entry ? `Edit ${entry.name}` : 'Add a spacecraft'" size="wide" @close="emit('close')">
    <form :id="form" class="inputs" @submit.prevent="run(save)">
      <UiField v-slot="{ control }" label="Name" hint="For the schedule and the reports." :error="errorOf('name')">
        <input v-model="draft.name" v-bind="control" autocomplete="off" spellcheck="false" />
      </UiField>
      <UiField
        v-slot="{ control }"
        label="Spacecraft id"
        hint="The SCID of its frames, 0 to 255."
        :error="errorOf('spacecraftId')"
      >
        <input v-model="draft.spacecraftId" v-bind="control" class="figure" inputmode="numeric" autocomplete="off" />
      </UiField>
      <UiField
        v-slot="{ control }"
        label="Catalogue number"
        hint="NORAD's, as in its orbit files."
        :error="errorOf('noradId')"
      >
        <input
          v-model="draft.noradId"
          v-bind="control"
          class="figure"
          inputmode="numeric"
          autocomplete="off"
          placeholder="None yet"
        />
      </UiField>
      <UiField v-slot="{ control }" label="Link">
        <select v-model="draft.link" v-bind="control">
          <option v-for="{ id, label } in LINKS" :key="id" :value="id">{{ id }}, like {{ label }}</option>
        </select>
      </UiField>
      <UiField
        v-slot="{ control }"
        label="Short name"
        hint="The platform in its RDRs and their file names."
        :error="errorOf('shortName')"
      >
        <input
          v-model="draft.shortName"
          v-bind="control"
          autocomplete="off"
          spellcheck="false"
          placeholder="From the id"
        />
      </UiField>
    </form>
    <UiNotice v-if="listIssue" tone="fault">The settings hold no more spacecraft. Remove one first.</UiNotice>
    <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton type="submit" kind="primary" :form="form">Save</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.inputs {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: var(--pad);
}
</style>

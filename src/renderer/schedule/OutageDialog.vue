<script setup lang="ts">
// The dialog in which announced broadcast outages are entered and removed.
import { Plus, Trash2 } from '@lucide/vue'
import { computed, reactive } from 'vue'
import { type Outage, outageSchema } from '../../shared/orbit'
import { spacecraftByNorad } from '../../shared/spacecraft'
import { useTask } from '../state/query'
import { useStationStore } from '../state/station'
import { utcDate, utcStamp } from '../text/times'
import { readUtc } from '../text/parse-input'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiNotice from '../ui/UiNotice.vue'

defineEmits<{ close: [] }>()
const store = useStationStore()
const { problem, run } = useTask()
const draft = reactive({ noradId: null as number | null, from: '', to: '', notice: '' })
const example = utcDate(store.nowMs)

const times = computed(() => ({ from: readUtc(draft.from), to: readUtc(draft.to) }))
const parsed = computed(() => {
  const [from, to] = [times.value.from.value, times.value.to.value]
  if (from === undefined || to === undefined) return null
  return outageSchema.safeParse({ ...draft, from: new Date(from).toISOString(), to: new Date(to).toISOString() })
})
function errorOf(field: 'from' | 'to' | 'notice'): string | undefined {
  const unread = field !== 'notice' && draft[field] ? times.value[field].problem : undefined
  return unread ?? parsed.value?.error?.issues.find((issue) => issue.path[0] === field)?.message
}

async function add(): Promise<void> {
  const outage = parsed.value?.data
  if (!outage) return
  await store.save(({ outages }) => ({ outages: [...outages, outage].sort((a, b) => a.from.localeCompare(b.from)) }))
  Object.assign(draft, { from: '', to: '', notice: '' })
}

const satelliteOf = ({ noradId }: Outage): string =>
  noradId === null ? 'All' : (spacecraftByNorad(noradId)?.name ?? `Number ${noradId}`)

const remove = (gone: Outage): Promise<void> =>
  store.save(({ outages }) => ({
    outages: outages.filter((outage) => JSON.stringify(outage) !== JSON.stringify(gone)),
  }))
</script>

<template>
  <UiDialog title="Announced outages" size="wide" @close="$emit('close')">
    <p class="muted">Passes inside an outage are marked in the schedule. You can still arm them.</p>
    <form class="stack" @submit.prevent="run(add)">
      <div class="fields">
        <UiField v-slot="{ control }" label="Satellite">
          <select v-model="draft.noradId" v-bind="control">
            <option :value="null">All</option>
            <option v-for="craft in store.scheduled" :key="craft.name" :value="craft.noradId">{{ craft.name }}</option>
          </select>
        </UiField>
        <UiField v-slot="{ control }" label="From" unit="UTC" :error="errorOf('from')">
          <input v-model="draft.from" v-bind="control" :placeholder="`${example} 14:00`" />
        </UiField>
        <UiField v-slot="{ control }" label="To" unit="UTC" :error="errorOf('to')">
          <input v-model="draft.to" v-bind="control" :placeholder="`${example} 18:30`" />
        </UiField>
      </div>
      <UiField v-slot="{ control }" label="Notice" :error="errorOf('notice')">
        <textarea
          v-model="draft.notice"
          v-bind="control"
          rows="3"
          placeholder="Paste the announcement here, if you like"
        />
      </UiField>
      <p><UiButton type="submit" kind="primary" :icon="Plus" :disabled="!parsed?.success">Add outage</UiButton></p>
    </form>
    <UiNotice v-if="problem" tone="fault" role="alert">{{ problem }}</UiNotice>
    <ul v-if="store.settings.outages.length > 0" aria-label="Outages">
      <li v-for="(outage, index) in store.settings.outages" :key="index">
        <p class="row">
          <strong>{{ satelliteOf(outage) }}</strong>
          <span class="grow figure">{{ utcStamp(outage.from) }} to {{ utcStamp(outage.to) }}</span>
          <UiButton small kind="quiet" :icon="Trash2" label="Remove this outage" @click="run(() => remove(outage))" />
        </p>
        <p class="announcement muted small">{{ outage.notice }}</p>
      </li>
    </ul>
  </UiDialog>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: var(--pad);
}
li {
  padding: var(--gap) 0;
  border-top: 1px solid var(--line);
}
.announcement {
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>

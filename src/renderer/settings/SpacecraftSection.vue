<script setup lang="ts">
// The table of known spacecraft, where the operator adds and edits them.
import { Pencil, Plus, Trash2, Undo2 } from '@lucide/vue'
import { computed, shallowRef } from 'vue'
import { LINKS } from '../../shared/links'
import { plannedFor, SPACECRAFT, type FleetEntry, type Spacecraft } from '../../shared/spacecraft'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import UiBadge from '../ui/UiBadge.vue'
import UiButton from '../ui/UiButton.vue'
import { loneSetting } from './setting'
import SettingsGroup from './SettingsGroup.vue'
import SpacecraftDialog from './SpacecraftDialog.vue'
import SwitchField from './SwitchField.vue'

const store = useStationStore()
/** The dialog's subject, which is null for a new spacecraft. */
const editing = shallowRef<{ entry: FleetEntry | null } | null>(null)

const rows = computed(() =>
  store.fleet.map((craft) => ({
    craft,
    isFixed: SPACECRAFT.some((fixed) => fixed === craft),
    entry: store.settings.spacecraft.find(({ spacecraftId }) => spacecraftId === craft.spacecraftId),
  })),
)

function edit({ name, spacecraftId, noradId, link, shortName }: Spacecraft, entry?: FleetEntry): void {
  editing.value = { entry: entry ?? { name, spacecraftId, noradId, link, shortName } }
}

function remove({ spacecraftId }: Spacecraft): Promise<void> {
  return attempt(() =>
    store.save(({ spacecraft }) => ({ spacecraft: spacecraft.filter((entry) => entry.spacecraftId !== spacecraftId) })),
  )
}
</script>

<template>
  <SettingsGroup
    title="Spacecraft"
    about="Frames are recognised by the id. Passes are predicted once a spacecraft has its catalogue number and you have imported its orbit."
  >
    <table class="across ruled small">
      <thead>
        <tr>
          <th scope="col">Name</th>
          <th scope="col" class="number">Id</th>
          <th scope="col" class="number">Catalogue number</th>
          <th scope="col">Link</th>
          <th scope="col">Short name</th>
          <th scope="col"><span class="unseen">Change</span></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ craft, isFixed, entry } in rows" :key="craft.spacecraftId">
          <th scope="row" class="name">{{ craft.name }} <UiBadge v-if="craft.retired" tone="idle">Retired</UiBadge></th>
          <td class="number">{{ craft.spacecraftId }}</td>
          <td class="number" :class="{ muted: craft.noradId === null }">{{ craft.noradId ?? 'None yet' }}</td>
          <td>{{ craft.link }}, {{ LINKS[craft.link].symbolRateHz / 1e6 }} Msym/s</td>
          <td>{{ craft.shortName }}</td>
          <td>
            <span class="row actions">
              <UiButton
                v-if="!isFixed"
                small
                kind="quiet"
                :icon="Pencil"
                :label="`Edit ${craft.name}`"
                @click="edit(craft, entry)"
              />
              <UiButton
                v-if="entry"
                small
                kind="quiet"
                :icon="plannedFor(entry) ? Undo2 : Trash2"
                :label="`${plannedFor(entry) ? 'Reset' : 'Remove'} ${craft.name}`"
                @click="remove(craft)"
              />
            </span>
          </td>
        </tr>
      </tbody>
    </table>
    <p class="across"><UiButton :icon="Plus" @click="editing = { entry: null }">Add a spacecraft</UiButton></p>
    <SwitchField
      class="across"
      label="List the passes of retired spacecraft"
      hint="Their recordings replay either way."
      :setting="loneSetting('showRetired')"
    />
    <SpacecraftDialog v-if="editing" :entry="editing.entry" @close="editing = null" />
  </SettingsGroup>
</template>

<style scoped>
.name {
  overflow-wrap: anywhere;
  white-space: normal;
}
.actions {
  min-height: 1.5rem;
  gap: 0.125rem;
}
</style>

<script setup lang="ts">
// The text input under all typed settings: checks the value as it is typed, and saves it on change.
import { Check } from '@lucide/vue'
import { refAutoReset } from '@vueuse/core'
import { computed, ref } from 'vue'
import { useTask } from '../state/query'
import UiField from '../ui/UiField.vue'

/** Either why the text will not do, or how to keep it. */
export type Verdict = { problem: string } | { save(): Promise<unknown> }

const props = defineProps<{
  label: string
  unit?: string
  hint?: string
  placeholder?: string
  stored: string
  judge(text: string): Verdict
}>()

/** Null while the field shows what is stored. */
const draft = ref<string | null>(null)
const justSaved = refAutoReset(false, 2500)
const { problem, run } = useTask()
const verdict = computed(() => (draft.value === null ? null : props.judge(draft.value)))
const text = computed({
  get: () => draft.value ?? props.stored,
  set(typed) {
    draft.value = typed
    problem.value = null
  },
})

function commit(): Promise<void> {
  const [judged, typed] = [verdict.value, draft.value]
  return run(async () => {
    if (!judged || 'problem' in judged) return
    await judged.save()
    if (draft.value === typed) draft.value = null
    justSaved.value = true
  })
}
</script>

<template>
  <UiField
    v-slot="{ control }"
    :label="label"
    :unit="unit"
    :hint="hint"
    :error="verdict && 'problem' in verdict ? verdict.problem : problem"
  >
    <div class="row">
      <div class="box grow">
        <input
          v-model="text"
          v-bind="control"
          class="figure"
          :placeholder="placeholder"
          autocomplete="off"
          spellcheck="false"
          @change="commit"
        />
        <span class="saved toned small" data-tone="good" role="status"
          ><template v-if="justSaved && draft === null"><Check />Saved</template></span
        >
      </div>
      <slot />
    </div>
  </UiField>
</template>

<style scoped>
.box {
  position: relative;
}
.saved {
  position: absolute;
  inset: 1px 0.5rem 1px auto;
  display: flex;
  align-items: center;
  gap: 0.1875rem;
  background: var(--well);
  pointer-events: none;
}
</style>

<script setup lang="ts" generic="T extends string | null">
// A field bound to one text setting. For a folder, the desktop adds a native chooser.
import { desktop, station } from '../state/connection'
import { attempt } from '../state/toasts'
import UiButton from '../ui/UiButton.vue'
import { explain, type Setting } from './setting'
import TypedField, { type Verdict } from './TypedField.vue'

const props = defineProps<{
  setting: Setting<T>
  label: string
  /** What an empty field means, for a setting that may be null. */
  empty?: string
  isFolder?: boolean
}>()

function judge(text: string): Verdict {
  const value = (text.trim() || (props.empty ? null : '')) as T
  const issue = props.setting.check(value)
  return issue ? { problem: explain(issue) } : { save: () => props.setting.save(value) }
}

async function chooseFolder(): Promise<void> {
  const [path] = await station().choose('folder')
  if (path) await props.setting.save(path as T)
}
</script>

<template>
  <TypedField :label="label" :placeholder="empty" :stored="setting.value ?? ''" :judge="judge">
    <UiButton v-if="isFolder && desktop" @click="attempt(chooseFolder)">Choose…</UiButton>
  </TypedField>
</template>

<script setup lang="ts" generic="T extends number | null">
// A field bound to one numeric setting, shown in a unit of its own.
import { readNumber } from '../text/parse-input'
import { explain, type Setting } from './setting'
import TypedField, { type Verdict } from './TypedField.vue'

const props = defineProps<{
  setting: Setting<T>
  label: string
  unit?: string
  /** Stored units in one typed unit, such as 1e6 for megahertz. */
  scale?: number
  /** What an empty field means. Without it, a number is needed. */
  empty?: string
}>()

const shown = (value: number): string => String(Number((value / (props.scale ?? 1)).toPrecision(12)))

function judge(text: string): Verdict {
  const reading = props.empty && text.trim() === '' ? null : readNumber(text)
  if (reading?.problem !== undefined) return { problem: reading.problem }
  const value = (reading && Number((reading.value * (props.scale ?? 1)).toPrecision(12))) as T
  const issue = props.setting.check(value)
  if (!issue) return { save: () => props.setting.save(value) }
  return { problem: explain(issue, (limit) => `${shown(limit)} ${props.unit ?? ''}`.replace(/ (°|%|$)/, '$1')) }
}
</script>

<template>
  <TypedField
    :label="label"
    :unit="unit"
    :placeholder="empty"
    :stored="setting.value === null ? '' : shown(setting.value)"
    :judge="judge"
  />
</template>

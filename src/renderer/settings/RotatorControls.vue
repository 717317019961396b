<script setup lang="ts">
// The rotator's position and plan, with buttons to move, stop and park it by hand.
import { computed, reactive } from 'vue'
import type { ParseResult } from '../../shared/coordinates'
import { type Pointing, type RotatorCommand, rotatorCommandSchema, type RotatorState } from '../../shared/rotator'
import { rotatorHealth } from '../shell/health'
import { station } from '../state/connection'
import { attempt } from '../state/toasts'
import { degrees, fixed, UNKNOWN } from '../text/quantities'
import { readNumber } from '../text/parse-input'
import { peakingText } from '../text/peaking'
import FactList from '../ui/FactList.vue'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiNotice from '../ui/UiNotice.vue'
import { explain } from './setting'

const props = defineProps<{ state: RotatorState }>()
const AXES = { azimuthDeg: 'Azimuth', elevationDeg: 'Elevation' }

const typed = reactive({ azimuthDeg: '', elevationDeg: '' })
const health = computed(() => rotatorHealth(props.state))
const isConnected = computed(() => props.state.connection === 'connected')

function read(axis: keyof Pointing): ParseResult {
  const reading = readNumber(typed[axis])
  const move = { action: 'move', azimuthDeg: 0, elevationDeg: 0, [axis]: reading.value ?? 0 }
  const issue = rotatorCommandSchema.safeParse(move).error?.issues[0]
  return issue ? { problem: explain(issue, degrees) } : reading
}

const move = computed((): RotatorCommand | null => {
  const [azimuthDeg, elevationDeg] = [read('azimuthDeg').value, read('elevationDeg').value]
  return azimuthDeg === undefined || elevationDeg === undefined ? null : { action: 'move', azimuthDeg, elevationDeg }
})
const send = (command: RotatorCommand): Promise<void> => attempt(() => station().commandRotator(command))

const facts = computed(() => {
  const { position, target, limits, plan, delayS, peaking } = props.state
  const show = (at: Pointing | null): string =>
    at ? `az ${degrees(at.azimuthDeg, 1)}, el ${degrees(at.elevationDeg, 1)}` : UNKNOWN
  return [
    { label: 'Position', value: show(position) },
    { label: 'Target', value: show(target) },
    {
      label: 'Range',
      value: limits
        ? `az ${degrees(limits.minAzimuthDeg)} to ${degrees(limits.maxAzimuthDeg)}, el ${degrees(limits.minElevationDeg)} to ${degrees(limits.maxElevationDeg)}`
        : UNKNOWN,
    },
    {
      label: 'Plan',
      value: plan
        ? `${plan.strategy.replaceAll('-', ' ')}, ${fixed(plan.secondsOffTarget, 0, ' s')} off target, at worst by ${degrees(plan.worstErrorDeg, 1)}`
        : UNKNOWN,
    },
    { label: 'Measured delay', value: delayS === null ? UNKNOWN : fixed(delayS, 2, ' s') },
    { label: 'Peaking', value: peaking ? peakingText(peaking) : UNKNOWN },
  ]
})
</script>

<template>
  <UiNotice class="across" :tone="health.tone">{{ health.text }}. {{ health.detail }}</UiNotice>
  <FactList class="across" :facts="facts" :columns="2" />
  <UiField
    v-for="(label, axis) in AXES"
    :key="axis"
    v-slot="{ control }"
    :label="label"
    unit="°"
    :error="(typed[axis] && read(axis).problem) || undefined"
  >
    <input v-model="typed[axis]" v-bind="control" inputmode="decimal" />
  </UiField>
  <p class="across row">
    <UiButton kind="primary" :disabled="!isConnected || !move" @click="move && send(move)">Move there</UiButton>
    <UiButton @click="send({ action: 'stop' })">Stop moving</UiButton>
    <UiButton :disabled="!isConnected" @click="send({ action: 'park' })">Park</UiButton>
    <UiButton :disabled="!isConnected || !state.plan" @click="send({ action: 'resume' })">Back to the pass</UiButton>
  </p>
</template>

// The Pinia store of the current run: its telemetry, history and log, throttled for display.
import { createEventHook, useThrottleFn } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import type { LiveProducts, Update } from '../../shared/contract'
import type { FrontEndTelemetry } from '../../shared/front-end'
import type { HistoryPoint, LogEntry } from '../../shared/history'
import type { RunInfo, RunPrediction, RunTelemetry } from '../../shared/run'
import type { ChainTelemetry } from '../../shared/signal'
import { LivePicture } from './live-picture'

/** Numbers that change faster cannot be read, and laying them out costs more than drawing the spectrum. */
const NUMBERS_EVERY_MS = 250
const CHARTS_EVERY_MS = 900
const MOST_LOG_ENTRIES = 300

export const livePicture = new LivePicture()

const signalHook = createEventHook<ChainTelemetry>()
/**
 * Subscribes to every spectrum and constellation, bypassing Vue's reactivity, until the calling component is unmounted.
 */
export const onSignal = signalHook.on

/** What the Pass view shows. */
export const useRunStore = defineStore('run', () => {
  const info = shallowRef<RunInfo | null>(null)
  const prediction = shallowRef<RunPrediction | null>(null)
  const telemetry = shallowRef<RunTelemetry | null>(null)
  const frontEnd = shallowRef<FrontEndTelemetry | null>(null)
  const products = shallowRef<LiveProducts | null>(null)
  const history = shallowRef<HistoryPoint[]>([])
  const log = shallowRef<LogEntry[]>([])
  let latest = { telemetry: telemetry.value, products: products.value, history: history.value }

  function showNumbers(): void {
    telemetry.value = latest.telemetry
    products.value = latest.products
  }
  const showNumbersSoon = useThrottleFn(showNumbers, NUMBERS_EVERY_MS, true)
  const showHistorySoon = useThrottleFn(() => (history.value = latest.history), CHARTS_EVERY_MS, true)

  function clear(): void {
    latest = { telemetry: null, products: null, history: [] }
    history.value = latest.history
    prediction.value = null
    frontEnd.value = null
    livePicture.clear()
  }

  function apply(update: Update): void {
    if (update.fresh || (update.run !== undefined && update.run?.id !== info.value?.id)) clear()
    if (update.fresh) log.value = []
    if (update.run !== undefined) info.value = update.run
    if (update.prediction !== undefined) prediction.value = update.prediction
    if (update.telemetry !== undefined) latest.telemetry = update.telemetry
    if (update.frontEnd !== undefined) frontEnd.value = update.frontEnd
    if (update.products !== undefined) latest.products = update.products
    if (update.history?.length) {
      latest.history = latest.history.concat(update.history)
      void showHistorySoon()
    }
    if (update.log?.length) log.value = log.value.concat(update.log).slice(-MOST_LOG_ENTRIES)
    update.strips?.forEach((strip) => livePicture.add(strip))
    if (update.telemetry?.chain && !document.hidden) void signalHook.trigger(update.telemetry.chain)
    if (update.run !== undefined) showNumbers()
    else void showNumbersSoon()
  }

  const isActive = computed(() => ['running', 'paused', 'waiting-for-radio'].includes(info.value?.phase ?? ''))
  /** Whether a run blocks the start of another. A watch does not. */
  const isBusy = computed(() => isActive.value && info.value?.kind !== 'watch')
  const totals = computed(() => telemetry.value?.chain?.totals ?? null)
  /** Null when nothing is being received, so that no lamp stays lit over a signal that is gone. */
  const signal = computed(() => (isActive.value ? (telemetry.value?.chain?.now ?? null) : null))

  return { info, prediction, telemetry, frontEnd, products, history, log, isActive, isBusy, totals, signal, apply }
})

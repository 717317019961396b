// The Pinia store of the station outside a run: its state, its settings and its clock.
import { useIntervalFn } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { Update } from '../../shared/contract'
import { isSamePass, type Pass } from '../../shared/orbit'
import { DEFAULT_SETTINGS, type Settings } from '../../shared/settings'
import { skylineOf } from '../../shared/skyline'
import { fleetOf, isCatalogued, setFleetEntries } from '../../shared/spacecraft'
import type { StationState } from '../../shared/state'
import type { SunSession } from '../../shared/sun-session'
import { station } from './connection'

export const useStationStore = defineStore('station', () => {
  const state = shallowRef<StationState | null>(null)
  const settings = shallowRef(DEFAULT_SETTINGS)
  const sunSession = shallowRef<SunSession | null>(null)
  /** The station's time, in whole seconds. */
  const nowMs = ref(Date.now())
  let clockOffsetMs = 0
  let saving: Promise<unknown> = Promise.resolve()

  const tick = (): void => void (nowMs.value = Math.floor((Date.now() + clockOffsetMs) / 1000) * 1000)
  useIntervalFn(tick, 250)

  function apply(update: Update): void {
    if (update.settings) settings.value = update.settings
    if (update.sun !== undefined) sunSession.value = update.sun
    if (!update.state) return
    state.value = update.state
    // A message is always late, never early, so small differences are delay and not another clock.
    const offsetMs = update.state.nowMs - Date.now()
    if (update.fresh || offsetMs > clockOffsetMs || offsetMs < clockOffsetMs - 5000) clockOffsetMs = offsetMs
    tick()
  }

  /** Sections are replaced whole, so each change waits for the one before it and builds on its result. */
  function save(change: (current: Settings) => Partial<Settings>): Promise<void> {
    const saved = saving.then(async () => void (settings.value = await station().saveSettings(change(settings.value))))
    saving = saved.catch(() => {})
    return saved
  }

  const mask = computed(() => settings.value.mask)
  const horizon = computed(() => {
    const skyline = skylineOf(mask.value)
    return Array.from({ length: 180 }, (_, step) => ({ azimuthDeg: step * 2, elevationDeg: skyline(step * 2) }))
  })
  watch(settings, ({ spacecraft }) => setFleetEntries(spacecraft), { flush: 'sync' })
  const fleet = computed(() => fleetOf(settings.value.spacecraft))
  /** An armed pass must stay in sight, so that it can be disarmed. */
  const showsRetired = computed(
    () => settings.value.showRetired || Boolean(state.value?.armed.some((pass) => pass.retired)),
  )
  /** Those whose passes the console lists. */
  const scheduled = computed(() =>
    fleet.value.filter(isCatalogued).filter(({ retired }) => showsRetired.value || !retired),
  )
  const hasOrbits = computed(() => (state.value?.orbits.entryCount ?? 0) > 0)
  const armedAs = (pass: Pass): Pass | undefined => state.value?.armed.find((armed) => isSamePass(armed, pass))

  return {
    state,
    settings,
    sunSession,
    nowMs,
    horizon,
    fleet,
    showsRetired,
    scheduled,
    hasOrbits,
    armedAs,
    apply,
    save,
  }
})

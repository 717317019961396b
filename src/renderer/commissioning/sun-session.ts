// What the sections of the Commissioning view share: the flux as typed, and the station's latest session of one method.
import { computed, type ComputedRef, reactive } from 'vue'
import { FLUX_RANGE_SFU } from '../../shared/solar-flux'
import type { SolarFlux, SunRequest, SunSession } from '../../shared/sun-session'
import { useStationStore } from '../state/station'
import { readNumber } from '../text/parse-input'

export const FLUX_FIELDS = ['at4995Sfu', 'at8800Sfu'] as const
type FluxField = (typeof FLUX_FIELDS)[number]

/** It holds for a day only, so it is not stored. */
export const typedFlux = reactive<Record<FluxField, string>>({ at4995Sfu: '', at8800Sfu: '' })
const isEmpty = (field: FluxField): boolean => typedFlux[field].trim() === ''

export function fluxProblem(field: FluxField): string | null {
  if (isEmpty(field)) return FLUX_FIELDS.every(isEmpty) ? null : 'Give both, or neither.'
  const { value, problem } = readNumber(typedFlux[field])
  const { least, most } = FLUX_RANGE_SFU
  return problem ?? (value >= least && value <= most ? null : `From ${least} to ${most}.`)
}

/** Null while a field is wrong. */
export const flux = computed((): SolarFlux | null => {
  if (FLUX_FIELDS.some(fluxProblem)) return null
  const [at4995Sfu, at8800Sfu] = FLUX_FIELDS.map((field) => readNumber(typedFlux[field]).value)
  return at4995Sfu && at8800Sfu ? { kind: 'observatory', at4995Sfu, at8800Sfu } : { kind: 'quiet' }
})

export function useSunSession(method: SunRequest['method']): ComputedRef<SunSession | null> {
  const store = useStationStore()
  return computed(() => (store.sunSession?.method === method ? store.sunSession : null))
}

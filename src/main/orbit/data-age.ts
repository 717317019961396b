// The age of the orbit data behind a prediction, and the warning when it is stale.
import { STALE_AFTER_DAYS, type OrbitBasis, type OrbitSet } from '../../shared/orbit'
import { DAY_MS } from './earth'

export function basisOf({ kind, epochMs }: Pick<OrbitSet, 'kind' | 'epochMs'>, timeMs: number): OrbitBasis {
  const ageDays = kind === 'elements' ? Math.abs(timeMs - epochMs) / DAY_MS : 0
  return { kind, epochMs, ageDays, stale: ageDays > STALE_AFTER_DAYS }
}

export function staleWarning(satellite: string, { epochMs, ageDays, stale }: OrbitBasis): string | null {
  if (!stale) return null
  const date = new Date(epochMs).toISOString().slice(0, 10)
  return (
    `The nearest elements of ${satellite} are of ${date}, ${Math.round(ageDays)} days from the time they are used for, ` +
    'so times and positions may be off. Import elements nearer that date.'
  )
}

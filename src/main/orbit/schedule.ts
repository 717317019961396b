// The schedule: the passes of all satellites in order, each with its overlaps, announced outages and link margin.
import type { LinkId } from '../../shared/links'
import { dishSchema, type Dish, type Orbit, type Outage, type Pass, type TimeSpan } from '../../shared/orbit'
import type { PassMargin } from '../../shared/pass-margin'
import { spacecraftByNorad } from '../../shared/spacecraft'
import { passMarginByPeak } from './pass-margin'
import { findPasses, LONGEST_PASS_MS, type Site } from './passes'

export interface ScheduleInputs extends Site {
  outages: Outage[]
  /** By default, a 2.4 m one under a clear sky. */
  dish?: Dish
  /** For both links, or for each. Null when no radio is set up, or when it does not deliver samples. */
  sampleRateHz: number | null | Record<LinkId, number | null>
  /** False leaves retired spacecraft out, also from the overlaps of the others. */
  withRetired?: boolean
}

export interface ScheduledPass {
  pass: Pass
  orbit: Orbit
}

/** A schedule depends on no orbit data further than this outside its span. */
export const SCHEDULE_REACH_MS = 5 * LONGEST_PASS_MS

const linkOf = (noradId: number): LinkId => spacecraftByNorad(noradId)?.link ?? 'jpss1'

/** The rate at which that satellite would be received. */
export function sampleRateFor(noradId: number, { sampleRateHz }: ScheduleInputs): number | null {
  return typeof sampleRateHz === 'number' ? sampleRateHz : (sampleRateHz?.[linkOf(noradId)] ?? null)
}

function outlooksOf(noradId: number, inputs: ScheduleInputs): ((maxElevationDeg: number) => PassMargin) | null {
  const sampleRateHz = sampleRateFor(noradId, inputs)
  if (sampleRateHz === null) return null
  const { dish = dishSchema.parse({}), mask } = inputs
  return passMarginByPeak({ link: linkOf(noradId), sampleRateHz, dish, minElevationDeg: mask.minElevationDeg })
}

/** The passes that have any time in the span, in order of AOS. */
export function schedule(orbits: Orbit[], inputs: ScheduleInputs, { fromMs, toMs }: TimeSpan): ScheduledPass[] {
  // Wider, because a pass inside the span can overlap one outside it.
  const wider = { fromMs: fromMs - LONGEST_PASS_MS, toMs: toMs + LONGEST_PASS_MS }
  const listed = orbits.filter(({ noradId }) => inputs.withRetired !== false || !spacecraftByNorad(noradId)?.retired)
  const found = listed.flatMap((orbit) => findPasses(orbit, inputs, wider)).sort((a, b) => a.pass.aosMs - b.pass.aosMs)
  const outages = inputs.outages.map((outage) => ({
    outage,
    fromMs: Date.parse(outage.from),
    toMs: Date.parse(outage.to),
  }))
  const outlooks = new Map(listed.map(({ noradId }) => [noradId, outlooksOf(noradId, inputs)]))
  // A satellite passes once in a hundred minutes, so only near neighbours in the list can overlap.
  const reach = 2 * orbits.length
  return found.flatMap(({ pass, orbit }, at) => {
    const during = (startMs: number, endMs: number): boolean => startMs < pass.losMs && endMs > pass.aosMs
    if (!during(fromMs, toMs)) return []
    const overlaps = found
      .slice(Math.max(0, at - reach), at + reach)
      .filter(({ pass: other }) => other.noradId !== pass.noradId && during(other.aosMs, other.losMs))
      .map(({ pass: { id, satellite } }) => ({ id, satellite }))
    const retired = spacecraftByNorad(pass.noradId)?.retired ?? false
    const outlook = outlooks.get(pass.noradId)?.(pass.maxElevationDeg) ?? null
    const radioTooSlow = outlook?.works === false
    const announced = outages.find(
      (span) => (span.outage.noradId ?? pass.noradId) === pass.noradId && during(span.fromMs, span.toMs),
    )
    return [{ pass: { ...pass, overlaps, radioTooSlow, outlook, outage: announced?.outage ?? null, retired }, orbit }]
  })
}

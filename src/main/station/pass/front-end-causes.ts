// Picks the front-end fault (interference, overload, passband or sample rate) that best explains a poor reception, and
// words it with its remedy, for the diagnosis and the report's summary.
import { NOTABLE_COST_DB, type FrontEnd, type Interferer, type Passband } from '../../../shared/front-end'
import { costText, megahertz, passbandWidthHz, percent, placeOf } from '../../../shared/front-end-text'
import { THRESHOLD_ES_N0_DB } from '../../../shared/links'

/** A fault and its remedy, each worded as a clause for use inside a sentence. */
export interface Cause {
  fault: string
  cure: string
}

/** The share of time blanked, and of power in one interferer, above which a signal can be hidden altogether. */
const BLINDING = { blankedFraction: 0.05, inBand: 0.5, other: 0.9 }

const FILTER_IT = 'fit a band-pass filter ahead of the radio'
const SHIELD_IT = 'shield the IF cable, or move the IF away from it'
const SAMPLE_FASTER = 'sample faster, or use a larger dish'
const WIDEN_IT = "widen the radio's filter or the IF filter"

export const describeCause = ({ fault, cure }: Cause): string => `${fault}: ${cure}`

function nameOf(interferer: Interferer): string {
  const { kind, frequencyHz, spacingHz } = interferer
  const at = `at ${placeOf(interferer)}${frequencyHz === null ? ' from the centre' : ''}`
  if (kind === 'comb') return `a comb of tones every ${megahertz(spacingHz ?? 0)}`
  if (kind === 'image') return "the radio's I/Q error"
  if (kind === 'pulses') return interferer.clips ? 'pulsed interference that clips the radio' : 'pulsed interference'
  return `${{ tone: 'a tone', band: 'an interferer', neighbour: 'a neighbour' }[kind]} ${at}`
}

const cureOf = ({ kind }: Interferer): string => (kind === 'neighbour' ? FILTER_IT : SHIELD_IT)

function ofPassband(passband: Passband): Cause {
  const { limit, carrierOffsetHz } = passband
  const costs = `costs ${costText(passband.costDb)}`
  if (limit === 'rate') return { fault: `the low sample rate ${costs}`, cure: SAMPLE_FASTER }
  if (limit === 'tuning') {
    const cure = `tune ${megahertz(Math.abs(carrierOffsetHz))} ${carrierOffsetHz > 0 ? 'higher' : 'lower'}`
    return { fault: `the signal lies partly outside the recording, which ${costs}`, cure }
  }
  const widthHz = passbandWidthHz(passband)
  return widthHz !== null && widthHz < passband.symbolRateHz
    ? { fault: `the passband is only ${megahertz(widthHz)} wide, which ${costs}`, cure: WIDEN_IT }
    : { fault: `the passband ${costs}`, cure: 'raise the gain if the level is low, and check filters and cable' }
}

/** The interferer that makes the samples clip. Pulses are left out: they harm only the moments that are blanked anyway. */
export function overloadIn(frontEnd: FrontEnd | null | undefined): Cause | null {
  const culprit = frontEnd?.interferers.find(({ kind, clips }) => clips && kind !== 'pulses')
  if (!culprit) return null
  return { fault: `${nameOf(culprit)} clips the radio`, cure: `${cureOf(culprit)}, and meanwhile lower the gain` }
}

/** The fault that costs the most decibels, if the cost is notable. Costs are measured only on a locked signal. */
export function costliestIn(frontEnd: FrontEnd | null | undefined): Cause | null {
  if (!frontEnd) return null
  const { passband, interferers } = frontEnd
  const meanCostDb = ({ costDb, presentFraction }: Interferer): number => (costDb ?? 0) * presentFraction
  const worst = interferers.toSorted((a, b) => meanCostDb(b) - meanCostDb(a)).at(0)
  const [worstDb, passbandDb] = [worst ? meanCostDb(worst) : 0, passband?.costDb ?? 0]
  if (Math.max(worstDb, passbandDb, frontEnd.costDb ?? 0) < NOTABLE_COST_DB) return null
  if (worst && worstDb > passbandDb)
    return { fault: `${nameOf(worst)} costs ${costText(worst.costDb)}`, cure: cureOf(worst) }
  return passband && ofPassband(passband)
}

/** A fault that would prevent carrier lock, judged from the spectrum alone. */
export function obstacleIn(frontEnd: FrontEnd | null | undefined): Cause | null {
  if (!frontEnd) return null
  const { interferers, blankedFraction, signalAtEdge, narrowFilterHz } = frontEnd
  const overload = overloadIn(frontEnd)
  if (overload) return overload
  if (blankedFraction > BLINDING.blankedFraction) {
    return { fault: `pulsed interference blanks ${percent(blankedFraction)} of the time`, cure: SHIELD_IT }
  }
  const blinding = interferers.find(
    ({ kind, powerFraction, presentFraction }) =>
      powerFraction * presentFraction > (kind === 'band' ? BLINDING.inBand : BLINDING.other),
  )
  if (blinding) {
    return {
      fault: `${nameOf(blinding)} holds ${percent(blinding.powerFraction)} of the power`,
      cure: cureOf(blinding),
    }
  }
  if (signalAtEdge) {
    const cure = `tune ${signalAtEdge === 'upper' ? 'higher' : 'lower'}, or sample faster`
    return { fault: `a signal lies partly outside the recording, at its ${signalAtEdge} edge`, cure }
  }
  if (narrowFilterHz === null) return null
  return { fault: `the passband seems to be only ${megahertz(narrowFilterHz)} wide`, cure: WIDEN_IT }
}

/** Why a signal that was found does not decode, if the station is to blame. */
export function causeIn(frontEnd: FrontEnd | null | undefined): Cause | null {
  return (frontEnd?.passband ? overloadIn(frontEnd) : obstacleIn(frontEnd)) ?? costliestIn(frontEnd)
}

/** Why an Es/N0 is under the station's threshold. Null if it would be too weak for a perfect station as well. */
export function shortfallCause(
  frontEnd: FrontEnd | null | undefined,
  esN0Db: number,
  thresholdDb: number,
): Cause | null {
  // Until the passband is measured, a raised threshold can only come from the sample rate.
  if (!frontEnd?.passband && thresholdDb - THRESHOLD_ES_N0_DB >= NOTABLE_COST_DB) {
    return causeIn(frontEnd) ?? { fault: 'the sample rate is low for this link', cure: SAMPLE_FASTER }
  }
  // Until the passband is known, and in an overloaded radio, Es/N0 itself reads low.
  const readsLow = !frontEnd?.passband || overloadIn(frontEnd) !== null
  return esN0Db >= THRESHOLD_ES_N0_DB || readsLow ? causeIn(frontEnd) : null
}

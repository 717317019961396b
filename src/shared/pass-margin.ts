// The Es/N0 that a pass needs at the radio's sample rate, the dish's margin over it, and both in words.
import { LINKS, type LinkId } from './links'
import { thresholdEsN0Db, widebandThresholdEsN0Db } from './thresholds'

/** Under this, a rate's cost is lost in the budget's own uncertainty and is not mentioned. */
const NOTABLE_PENALTY_DB = 0.25

export type RateNeed =
  | { works: false; sampleRateHz: number; minSampleRateHz: number }
  | {
      works: true
      sampleRateHz: number
      thresholdEsN0Db: number
      /** How far that threshold lies above that of a radio that takes in the whole signal. */
      penaltyDb: number
    }

/** The link margin over the decoding threshold at the radio's sample rate. */
export interface Margin {
  /**
   * `least`: the margin holds from that elevation up to the peak. `best`: there is none at the peak, and this is the
   * most.
   */
  kind: 'least' | 'best'
  marginDb: number
  elevationDeg: number
}

/** The margin is null where the rate cannot work. */
export type PassMargin = RateNeed & { margin: Margin | null }

export function rateNeed(link: LinkId, sampleRateHz: number): RateNeed {
  const threshold = thresholdEsN0Db(link, sampleRateHz)
  if (threshold === null) return { works: false, sampleRateHz, minSampleRateHz: LINKS[link].minSampleRateHz }
  return { works: true, sampleRateHz, thresholdEsN0Db: threshold, penaltyDb: threshold - widebandThresholdEsN0Db(link) }
}

export const hasPenalty = (need: RateNeed): boolean => need.works && need.penaltyDb >= NOTABLE_PENALTY_DB

/** Frames are expected to be lost around the peak of the pass, or all through it. */
export const fallsShort = ({ margin }: PassMargin): boolean => margin?.kind === 'best'

const tenths = (value: number): number => Number(value.toFixed(1))
const msps = (rateHz: number): number => Number((rateHz / 1e6).toFixed(3))

/** Such as "NOAA-21 at 20 Msps needs 3 dB more". */
export function describeNeed(satellite: string, need: RateNeed): string {
  const rate = `${msps(need.sampleRateHz)} Msps`
  if (!need.works)
    return `${satellite} needs at least ${msps(need.minSampleRateHz)} Msps, not ${msps(need.sampleRateHz)}`
  return hasPenalty(need)
    ? `${satellite} at ${rate} needs ${tenths(need.penaltyDb)} dB more`
    : `${satellite} at ${rate} needs an Es/N0 of ${tenths(need.thresholdEsN0Db)} dB`
}

function describeMargin({ kind, marginDb, elevationDeg }: Margin): string {
  const elevation = `${Math.round(elevationDeg)}°`
  if (kind === 'least') return `your margin is ${tenths(marginDb)} dB above ${elevation}`
  return marginDb >= 0
    ? `your margin is ${tenths(marginDb)} dB at ${elevation}, and none at the peak`
    : `you are ${Math.ceil(-10 * marginDb) / 10} dB short at best`
}

/** Such as "NOAA-21 at 20 Msps needs 3 dB more; your margin is 1.5 dB above 12°". */
export function describePassMargin(satellite: string, outlook: PassMargin): string {
  const need = describeNeed(satellite, outlook)
  return outlook.margin ? `${need}; ${describeMargin(outlook.margin)}` : need
}

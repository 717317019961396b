// The types for what the station's front end (converter, cable, filters and radio) does to the signal, and what that
// costs. A cost is a loss in dB: the extra Es/N0 that frames need at the threshold, after the receiver has corrected
// what it can.

/** A `band` lies in the signal's band and a `neighbour` beside it. The `image` is the radio's I/Q error. */
export type InterfererKind = 'tone' | 'comb' | 'band' | 'neighbour' | 'pulses' | 'image'

export interface Interferer {
  kind: InterfererKind
  /** Offset from the centre of the samples. For a comb, that of its line nearest the centre. */
  offsetHz: number | null
  /** The frequency at the radio's input; null where the tuning is not known. */
  frequencyHz: number | null
  /** The width of a band or a neighbour. For a comb, the span from its first line to its last. */
  widthHz: number | null
  /** The spacing of a comb's lines. */
  spacingHz: number | null
  /** Power relative to the signal; null while there is none. For a comb, per line; for pulses, within one. */
  strengthDb: number | null
  /** Power relative to a full-scale tone. For a comb, per line; for pulses, within one. */
  powerDbfs: number | null
  /** Its share of all the power in the samples. */
  powerFraction: number
  /** It is what makes the samples clip. */
  clips: boolean
  /** The share of the time that it was there. */
  presentFraction: number
  /** Its cost while it is present; null if that could not be measured. */
  costDb: number | null
}

export interface Passband {
  /** The curves' points, against the centre of the samples. A point is null where too little signal gets through. */
  firstOffsetHz: number
  stepHz: number
  /** Both against the middle of the signal's band, so that the ideal passband is 0 dB and 0 ns throughout. */
  gainDb: (number | null)[]
  groupDelayNs: (number | null)[]
  /** The signal's band, which the ideal passband would cover. */
  carrierOffsetHz: number
  symbolRateHz: number
  /** What cuts the signal most: the sample rate, a carrier too near the edge of the samples, or else the filters. */
  limit: 'rate' | 'tuning' | 'filter'
  costDb: number
  /** What the equalizer wins over a fixed matched filter, at the Es/N0 of the time. */
  equalizerGainDb: number
}

export interface FrontEnd {
  /** What the radio was tuned to; null where that is not known. */
  tunedHz: number | null
  /** Null until frames or the test sequence have been found. */
  passband: Passband | null
  /** The share of the time that was blanked. */
  blankedFraction: number
  pulsesPerSecond: number
  /** The share of the samples that clipped, in pulses or not. */
  clippedFraction: number
  /** The costliest first. */
  interferers: Interferer[]
  /** The cost of passband and interferers together; null until there is a passband. */
  costDb: number | null
  /** The Es/N0 that frames need at this station; null until there is a passband. */
  thresholdEsN0Db: number | null
  /** What the spectrum suggests while nothing locks: a signal cut off by an edge of the samples, or a narrow filter. */
  signalAtEdge: 'lower' | 'upper' | null
  narrowFilterHz: number | null
}

export interface FrontEndTelemetry {
  /** Over the last half second, or two seconds while there is nothing to report. */
  now: FrontEnd
  /** Means over the whole pass. */
  pass: FrontEnd
}

/** A smaller cost is not worth a word to the operator. */
export const NOTABLE_COST_DB = 0.5
/** Pulses account for clipping up to this many times the share blanked, since clipping is counted in a sample of each block. */
export const PULSE_CLIPPING_RATIO = 1.5

/**
 * The share of clipping that less gain would cure. Pulses clip whatever the gain and are blanked, and one block's
 * count jumps with the few that its probes hit, so among pulses the window's mean stands in for it.
 */
export function steadyClipping(blockFraction: number, frontEnd: FrontEnd | null | undefined): number {
  if (!frontEnd?.interferers.some(({ kind }) => kind === 'pulses')) return blockFraction
  return Math.max(0, frontEnd.clippedFraction - PULSE_CLIPPING_RATIO * frontEnd.blankedFraction)
}

// The Es/N0 that this receiver needs at each sample rate. A low rate cuts off part of the signal's spectrum, and the
// equalizer makes up for that only at a higher Es/N0.
import { LINKS, perLink, type LinkId, type ThresholdRow } from './links'

export type { ThresholdRow }

/** The `thresholds` of each row in the table of links. */
export const THRESHOLDS: Record<LinkId, readonly ThresholdRow[]> = perLink((id) => LINKS[id].thresholds)

/** The threshold of a radio that takes in the whole signal, and of soft symbols. */
export function widebandThresholdEsN0Db(link: LinkId): number {
  const rows = THRESHOLDS[link]
  return rows[rows.length - 1][1]
}

/** Es/N0 for 99% of frames, on a straight line between the table's rows. Null for a rate that cannot work. */
export function thresholdEsN0Db(link: LinkId, sampleRateHz: number): number | null {
  if (!(sampleRateHz >= LINKS[link].minSampleRateHz)) return null
  const rows = THRESHOLDS[link]
  const next = rows.findIndex(([rateHz]) => rateHz > sampleRateHz)
  if (next === -1) return widebandThresholdEsN0Db(link)
  if (next === 0) return rows[0][1]
  const [lowHz, lowDb] = rows[next - 1]
  const [highHz, highDb] = rows[next]
  return lowDb + ((highDb - lowDb) * (sampleRateHz - lowHz)) / (highHz - lowHz)
}

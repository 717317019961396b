// The Es/N0 that this receiver needs at each sample rate. A low rate cuts off part of the signal's spectrum, and the
// equalizer makes up for that only at a higher Es/N0.
import { LINKS, type LinkId } from './links'

export type ThresholdRow = readonly [sampleRateHz: number, esN0Db: number]

/**
 * The Es/N0 at which a live pass gets 99% of frames, by rising rate. Each link begins at its lowest rate, and the last
 * row holds for every higher rate. The rows at 20 Msps are behind a HackRF's baseband filter.
 *
 * They are the thresholds of `npm run bench -- rates` (see docs/performance.md), raised where nearly every frame there
 * needs turbo equalization: a replay has the time for that, and a live pass on two cores does not.
 */
export const THRESHOLDS: Record<LinkId, readonly ThresholdRow[]> = {
  jpss1: [
    [15e6, 2.3],
    [16e6, 2.15],
    [18e6, 1.85],
    [20e6, 1.75],
    [25e6, 1.65],
  ],
  jpss2: [
    [20e6, 5.1],
    [22e6, 3.7],
    [25e6, 2.5],
    [30.72e6, 1.85],
    [35e6, 1.65],
  ],
}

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

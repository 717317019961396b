// What a source's tuning says of its spectrum. A recording may name the radio's frequency, or the sky's.
import { DOWNLINK_HZ } from '../../../shared/links'
import type { SourceInfo } from '../../../shared/radio'

function namesTheSky({ kind, tunedHz, stream }: SourceInfo): boolean {
  return kind === 'recording' && Math.abs(DOWNLINK_HZ - (tunedHz ?? 0)) < (stream.sampleRateHz ?? 0) / 2
}

/** The centre of the samples at the radio's input; null where that is not known. */
export const intermediateHz = (info: SourceInfo): number | null => (namesTheSky(info) ? null : info.tunedHz)

/** How far above the centre, on the sky's axis, a recording says that the downlink lies. */
export const statedAsideHz = (info: SourceInfo): number => (namesTheSky(info) ? DOWNLINK_HZ - (info.tunedHz ?? 0) : 0)

// Interprets the frequency that a source was tuned to. A recording may state either the radio's IF or the sky
// frequency.
import { DOWNLINK_HZ } from '../../../shared/links'
import type { SourceInfo } from '../../../shared/radio'

function statesSkyFrequency({ kind, tunedHz, stream }: SourceInfo): boolean {
  return kind === 'recording' && Math.abs(DOWNLINK_HZ - (tunedHz ?? 0)) < (stream.sampleRateHz ?? 0) / 2
}

/** The centre of the samples at the radio's input; null where that is not known. */
export const intermediateHz = (info: SourceInfo): number | null =>
  info.intermediateHz ?? (statesSkyFrequency(info) ? null : info.tunedHz)

/** The downlink's offset above the centre of a recording that states a sky frequency; otherwise 0. */
export const statedOffsetHz = (info: SourceInfo): number =>
  statesSkyFrequency(info) ? DOWNLINK_HZ - (info.tunedHz ?? 0) : 0

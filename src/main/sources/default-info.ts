// The defaults of `SourceInfo` for live sources.
import type { SourceInfo } from '../../shared/radio'

/** Each driver overrides what it knows. */
export const DEFAULT_SOURCE_INFO: Omit<SourceInfo, 'kind' | 'label' | 'stream'> = {
  live: true,
  simulated: false,
  link: null,
  spacecraft: null,
  startMs: null,
  durationSeconds: null,
  tunedHz: null,
  inverted: null,
  gainStages: [],
  antennas: [],
}

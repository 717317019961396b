import type { SourceInfo } from '../../shared/radio'

/** What a live source tells of itself unless it knows better. */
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

// The frequency and sample rate that a radio is set to for a pass, from the settings and the link.
import { DOWNLINK_HZ, LINK_IDS, LINKS, type LinkId } from './links'
import type { ConverterSettings, RadioSettings } from './radio'
import { isRadioKind, RADIO_KINDS } from './radio-kinds'
import { parseSourceAddress } from './source-address'

export { HACKRF_MAX_SAMPLE_RATE_HZ } from './radio-kinds'

export interface Tuning {
  tunedHz: number
  inverted: boolean
}

/** Where the downlink comes out of the converter. An oscillator above it mirrors the spectrum. */
export function tuningOf({ oscillatorHz }: ConverterSettings): Tuning {
  return { tunedHz: Math.abs(DOWNLINK_HZ - (oscillatorHz ?? 0)), inverted: (oscillatorHz ?? 0) > DOWNLINK_HZ }
}

/** The rate that will be asked of the radio. Null for frames, soft symbols and a stream whose rate is not given. */
export function plannedSampleRateHz(radio: RadioSettings, link: LinkId | null): number | null {
  const kind = parseSourceAddress(radio.source)?.kind
  const usualHz = LINKS[link ?? 'jpss1'].usualSampleRateHz
  if (isRadioKind(kind)) return radio.sampleRateHz ?? RADIO_KINDS[kind].defaultSampleRateHz ?? usualHz
  if (kind === 'demo') return radio.sampleRateHz ?? usualHz
  return radio.format === 'cadu' || radio.format === 'soft' ? null : radio.sampleRateHz
}

/** The same, from a radio that cannot go above `maxSampleRateHz`. */
export function stationSampleRateHz(radio: RadioSettings, link: LinkId, maxSampleRateHz: number | null): number | null {
  const plannedHz = plannedSampleRateHz(radio, link)
  return plannedHz === null ? null : Math.min(plannedHz, maxSampleRateHz ?? Infinity)
}

export function linksWithin(sampleRateHz: number): LinkId[] {
  return LINK_IDS.filter((id) => LINKS[id].minSampleRateHz <= sampleRateHz)
}

export function isFastEnough(radio: RadioSettings, link: LinkId): boolean {
  return linksWithin(plannedSampleRateHz(radio, link) ?? Infinity).includes(link)
}

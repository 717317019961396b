// Checks that a radio can reach the frequency and sample rate asked for, with the same error messages for every driver.
import { DOWNLINK_HZ, LINKS, type LinkId } from '../../shared/links'
import type { ConverterSettings } from '../../shared/radio'
import { tuningOf, type Tuning } from '../../shared/tuning'
import { InputError } from '../system/errors'

export interface Range {
  minimum: number
  maximum: number
}

export const mega = (hz: number): string => String(Number((hz / 1e6).toFixed(3)))

/** The tuning for this converter. A radio that states no ranges is trusted. */
export function checkedTuning(label: string, converter: ConverterSettings, ranges: Range[]): Tuning {
  const tuning = tuningOf(converter)
  if (
    ranges.length === 0 ||
    ranges.some(({ minimum, maximum }) => minimum <= tuning.tunedHz && tuning.tunedHz <= maximum)
  )
    return tuning
  const reach = `${label} tunes from ${ranges.map(({ minimum, maximum }) => `${mega(minimum)} to ${mega(maximum)}`).join(' and ')} MHz`
  throw new InputError(
    converter.oscillatorHz === null
      ? `${reach}, and the downlink is at ${mega(DOWNLINK_HZ)} MHz. Give the down-converter's oscillator frequency (--lo, or Converter in the Station view).`
      : `${reach}, but an oscillator at ${mega(converter.oscillatorHz)} MHz puts the downlink at ${mega(tuning.tunedHz)} MHz. Check the converter's frequency.`,
  )
}

export function checkSampleRate(
  label: string,
  sampleRateHz: number,
  maxSampleRateHz: number,
  link: LinkId | null,
): void {
  const top = `${label} samples at up to ${mega(maxSampleRateHz)} Msps`
  if (link && LINKS[link].minSampleRateHz > maxSampleRateHz)
    throw new InputError(
      `${top}; receiving ${LINKS[link].label} takes at least ${mega(LINKS[link].minSampleRateHz)}. Use a faster radio.`,
    )
  if (link && sampleRateHz < LINKS[link].minSampleRateHz)
    throw new InputError(
      `${label} is set to ${mega(sampleRateHz)} Msps; receiving ${LINKS[link].label} takes at least ${mega(LINKS[link].minSampleRateHz)}. Choose a higher rate.`,
    )
  if (sampleRateHz > maxSampleRateHz) throw new InputError(`${top}, not ${mega(sampleRateHz)}. Choose a lower rate.`)
}

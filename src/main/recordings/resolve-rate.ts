// Decides a recording's sample rate. Spectral lines suggest one, and a stated rate gives way only to one that decodes.
import { NARROWEST_LINK, type LinkId } from '../../shared/links'
import type { SourceNote } from '../../shared/radio'
import { InputError } from '../system/errors'
import type { StatedValue } from './stated-values'
import type { SampleSegment } from './container'
import type { Encoding } from './encodings'
import { FEW_PLACES, proveRate, USUAL_RATES_HZ, type ProvenRate, type TrialDecoder } from './rate-trial'
import { measureRate, type RateFinding } from './sample-rate'
import { MAX_PROBE_WINDOWS } from './probe-windows'

const msps = (rateHz: number): number => Number((rateHz / 1e6).toFixed(6))

/**
 * A stated rate too low for HRD is refused, never overruled: another satellite's signal at that rate has just the same
 * line.
 */
function refuseIfSlow(name: string, rateHz: number, shown: RateFinding | null): void {
  const { label, minSampleRateHz } = NARROWEST_LINK
  if (rateHz >= minSampleRateHz) return
  const hint = shown?.sure ? ` If that rate is a mistake, its signal suggests ${msps(shown.sampleRateHz)} Msps.` : ''
  throw new InputError(
    `${name} is sampled at ${msps(rateHz)} Msps; the link of ${label} needs at least ${msps(minSampleRateHz)}. Record again at a higher rate.${hint}`,
  )
}

/** The stated rates and the line's come first, then the usual ones, unless nothing speaks against a lone stated rate. */
function decodingRate(
  segments: SampleSegment[],
  encoding: Encoding,
  statedHz: number[],
  shown: RateFinding | null,
  decode: TrialDecoder,
): ProvenRate | null {
  const likelyHz = [...new Set([...statedHz, ...(shown ? [shown.sampleRateHz] : [])])]
  const isUndisputed = statedHz.length > 0 && likelyHz.length === 1
  if (isUndisputed) return null
  const otherHz = USUAL_RATES_HZ.filter((rateHz) => !likelyHz.includes(rateHz))
  const likely = likelyHz.length > 0 ? proveRate(segments, encoding, likelyHz, MAX_PROBE_WINDOWS, decode) : null
  return likely ?? proveRate(segments, encoding, otherHz, FEW_PLACES, decode)
}

/** Adds to `notes` what it assumed or overruled. Without `decode`, a line at a usual rate is taken for proof. */
export function resolveSampleRate(
  name: string,
  segments: SampleSegment[],
  encoding: Encoding,
  stated: StatedValue<number>[],
  notes: SourceNote[],
  decode: TrialDecoder | null,
  formatIsGuess = false,
): { sampleRateHz: number; link: LinkId | null } {
  const firstStated = stated.at(0)
  const statedHz = stated.map(({ value }) => value)
  const shown = measureRate(segments, encoding, statedHz)
  const byLine = shown && { sampleRateHz: shown.sampleRateHz, link: shown.link.id }
  if (byLine && byLine.sampleRateHz === firstStated?.value) return byLine
  if (firstStated) refuseIfSlow(name, firstStated.value, shown)

  const plausible = shown?.sure || (!decode && !firstStated) ? byLine : null
  const proven = decode ? decodingRate(segments, encoding, statedHz, shown, decode) : plausible
  const judged = ({ sampleRateHz }: ProvenRate): string =>
    `${name} is sampled at ${msps(sampleRateHz)} Msps, judging by its signal`
  if (!firstStated) {
    // A signal that is too weak to decode may still show its line.
    const found = proven ?? plausible
    if (!found && formatIsGuess) {
      throw new InputError(
        `${name} is in a format that is not understood: no frames, packets or HRD signal were found in it. ` +
          'If it holds samples, give --format and --rate.',
      )
    }
    if (!found) {
      throw new InputError(
        `${name} states no sample rate, and no HRD signal was found to work it out from. Give it with --rate.`,
      )
    }
    notes.push({ level: 'info', text: `${judged(found)}.` })
    return found
  }
  if (proven && proven.sampleRateHz !== firstStated.value) {
    const text = `${judged(proven)}, not at ${msps(firstStated.value)} ${firstStated.source}. Reading it at ${msps(proven.sampleRateHz)}.`
    notes.push({ level: 'warning', text })
  } else if (!proven && shown && (shown.sure || !decode)) {
    const text = `The signal in ${name} suggests ${msps(shown.sampleRateHz)} Msps. If ${msps(firstStated.value)} gives no frames, state that rate instead.`
    notes.push({ level: 'warning', text })
  }
  return proven ?? { sampleRateHz: firstStated.value, link: null }
}

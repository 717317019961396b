// Tries sample rates by decoding a short stretch at each. A spectral line can mislead or be missing: a narrow or very
// wide recording has none in reach, and combs and clipping make false ones. A frame that passes Reed-Solomon is proof.
import { BYTES_PER_SAMPLE, type SampleFormat } from '../../shared/formats'
import type { LinkId } from '../../shared/links'
import type { SampleSegment } from './container'
import { formatOf, type Encoding } from './encodings'
import { probeWindowsOf } from './probe-windows'

/** The link whose frames or test sequence come out of these samples, if any do. */
export type TrialDecoder = (samples: Uint8Array, format: SampleFormat, sampleRateHz: number) => LinkId | null

/** How well these samples decode, for comparing two readings of them. Zero if no frame comes of them. */
export type TrialScorer = (samples: Uint8Array, format: SampleFormat, sampleRateHz: number) => number

export interface ProvenRate {
  sampleRateHz: number
  link: LinkId
}

/** Some forty frames: enough for the equalizer to settle near the threshold. */
const TRIAL_SECONDS = 0.02
/** Bounds the window that a mistaken rate can ask for. */
const MOST_TRIAL_SAMPLES = 2 ** 22

/** The middle, the end and the quarters, which is enough where the signal fills much of a recording. */
export const FEW_PLACES = 4

/** The rates that radios are set to, the commonest first. */
export const USUAL_RATES_HZ = [
  20, 25, 30, 30.72, 40, 50, 15.36, 15, 16, 24, 32, 56, 60, 61.44, 62.5, 80, 100, 122.88, 125,
].map((msps) => Math.round(msps * 1e6))

const trialSamples = (sampleRateHz: number): number =>
  Math.min(Math.ceil(TRIAL_SECONDS * sampleRateHz), MOST_TRIAL_SAMPLES)

/** The first of the rates that decodes, at up to that many places in the recording. */
export function proveRate(
  segments: SampleSegment[],
  encoding: Encoding,
  ratesHz: number[],
  places: number,
  decode: TrialDecoder,
): ProvenRate | null {
  const format = formatOf(encoding) as SampleFormat
  const size = BYTES_PER_SAMPLE[format]
  for (const window of probeWindowsOf(segments, encoding, trialSamples(Math.max(...ratesHz)), places)) {
    const held = Math.floor(window.length / size)
    for (const sampleRateHz of ratesHz) {
      const samples = Math.min(trialSamples(sampleRateHz), held)
      const first = Math.floor((held - samples) / 2)
      const link = decode(window.subarray(first * size, (first + samples) * size), format, sampleRateHz)
      if (link) return { sampleRateHz, link }
    }
  }
  return null
}

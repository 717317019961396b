// Rates one reading of a recording's samples by decoding a short piece, for the choice between two that both look right.
import { MAX_SAMPLE_RATE_HZ } from '../../shared/links'
import { linksWithin } from '../../shared/tuning'
import { BlockDecoder } from '../chain/block-decoder'
import type { TrialScorer } from '../recordings/rate-trial'

/** Frames count first, give or take one at either end. Es/N0 decides between readings that both decode. */
export const trialScorer: TrialScorer = (samples, format, sampleRateHz) => {
  const links = linksWithin(sampleRateHz)
  if (links.length === 0 || sampleRateHz > MAX_SAMPLE_RATE_HZ) return 0
  const decoder = new BlockDecoder({ stream: { format, sampleRateHz }, links, prbs: false })
  const { slots, carrierLocks } = decoder.decode(samples, { continued: false, rescue: false })
  const frames = slots.filter(({ cadu }) => cadu).length
  return frames && frames + Math.max(0, ...carrierLocks.map(({ esN0Db }) => esN0Db ?? 0))
}

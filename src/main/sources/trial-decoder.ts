// Decodes a short piece of a recording at a guessed sample rate. Rate detection in `recordings` uses it to confirm a
// guess.
import { BYTES_PER_SAMPLE } from '../../shared/formats'
import { LINKS, MAX_SAMPLE_RATE_HZ } from '../../shared/links'
import { linksWithin } from '../../shared/tuning'
import { BlockDecoder } from '../chain/block-decoder'
import type { TrialDecoder } from '../recordings/rate-trial'

/** Runs of zeros in frames, once randomized, look like the PRBS too, but they make up at most 87% of the symbols. */
const LEAST_PRBS_SHARE = 0.92

/**
 * Requires a good frame or the PRBS. Viterbi lock is not enough: both links have the same code, and 15 Msps of one
 * looks like 25 Msps of the other.
 */
export const trialDecoder: TrialDecoder = (samples, format, sampleRateHz) => {
  const links = linksWithin(sampleRateHz)
  if (links.length === 0 || sampleRateHz > MAX_SAMPLE_RATE_HZ) return null
  const decoder = new BlockDecoder({ stream: { format, sampleRateHz }, links, prbs: false })
  const { link, locks, prbs } = decoder.decode(samples, { continued: false, rescue: false })
  if (!link) return null
  const symbols = (samples.length / BYTES_PER_SAMPLE[format] / sampleRateHz) * LINKS[link].symbolRateHz
  // Where the sequence is absent, every other bit is still right by chance.
  const prbsBits = prbs.bits - 2 * prbs.errors
  return locks.reedSolomon || prbsBits > LEAST_PRBS_SHARE * symbols ? link : null
}

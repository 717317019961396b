// The result of the radio test, which streams from a radio under decoding load.
import type { LinkId } from './links'

export const RADIO_TEST_SECONDS = 10

export interface RadioTestResult {
  label: string
  link: LinkId
  /** As the driver reads it back. */
  sampleRateHz: number
  seconds: number
  /** Whether this computer, port and cable hold the rate. */
  holds: boolean
  /** Where samples are lost, or would be in a whole pass. Empty if the rate holds. */
  limits: ('connection' | 'computer')[]
  /** Lost between the radio and the program. */
  lostSamples: number
  /** Dropped because the decoder was behind. */
  overrunSamples: number
  /** Of the simulated broadcast that loads the decoder. */
  framesDecoded: number
  /** The verdict and the way out, in words for the operator. */
  summary: string
}

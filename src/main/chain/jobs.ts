// What the chain's workers are started with.
import type { MessagePort } from 'node:worker_threads'
import type { Ring } from '../system/ring'
import type { DecoderSettings } from './results'

export interface DecodeJob {
  settings: DecoderSettings
  ring: Ring
  live: boolean
  /** One worker has the system provide a live ring's memory. */
  claimsRing: boolean
  results: MessagePort
  /** One word: how many blocks the sequencer has dealt with. */
  progress: Int32Array
}

export interface SequenceJob {
  settings: DecoderSettings
  framesPath: string | null
  /** One from each decoding worker. */
  results: MessagePort[]
  progress: Int32Array
}

// What the chain's workers are started with, and what the sequencer tells the main thread.
import type { MessagePort } from 'node:worker_threads'
import type { FrontEndTelemetry } from '../../shared/front-end'
import type { ChainTelemetry } from '../../shared/signal'
import type { Ring } from '../system/ring'
import type { DecoderSettings } from './block-result'
import type { FilterExchange } from './filter-exchange'
import type { SoftTarget } from './soft-file'

export interface DecodeJob {
  settings: DecoderSettings
  ring: Ring
  live: boolean
  displayed: boolean
  /**
   * This worker touches every page of a live ring beforehand, so that the system has allocated it when samples come.
   */
  claimsRing: boolean
  filters: FilterExchange
  results: MessagePort
  /** One shared counter: how many blocks the sequencer has dealt with. */
  progress: Int32Array
}

export interface SequenceJob {
  settings: DecoderSettings
  framesPath: string | null
  soft: SoftTarget | null
  tunedHz: number | null
  displayed: boolean
  /** One from each decoding worker. */
  results: MessagePort[]
  progress: Int32Array
}

export type SequencerMessage =
  | { type: 'telemetry'; telemetry: ChainTelemetry }
  | { type: 'front-end'; frontEnd: FrontEndTelemetry }
  | { type: 'warning'; text: string }

// The type of a pass's report.json. Users script against it: fields may be added, but never renamed or removed.
import type { FrontEnd } from './front-end'
import type { LinkId } from './links'
import type { MergeRecord } from './merge'
import type { DopplerFit, Pass } from './orbit'
import type { ProductSummary, ValueFiles } from './products'
import type { BitErrors, ChainTotals, FrameCounts, Locks, SpacecraftFrames } from './signal'
import type { SpacecraftName } from './spacecraft'

export const OUTCOMES = ['decoded', 'fill-only', 'prbs', 'interrupted', 'no-signal', 'no-frames'] as const
export type Outcome = (typeof OUTCOMES)[number]

export const OUTCOME_LABELS: Record<Outcome, string> = {
  decoded: 'Decoded',
  'fill-only': 'Fill only',
  prbs: 'PRBS test',
  interrupted: 'Interrupted',
  'no-signal': 'No signal',
  'no-frames': 'No frames',
}

export const LAST_STAGES = ['frames', 'packets', 'products'] as const
export type LastStage = (typeof LAST_STAGES)[number]

/** One spacecraft's share of a pass. Paths in `products` are from the pass folder. */
export type SpacecraftReport = SpacecraftFrames & Pick<PassReport, 'spacecraft' | 'packets' | 'products'>

/** How much of the input is accounted for. */
export interface Explained {
  /** From 0 to 1: what became good frames, fill or packets, with the wrapping around them. */
  share: number
  /** That is too little for the signal's strength, or for a file of frames or packets. */
  low: boolean
}

export interface PassReport {
  formatVersion: 1
  spacecraft: SpacecraftName | null
  outcome: Outcome
  /** The outcome as a sentence, with what to try if it is poor. */
  summary: string
  /** False while the pass runs, and after an interruption until `hrd finish` has made its products. */
  finished: boolean
  kind: 'live' | 'demo' | 'replay'
  simulated: boolean
  source: string
  until: LastStage
  /** What was asked for, so that `hrd finish` makes the same. Absent in a report of release 1.0. */
  valueFiles?: ValueFiles
  /** When the station began and ceased to take in the signal. `endedAt` stays null if it was cut off. */
  startedAt: string
  endedAt: string | null
  /** When the first sample was on the air; null in a recording that does not tell. */
  signalStart: string | null
  signalSeconds: number
  link: LinkId | null
  spacecraftId: number | null
  signal: ChainTotals['signal']
  /** What the station did to the signal, over the whole pass; null unless the input was samples. */
  frontEnd: FrontEnd | null
  /** The Es/N0 that frames needed: with the station's costs if they were measured, else by the sample rate. */
  thresholdEsN0Db: number
  /** Each stage that was locked at any time; null when the input was packets. */
  everLocked: Locks | null
  /** Of `signal.droppedSamples`, those lost because the decoder fell behind. */
  overrunSamples: number
  randomized: boolean | null
  /** Null until the pass has ended, in a PRBS test, for a live stream of frames, and in a replay moved by hand. */
  explained: Explained | null
  frames: FrameCounts
  virtualChannels: ChainTotals['virtualChannels']
  packets: Record<string, { count: number; missing: number }>
  /** Bit errors after the Viterbi decoder, at the input of the Reed-Solomon decoder. */
  viterbiErrors: BitErrors | null
  prbs: BitErrors | null
  /** Null until they are made, and if the run stopped at frames. */
  products: ProductSummary | null
  /**
   * Absent unless frames came from several spacecraft. The fields that `SpacecraftReport` has then describe the one
   * with the most frames, and this lists the others, most frames first.
   */
  otherSpacecraft?: SpacecraftReport[]
  /** Absent unless the pass was merged from several receptions. */
  merge?: MergeRecord
  /** The SigMF metadata files of the samples kept, within the folder. */
  recordings: string[]
  /** The pass that was predicted, if any. */
  pass: Pass | null
  dopplerFit: DopplerFit | null
  /** Of the whole folder; null until the pass is finished. */
  sizeBytes: number | null
  /** What was assumed and what went wrong, as sentences. */
  notes: string[]
}

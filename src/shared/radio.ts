// The schemas of the radio's and converter's settings, and the types of a source's description, status and devices.
import { z } from 'zod'
import { SAMPLE_FORMATS, type StreamFormat } from './formats'
import type { LinkId } from './links'
import type { Dish, Location, Orbit, PassGeometry } from './orbit'
import type { RadioKind } from './radio-kinds'
import { parseSourceAddress, SOURCE_FORMS } from './source-address'
import type { SpacecraftName } from './spacecraft'

/** What a pipe or a socket may carry. */
export const STREAM_FORMATS = [...SAMPLE_FORMATS, 'soft', 'cadu'] as const

/** dB by the name of the gain stage. A stage left out keeps its default. */
export const gainsSchema = z.record(z.string().max(64), z.number().min(-100).max(200))
export type Gains = z.infer<typeof gainsSchema>

export const radioSettingsSchema = z.object({
  /** As `hrd receive --source` takes it. */
  source: z
    .string()
    .max(1024)
    .refine((text) => parseSourceAddress(text) !== null, `A source is ${SOURCE_FORMS}.`)
    .default('hackrf'),
  /** Null lets a radio take the usual rate of the satellite. A stream of samples must be given one. */
  sampleRateHz: z.number().min(1e6).max(200e6).nullable().default(null),
  /** The format of a stream; a radio knows its own. */
  format: z.enum(STREAM_FORMATS).default('cs8'),
  gains: gainsSchema.default({}),
  antenna: z.string().max(64).nullable().default(null),
  /** Width of the radio's analogue filter; null leaves it to the sample rate and the link. */
  filterHz: z.number().min(1e6).max(200e6).nullable().default(null),
  biasTee: z.boolean().default(false),
})
export type RadioSettings = z.infer<typeof radioSettingsSchema>

export const converterSettingsSchema = z.object({
  /** The local oscillator, below or above the downlink; null when there is no converter. */
  oscillatorHz: z.number().min(1e9).max(20e9).nullable().default(null),
})
export type ConverterSettings = z.infer<typeof converterSettingsSchema>

export interface GainStage {
  name: string
  minDb: number
  maxDb: number
  stepDb: number
}

export interface SourceInfo {
  kind: RadioKind | 'stream' | 'demo' | 'recording'
  /** For the operator, such as "HackRF One 4a3f21c7". */
  label: string
  stream: StreamFormat
  /** It cannot wait for the decoder, so extra decoding effort must give way. */
  live: boolean
  /** Must be said wherever its results are shown or stored. */
  simulated: boolean
  /** Known only to the demo and to some recordings. */
  link: LinkId | null
  spacecraft: SpacecraftName | null
  /** The time of the first sample on the source's own clock. Null for a radio (now) or an undated recording. */
  startMs: number | null
  /** Null when it is not known, as for a radio. */
  durationSeconds: number | null
  /** What the radio is tuned to, after the converter. */
  tunedHz: number | null
  /** Set by a recording whose `tunedHz` is the sky's frequency, and which also states what its radio was tuned to. */
  intermediateHz?: number | null
  /** Whether the converter mirrors the spectrum, and with it the sign of Doppler; null when that is not known. */
  inverted: boolean | null
  /** Set by a recording of frames that lack their parity. */
  withoutParity?: boolean
  /** From the antenna inward. Empty when the source has no gain to set. */
  gainStages: GainStage[]
  antennas: string[]
  /** Set only by the demo. */
  simulation?: Simulation
}

/** The made-up station and pass that the demo flies. */
export interface Simulation {
  location: Location
  dish: Dish
  orbit: Orbit
  pass: PassGeometry
}

/** `waiting`: nothing has come yet. `silent` and `disconnected`: it is tried again until the pass is stopped. */
export type SourceState = 'waiting' | 'streaming' | 'paused' | 'silent' | 'disconnected'

export interface SourceStatus {
  state: SourceState
  /** Where the source stands on the stream's time axis, lost samples included. */
  positionSamples: number
  /** Samples that the source should have delivered and did not. */
  lostSamples: number
  gains: Gains
  /** From 0 to 1; null when the end is not known. */
  progress: number | null
  /** The share of its input that the source could read and pass on; all of it if absent. */
  readShare?: number
}

export interface SourceNote {
  level: 'info' | 'warning'
  /** Whole sentences, for the event log or the terminal. */
  text: string
}

/** A status comes several times a second, and once more at the end. */
export type SourceEvent = ({ type: 'note' } & SourceNote) | { type: 'status'; status: SourceStatus }

export interface RecordingSummary {
  /** The `.sigmf-meta` file; the samples lie beside it. */
  metaPath: string
  samples: number
  bytes: number
  /** Places where samples are missing. Each is marked in the metadata. */
  gaps: number
  /** Why it ended before it was told to, in words for the operator. */
  failure: string | null
}

export interface RadioDevice {
  /** The value for `RadioSettings.source`. */
  source: string
  label: string
  driver: RadioKind
  serial: string | null
  maxSampleRateHz: number | null
  /** The links that it is fast enough for. */
  links: LinkId[]
  gainStages: GainStage[]
  /** What it starts with where the settings name no gain. If absent, the middle of each stage. */
  defaultGains?: Gains
  antennas: string[]
  /** What stops it from working, and the way out; null when it is ready. */
  problem: string | null
}

export interface DeviceList {
  devices: RadioDevice[]
  /** One entry for each way of reaching radios. */
  drivers: { name: RadioKind; available: boolean; detail: string }[]
}

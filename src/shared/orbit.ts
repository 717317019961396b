// Orbits, passes and the settings that predictions depend on. Times are UTC, in milliseconds since 1970.
import { z } from 'zod'
import type { PassMargin } from './pass-margin'
import type { SpacecraftName } from './spacecraft'

// Settings

export const locationSchema = z.object({
  latDeg: z.number().min(-90).max(90),
  /** East is positive. */
  lonDeg: z.number().min(-180).max(180),
  altM: z.number().min(-500).max(9000).default(0),
})
export type Location = z.infer<typeof locationSchema>

export const MAX_HORIZON_POINTS = 3601

export const horizonPointSchema = z.object({
  azimuthDeg: z.number().min(0).max(360),
  elevationDeg: z.number().min(-90).max(90),
})
export type HorizonPoint = z.infer<typeof horizonPointSchema>

export const maskSchema = z.object({
  minElevationDeg: z.number().min(0).max(89).default(5),
  /** The skyline, joined by straight lines. It counts where it is higher than `minElevationDeg`. */
  horizon: z.array(horizonPointSchema).max(MAX_HORIZON_POINTS).default([]),
})
export type Mask = z.infer<typeof maskSchema>

export const SKY_CONDITIONS = ['clear', 'worst-case'] as const
export type SkyCondition = (typeof SKY_CONDITIONS)[number]

export const dishSchema = z.object({
  /** At 5° elevation. Null: estimate it from the three values below. */
  gOverTDbK: z.number().min(-10).max(50).nullable().default(null),
  diameterM: z.number().min(0.2).max(30).default(2.4),
  efficiency: z.number().min(0.1).max(1).default(0.55),
  /** Of antenna and converter together, at 5° elevation. */
  noiseTemperatureK: z.number().min(20).max(3000).default(150),
  sky: z.enum(SKY_CONDITIONS).default('clear'),
})
export type Dish = z.infer<typeof dishSchema>

export const CELESTRAK_URL = 'https://celestrak.org/NORAD/elements/gp.php?GROUP=weather&FORMAT=JSON'

export const orbitSourcesSchema = z.object({
  /** Orbit files saved here are imported. */
  watchFolder: z.string().min(1).max(4096).nullable().default(null),
  download: z.boolean().default(false),
  url: z
    .url({ protocol: /^https?$/, error: 'Give an address that begins with https:// or http://.' })
    .max(2048)
    .default(CELESTRAK_URL),
  everyHours: z.number().min(2).max(168).default(12),
})
export type OrbitSources = z.infer<typeof orbitSourcesSchema>

export const outageSchema = z
  .object({
    /** Null: all satellites. */
    noradId: z.int().nullable(),
    from: z.iso.datetime(),
    to: z.iso.datetime(),
    /** The announcement, as pasted. */
    notice: z.string().max(20_000).default(''),
  })
  .refine(({ from, to }) => Date.parse(to) > Date.parse(from), {
    error: 'An outage must end after it begins.',
    path: ['to'],
  })
export type Outage = z.infer<typeof outageSchema>

export const orbitSettingsSchema = z.object({
  location: locationSchema.nullable().default(null),
  mask: maskSchema.prefault({}),
  dish: dishSchema.prefault({}),
  orbitSources: orbitSourcesSchema.prefault({}),
  outages: z.array(outageSchema).max(500).default([]),
})
export type OrbitSettings = z.infer<typeof orbitSettingsSchema>

// Orbit data. All of it is plain JSON, fit to store and to send to a worker.

export const elementsSchema = z.object({
  kind: z.literal('elements'),
  noradId: z.int(),
  epochMs: z.number(),
  meanMotionRevPerDay: z.number(),
  eccentricity: z.number(),
  inclinationDeg: z.number(),
  ascendingNodeDeg: z.number(),
  argumentOfPerigeeDeg: z.number(),
  meanAnomalyDeg: z.number(),
  /** SGP4's drag term, per Earth radius. */
  bstar: z.number(),
})
/** Mean elements for SGP4, from a TLE or an OMM. */
export type Elements = z.infer<typeof elementsSchema>

export const ephemerisSchema = z.object({
  kind: z.literal('ephemeris'),
  noradId: z.int(),
  /** When it was made, else its start. */
  epochMs: z.number(),
  /** The span in which it may be used. */
  startMs: z.number(),
  stopMs: z.number(),
  /** In order of time, Earth-fixed: time, position in km, velocity in km/s. */
  states: z.array(z.tuple([z.number(), z.number(), z.number(), z.number(), z.number(), z.number(), z.number()])).min(2),
})
/** One segment of an OEM. */
export type Ephemeris = z.infer<typeof ephemerisSchema>

export const orbitSetSchema = z.discriminatedUnion('kind', [elementsSchema, ephemerisSchema])
export type OrbitSet = Elements | Ephemeris

export const orbitSchema = z.object({ noradId: z.int(), sets: z.array(orbitSetSchema) })
/** What is known of one satellite. An ephemeris wins for the span it covers; elsewhere the nearest elements do. */
export type Orbit = z.infer<typeof orbitSchema>

// The store

export const STALE_AFTER_DAYS = 7
export const MAX_ORBIT_FILE_BYTES = 64 * 2 ** 20

export type OrbitOrigin = 'import' | 'folder' | 'download'

/** One set in the store. */
export interface OrbitEntry {
  id: string
  satellite: SpacecraftName
  noradId: number
  kind: OrbitSet['kind']
  epochMs: number
  /** The span that an ephemeris covers; null for elements. */
  span: TimeSpan | null
  origin: OrbitOrigin
  /** The file's name or the address. */
  source: string
  addedMs: number
}

/** What a prediction rests on. */
export interface OrbitBasis {
  kind: OrbitSet['kind']
  epochMs: number
  /** From the elements' epoch to the time asked for, in either direction; 0 inside an ephemeris. */
  ageDays: number
  stale: boolean
}

export interface OrbitChoice {
  orbit: Orbit
  basis: OrbitBasis
  entry: OrbitEntry
  /** A sentence for the operator, when the data is stale. */
  warning: string | null
}

export interface OrbitImport {
  source: string
  added: OrbitEntry[]
  alreadyKnown: number
  otherSatellites: number
  /** Records that were left out, each with its line and cause. */
  problems: string[]
}

export interface DownloadStatus {
  lastSuccessMs: number | null
  /** Null while downloading is switched off or halted. */
  nextAttemptMs: number | null
  /** Until then no request is made, even by hand. Null if one may be made now. */
  notBeforeMs: number | null
  /** The server's last answer was not 200, and it is asked again only when the operator says so. */
  halted: boolean
  /** Failed downloads in a row. */
  failures: number
  problem: string | null
}

export interface OrbitStatus {
  /** Each satellite, with the set that serves the present moment. */
  satellites: {
    satellite: SpacecraftName
    noradId: number
    retired: boolean
    entry: OrbitEntry | null
    basis: OrbitBasis | null
  }[]
  /** Newest first, at most the latest hundred. */
  entries: OrbitEntry[]
  entryCount: number
  download: DownloadStatus
  /** Files in the store or the watched folder that could not be used. */
  problems: string[]
}

// Predictions

export interface TimeSpan {
  fromMs: number
  toMs: number
}

export interface PassGeometry {
  /** Satellite and peak time. It still finds the pass after new elements have shifted it. */
  id: string
  satellite: SpacecraftName
  noradId: number
  aosMs: number
  tcaMs: number
  losMs: number
  maxElevationDeg: number
  aosAzimuthDeg: number
  tcaAzimuthDeg: number
  losAzimuthDeg: number
  direction: 'northbound' | 'southbound'
  /** The sun is up on the ground below the satellite at the peak. */
  daylight: boolean
  /** The spans between AOS and LOS in which the satellite is behind the horizon profile. */
  blocked: TimeSpan[]
  /** The orbit data begins or ends in mid-pass, so the true pass is longer. */
  cutShort: boolean
  basis: OrbitBasis
}

export interface Pass extends PassGeometry {
  /** Passes of the other satellites, on the same frequency, that share time with this one. */
  overlaps: { id: string; satellite: SpacecraftName }[]
  /** The sample rate cannot work at any Es/N0. */
  radioTooSlow: boolean
  /** Null when no sample rate is known. */
  outlook: PassMargin | null
  outage: Outage | null
  /** The spacecraft no longer broadcasts. */
  retired: boolean
}

export interface LookAngles {
  azimuthDeg: number
  elevationDeg: number
  rangeKm: number
  /** At 7812 MHz, positive while approaching. */
  dopplerHz: number
}

export interface PassPoint extends LookAngles {
  timeMs: number
  dopplerRateHzPerS: number
  /** The ground track. */
  latDeg: number
  lonDeg: number
  esN0Db: number
  /** Margin by the interface document: over its required 4.4 dB Eb/N0 and 2.5 dB of implementation loss. */
  marginDb: number
  /** Margin over this receiver's decoding threshold, at the radio's sample rate where that is known. */
  thresholdMarginDb: number
}

export interface PassDetail {
  pass: Pass
  /** Just the data that this pass was predicted from. */
  orbit: Orbit
  /** From rise to set, both included. */
  points: PassPoint[]
}

export const MAX_SCHEDULE_HOURS = 366 * 24

export const SCHEDULE_FORMATS = ['csv', 'ics'] as const
export type ScheduleFormat = (typeof SCHEDULE_FORMATS)[number]

/** Measured against predicted Doppler. */
export interface DopplerFit {
  /** Of converter, radio and transmitter together, at 7812 MHz: positive when the carrier seems too high. */
  frequencyErrorHz: number
  /** Positive when the satellite came later than predicted. Null when too little of the curve was seen. */
  timingErrorS: number | null
  residualRmsHz: number
  points: number
}

/** Two predictions of one pass, perhaps from different elements. */
export function isSamePass(a: Pick<Pass, 'noradId' | 'tcaMs'>, b: Pick<Pass, 'noradId' | 'tcaMs'>): boolean {
  return a.noradId === b.noradId && Math.abs(a.tcaMs - b.tcaMs) < 20 * 60_000
}

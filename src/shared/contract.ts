// The one contract between station and console. The station checks the arguments of every call against its schema.
// A call that fails rejects with an Error whose message is written for the operator.
import { z } from 'zod'
import type { ArchivedPass, ArchiveEntry, SkyCell } from './archive'
import { MAX_UPLOAD_BYTES } from './bridge'
import { INPUT_FORMATS } from './formats'
import type { FrontEndTelemetry } from './front-end'
import type { HistoryPoint, LogEntry } from './history'
import type { PreviewStrip } from './imagery'
import { LINK_IDS } from './links'
import { MOST_RECEPTIONS } from './merge'
import { SCHEDULE_FORMATS } from './orbit'
import type { DownloadStatus, HorizonPoint, OrbitImport, Pass, PassDetail } from './orbit'
import { rehearsedPassRequestSchema, type PointingReport, type RehearsedPass } from './pointing-model'
import type { ProductTelemetry } from './products'
import { gainsSchema, type DeviceList, type Gains } from './radio'
import type { RadioTestResult } from './radio-test'
import type { PixelReading, SpotSpectrum } from './readings'
import { rotatorCommandSchema } from './rotator'
import type { RunInfo, RunPrediction, RunTelemetry } from './run'
import { settingsChangeSchema, type Settings } from './settings'
import type { CheckItem, StationState } from './state'
import { sunRequestSchema, type Adoption, type SunSession } from './sun-session'

const none = z.tuple([])
const path = z.string().min(1).max(4096)
const id = z.string().min(1).max(255)
const speed = z.enum(['true', 'flat-out'])
const nudge = z.number().min(-10).max(10)
const dialogKind = z.enum(['recording', 'orbits', 'folder'])
const span = z.object({
  fromMs: z.number().min(0).max(1e13).optional(),
  hours: z
    .number()
    .positive()
    .max(24 * 31),
  /** False leaves out the passes of retired spacecraft. */
  withRetired: z.boolean().optional(),
})

/** A picture as the pass's report lists it, and a pixel from the top left of its file. */
const pixel = z.object({ path, x: z.int().min(0), y: z.int().min(0) })

const replayRequest = z.object({
  path,
  speed,
  /** Each of these is worked out from the file where it is left out. */
  format: z.enum(INPUT_FORMATS).optional(),
  sampleRateHz: z.number().positive().optional(),
  link: z.enum(LINK_IDS).optional(),
})
const upload = z.object({
  name: z.string().max(255),
  bytes: z.instanceof(Uint8Array).refine((bytes) => bytes.length <= MAX_UPLOAD_BYTES, 'The file is over 64 MB.'),
})

export const CALL_ARGUMENTS = {
  /** Starts the updates, or starts them afresh. The first holds everything. */
  subscribe: none,

  // Pass. Only one run at a time; starting one ends a watch, and is refused during any other.
  watch: none,
  startLive: z.tuple([z.object({ prbs: z.boolean().optional() })]),
  startDemo: none,
  startReplay: z.tuple([replayRequest]),
  /** Answers at once; the run's phase tells when its products are done. */
  stop: none,
  pauseReplay: z.tuple([z.boolean()]),
  /** From 0 to 1. */
  seekReplay: z.tuple([z.number().min(0).max(1)]),
  setReplaySpeed: z.tuple([speed]),
  /** Acts on the running pass, and is kept in the settings for the next. So are the gains. */
  setRecording: z.tuple([z.boolean()]),
  setGains: z.tuple([gainsSchema]),
  autoGain: none,

  // Schedule. A pass is named by its `id`.
  listPasses: z.tuple([span]),
  passDetail: z.tuple([id]),
  exportSchedule: z.tuple([z.enum(SCHEDULE_FORMATS), span]),
  arm: z.tuple([id]),
  disarm: z.tuple([id]),
  /** The pre-pass checks for that pass, or with null for a start by hand. */
  checkList: z.tuple([id.nullable()]),
  /** The catalogue number is for an ephemeris that names no satellite. */
  importOrbitFile: z.tuple([path, z.int().optional()]),
  uploadOrbitFile: z.tuple([upload, z.int().optional()]),
  removeOrbitSet: z.tuple([id]),
  downloadOrbits: none,

  // The pointing model. The first two take whether the rehearsal's dish is meant.
  pointingReport: z.tuple([z.boolean()]),
  /** Puts the fit into the rotator's settings. */
  adoptPointingModel: z.tuple([z.boolean()]),
  rehearsePass: z.tuple([rehearsedPassRequestSchema]),
  /** True leaves all observations so far out of the fit; false takes them in again. */
  restartPointingModel: z.tuple([z.boolean()]),

  // Archive. A pass is named by its folder.
  listArchive: none,
  openPass: z.tuple([id]),
  finishPass: z.tuple([id]),
  /** Answers with the id of the new pass, once its products are made. */
  mergePasses: z.tuple([z.array(id).min(2).max(MOST_RECEPTIONS)]),
  deletePass: z.tuple([id]),
  exportPassReport: z.tuple([id]),
  skyMap: none,
  /** Each answers null where nothing was measured. Only CrIS's and ATMS's pictures have spectra. */
  readPixel: z.tuple([id, pixel]),
  readSpectrum: z.tuple([id, pixel]),
  /** Shows the pass folder in the desktop's file manager. */
  revealPass: z.tuple([id]),

  // Station
  /** Replaces the sections given, each as a whole. */
  saveSettings: z.tuple([settingsChangeSchema]),
  /** Only parses the file; the console puts the result into the mask. */
  readHorizonFile: z.tuple([upload]),
  listDevices: none,
  /** Answers after some seconds of streaming from the chosen radio. Null takes the fastest link that its rate allows. */
  testRadio: z.tuple([z.enum(LINK_IDS).nullable()]),
  commandRotator: z.tuple([rotatorCommandSchema]),
  dismissNotice: z.tuple([z.string().max(10_000)]),

  // Commissioning. A measurement is named by its `time`.
  /** Answers at once; the update's `sun` tells the progress and the outcome. */
  startSun: z.tuple([sunRequestSchema]),
  stopSun: none,
  /** By hand: the dish is on the Sun, or off it. Answers when the reading is taken. */
  markSun: z.tuple([z.boolean()]),
  nudgeSimulatedDish: z.tuple([z.object({ azimuthDeg: nudge, elevationDeg: nudge })]),
  adoptSunMeasurement: z.tuple([id]),
  deleteSunMeasurement: z.tuple([id]),

  // Files
  /** A native dialog, on the desktop only. Empty if it was cancelled. */
  choose: z.tuple([dialogKind]),
  /** One of the station's folders, or with null the list of them. */
  browse: z.tuple([path.nullable()]),
}

interface Results {
  setGains: Gains
  autoGain: Gains
  listPasses: Pass[]
  passDetail: PassDetail
  exportSchedule: Download
  checkList: CheckItem[]
  importOrbitFile: OrbitImport
  uploadOrbitFile: OrbitImport
  downloadOrbits: DownloadStatus
  readHorizonFile: HorizonPoint[]
  pointingReport: PointingReport
  rehearsePass: RehearsedPass
  listArchive: ArchiveEntry[]
  openPass: ArchivedPass
  mergePasses: string
  exportPassReport: Download
  skyMap: SkyCell[]
  readPixel: PixelReading | null
  readSpectrum: SpotSpectrum | null
  saveSettings: Settings
  listDevices: DeviceList
  testRadio: RadioTestResult
  adoptSunMeasurement: Adoption
  choose: string[]
  browse: FolderListing
}

export type CallName = keyof typeof CALL_ARGUMENTS
export type CallArguments<Name extends CallName> = z.infer<(typeof CALL_ARGUMENTS)[Name]>
export type CallResult<Name extends CallName> = Name extends keyof Results ? Results[Name] : undefined
export type StationCalls = { [Name in CallName]: (...values: CallArguments<Name>) => Promise<CallResult<Name>> }

export type ReplayRequest = z.infer<typeof replayRequest>
export type DialogKind = z.infer<typeof dialogKind>

/** The console saves it through a link to a Blob, which on the desktop opens the native dialog. */
export interface Download {
  name: string
  mimeType: string
  text: string
}

export interface FolderListing {
  /** Null for the list of the station's folders. */
  path: string | null
  /** What to browse to go up; null leads to that list. */
  parent: string | null
  entries: { name: string; path: string; isFolder: boolean; sizeBytes: number; modified: string }[]
}

export type LiveProducts = Omit<ProductTelemetry, 'strips'>

/** What has changed since the update before. A field that is left out has not. */
export interface Update {
  /** The first after `subscribe`: forget everything, since it all comes again. */
  fresh?: true
  state?: StationState
  settings?: Settings
  /** The latest measurement on the Sun, running or ended. */
  sun?: SunSession | null
  /** Null before the first run. An ended run stays until the next. A new `id` clears what follows, all but the log. */
  run?: RunInfo | null
  prediction?: RunPrediction | null
  telemetry?: RunTelemetry | null
  frontEnd?: FrontEndTelemetry | null
  products?: LiveProducts | null
  /** These three are to be appended. A long backlog comes over several updates. */
  history?: HistoryPoint[]
  strips?: PreviewStrip[]
  log?: LogEntry[]
}

export type MenuCommand =
  | 'open-recording'
  | 'import-orbits'
  | 'watch'
  | 'start'
  | 'stop'
  | 'demo'
  | `view-${'pass' | 'schedule' | 'archive' | 'station' | 'commissioning'}`

/** What the station calls on the console. */
export interface ConsoleCalls {
  /**
   * Back-pressure: the station awaits each update before it sends the next, so a slow console gets fewer and holds
   * nothing up.
   */
  update(update: Update): void
  command(command: MenuCommand): void
}

// The types of the pass archive: a list entry, an opened pass, and the cells of the sky map.
import type { HistoryPoint, LogEntry } from './history'
import type { Outcome, PassReport } from './report'
import type { SpacecraftName } from './spacecraft'

export interface ArchiveEntry {
  /** The name of its folder. */
  id: string
  /** When the signal was on the air or, failing that, when it was decoded. ISO 8601 UTC. */
  time: string
  /** From the frames or, where none came, the one that was predicted. */
  spacecraft: SpacecraftName | null
  /** Absent unless frames came from further spacecraft. Null stands for an unknown one. */
  otherSpacecraft?: (SpacecraftName | null)[]
  kind: PassReport['kind']
  /** Absent unless it was merged from several receptions. */
  merged?: true
  simulated: boolean
  /** Null if the report cannot be read; `problem` then says why. */
  outcome: Outcome | null
  problem: string | null
  /** `unfinished` passes can be finished; `busy` ones are being received or finished now. */
  state: 'finished' | 'unfinished' | 'busy'
  signalSeconds: number
  goodFrames: number
  esN0Db: number | null
  maxElevationDeg: number | null
  sizeBytes: number
  /** The thumbnail's path in the pass folder, for `passFileUrl`. */
  thumbnail: string | null
}

export interface ArchivedPass {
  entry: ArchiveEntry
  /** On the station's computer. */
  folder: string
  report: PassReport
  history: HistoryPoint[]
  log: LogEntry[]
  /** Paths are within the folder, with forward slashes. */
  files: { path: string; sizeBytes: number }[]
  /** What `startReplay` takes to replay this pass: its samples if they were recorded, else its frames. */
  replayPath: string | null
}

export const SKY_CELL_AZIMUTH_DEG = 10
export const SKY_CELL_ELEVATION_DEG = 5

/** A patch of sky, over all live passes that crossed it. Its angles are those of its lower corner. */
export interface SkyCell {
  azimuthDeg: number
  elevationDeg: number
  seconds: number
  /** The share of those seconds with carrier lock, from 0 to 1. */
  lockedFraction: number
  /** Means over the time in lock: as measured, and measured less predicted. */
  esN0Db: number | null
  excessDb: number | null
}

/** The URL of a file of a pass, relative to the console's page, in the window and in a browser alike. */
export function passFileUrl(passId: string, path: string): string {
  return ['passes', passId, ...path.split('/')].map(encodeURIComponent).join('/')
}

// The types of the station's state outside a run, as the console's top bar and lists show it: radio, disk, orbits,
// armed passes.
import type { CommissioningState } from './commissioning'
import type { OrbitStatus, Pass } from './orbit'
import type { RotatorState } from './rotator'

/** One line of the check list before a pass. Nothing in it forbids a start. */
export interface CheckItem {
  id: 'radio' | 'sample-rate' | 'disk' | 'elements' | 'rotator'
  title: string
  verdict: 'ok' | 'warning' | 'failed' | 'unused'
  text: string
}

export interface RadioState {
  /** `unknown`: a stream, of which nothing can be said until it is opened. */
  status: 'ready' | 'streaming' | 'absent' | 'fault' | 'unknown'
  label: string
  problem: string | null
}

export interface DiskState {
  /** Where the archive lies. Null if that cannot be reached. */
  freeBytes: number | null
  /** `low`: no room for a whole pass as it is set up. `full`: samples are no longer recorded. */
  status: 'ok' | 'low' | 'full'
}

export interface StationState {
  version: string
  /** The station's clock when this was sent; a browser elsewhere may keep another time. */
  nowMs: number
  /** The folders in force. */
  folders: { station: string; archive: string; recordings: string }
  radio: RadioState
  rotator: RotatorState
  commissioning: CommissioningState
  disk: DiskState
  orbits: OrbitStatus
  /** The pass in progress or, failing that, the next. */
  nextPass: Pass | null
  /** Soonest first. Match them to a list with `isSamePass`. */
  armed: Pass[]
  /** What the operator must see even if it happened before the console opened. They stay until dismissed. */
  notices: string[]
  /** These go up whenever `listPasses`, `listArchive` or `listDevices` would answer differently, or passes have changed the pointing model's fit. */
  revisions: { schedule: number; archive: number; devices: number; pointing: number }
}

// The parameters that a run is started with, and the callbacks through which it reports.
import type { LogEntry } from '../../../shared/history'
import type { LinkId } from '../../../shared/links'
import type { ValueFiles } from '../../../shared/products'
import type { LastStage } from '../../../shared/report'
import type { ReplaySpeed, RunKind } from '../../../shared/run'
import type { Settings } from '../../../shared/settings'
import type { Source, SourceListener } from '../../sources/source'
import type { FolderRequest } from './folder'
import type { OrbitsAt } from './predicted-pass'

export interface RunPlan {
  kind: RunKind
  open(onEvent: SourceListener): Promise<Source>
  /** Null for a watch. */
  folder: FolderRequest | null
  until: LastStage
  /** Without it, none. */
  valueFiles?: ValueFiles
  /** Null detects the link from the signal. */
  link: LinkId | null
  prbs: boolean
  threads: number
  /** No blanking, I/Q correction or equalizer: for comparison. */
  uncorrected?: boolean
  keepSoft?: boolean
  record: boolean
  /** False for a run that no console shows. */
  displayed?: boolean
  /** The initial speed of a replay. */
  speed: ReplaySpeed
  /** Null leaves the run without predictions. */
  settings: Settings | null
  orbitsAt: OrbitsAt
  /** The satellite that the run was started for; null takes whichever is up. */
  noradId: number | null
}

export interface RunListener {
  /** Called when anything that a console shows of the run has changed. */
  onChange(): void
  onLog(entry: LogEntry): void
}

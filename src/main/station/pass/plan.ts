import type { LogEntry } from '../../../shared/history'
import type { LinkId } from '../../../shared/links'
import type { LastStage } from '../../../shared/report'
import type { ReplaySpeed, RunKind } from '../../../shared/run'
import type { Settings } from '../../../shared/settings'
import type { Source, SourceListener } from '../../sources/source'
import type { FolderRequest } from './folder'
import type { OrbitsAt } from './predicted-pass'

/** Everything that a run is told before it starts. */
export interface RunPlan {
  kind: RunKind
  open(onEvent: SourceListener): Promise<Source>
  /** Null for a watch. */
  folder: FolderRequest | null
  until: LastStage
  /** Null: tell it from the signal. */
  link: LinkId | null
  prbs: boolean
  threads: number
  /** No blanking, I/Q correction or equalizer: for comparison. */
  uncorrected?: boolean
  keepSoft?: boolean
  record: boolean
  /** Of a replay, as it was opened. */
  speed: ReplaySpeed
  /** Null leaves the run without predictions. */
  settings: Settings | null
  orbitsAt: OrbitsAt
  /** The satellite that the run was started for; null takes whichever is up. */
  noradId: number | null
}

export interface RunListener {
  /** Anything that a console shows of the run. */
  onChange(): void
  onLog(entry: LogEntry): void
}

// The states of a run (a live pass, a replay, the demo or a watch) and every transition between them. No I/O.
// docs/pass-states.md has the diagram.
import type { Diagnosis } from '../../../shared/history'
import type { SourceState } from '../../../shared/radio'
import type { PassReport } from '../../../shared/report'
import type { RunPhase } from '../../../shared/run'
import { finalDiagnosis } from './diagnosis'

export interface RunResult {
  /** Null for a watch, which writes no pass folder. */
  report: PassReport | null
  failure: Error | null
}

export type RunState =
  /** The source is open. It may be paused, silent or unplugged without the run ending. */
  | { name: 'receiving'; source: SourceState }
  /** The source was told to stop, and the chain is decoding the samples that are still buffered. */
  | { name: 'stopping' }
  /** The source ended or failed unasked, and the recording of its samples, if any, is being closed. */
  | { name: 'closing'; source: SourceState }
  /** All frames are on disk and the radio is free. The products and the report are being completed. */
  | { name: 'making-products' }
  | { name: 'ended'; result: RunResult }

export type RunEvent =
  | { type: 'source-status'; source: SourceState }
  | { type: 'stop-requested' }
  /** Both the source and the chain have ended, cleanly or not. */
  | { type: 'stream-ended' }
  | { type: 'reception-saved' }
  | { type: 'report-written'; result: RunResult }

export const INITIAL_RUN_STATE: RunState = { name: 'receiving', source: 'waiting' }

/** An event that does not apply to the state, such as a late status or a second stop, leaves the state as it is. */
export function nextRunState(state: RunState, event: RunEvent): RunState {
  switch (state.name) {
    case 'receiving':
      if (event.type === 'source-status') return { name: 'receiving', source: event.source }
      if (event.type === 'stop-requested') return { name: 'stopping' }
      if (event.type === 'stream-ended') return { name: 'closing', source: state.source }
      return state
    case 'stopping':
    case 'closing':
      return event.type === 'reception-saved' ? { name: 'making-products' } : state
    case 'making-products':
      return event.type === 'report-written' ? { name: 'ended', result: event.result } : state
    case 'ended':
      return state
  }
}

const PHASE_BY_SOURCE_STATE: Record<SourceState, RunPhase> = {
  waiting: 'running',
  streaming: 'running',
  paused: 'paused',
  silent: 'waiting-for-radio',
  disconnected: 'waiting-for-radio',
}

/** The `phase` that consoles are sent for a state. */
export function phaseOf(state: RunState): RunPhase {
  switch (state.name) {
    case 'receiving':
    case 'closing':
      return PHASE_BY_SOURCE_STATE[state.source]
    case 'stopping':
    case 'making-products':
      return 'finishing'
    case 'ended':
      return state.result.failure ? 'failed' : 'ended'
  }
}

/** The sentence that consoles show for a state. Null while the diagnosis of the signal is shown instead. */
export function diagnosisOf(state: RunState): Diagnosis | null {
  switch (state.name) {
    case 'receiving':
    case 'closing':
      return null
    case 'stopping':
      return { level: 'waiting', text: 'Stopping: what has been received is being decoded.' }
    case 'making-products':
      return { level: 'waiting', text: 'Reception has ended; the products are being made.' }
    case 'ended':
      return finalDiagnosis(state.result.report, state.result.failure)
  }
}

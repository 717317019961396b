// The states of the armed pass whose turn it is, and every transition between them. No I/O: armed-pass-runner.ts
// acts on the states and reports the events. docs/pass-states.md has the diagram.
import { isSamePass, type Pass } from '../../shared/orbit'
import type { Run } from './pass/run'

/** A pass is started this long before AOS, to give the radio time to open. */
export const START_LEAD_MS = 1000
export const RETRY_INTERVAL_MS = 2000
/** Each run leaves a pass folder, so a fault that keeps coming back is not retried for ever. */
export const MAX_RUNS_PER_PASS = 3
/** A pass gives up its turn when its AOS lies this far ahead again, which no ordinary new orbit data causes. */
const POSTPONED_MS = 60_000

interface ArmedPass {
  /** As it was predicted when its turn came. */
  pass: Pass
  /** How many runs have been started for the pass. */
  runs: number
  /** Why the latest failed start failed. Null if none has. */
  startError: string | null
}

export type ArmedPassState =
  /** No armed pass is due. */
  | { name: 'idle' }
  /** The radio is being opened. */
  | ({ name: 'starting' } & ArmedPass)
  /** The run could not be started, and will be tried again. */
  | ({ name: 'retrying'; retryAtMs: number } & ArmedPass)
  | ({ name: 'receiving'; run: Run } & ArmedPass)
  /** The pass had at least one run and is being disarmed. `run` is one that may still need stopping. */
  | { name: 'done'; pass: Pass; run: Run | null }
  /** The pass never had a run, and is being disarmed. */
  | { name: 'missed'; pass: Pass; startError: string | null }

export type ArmedPassEvent =
  /** `armed` holds the latest predictions of all armed passes, soonest first. */
  | { type: 'tick'; nowMs: number; armed: Pass[] }
  | { type: 'started'; run: Run }
  | { type: 'start-failed'; nowMs: number; error: string }
  /** Without a fault, the operator stopped the run or its stream came to an end. */
  | { type: 'reception-ended'; fault: boolean }
  | { type: 'disarmed' }

export const IDLE: ArmedPassState = { name: 'idle' }

const isDue = ({ aosMs }: Pass, nowMs: number): boolean => aosMs - START_LEAD_MS <= nowMs

/** An event that does not apply to the state leaves the state as it is. */
export function nextArmedPassState(state: ArmedPassState, event: ArmedPassEvent): ArmedPassState {
  if (event.type === 'tick') return afterTick(state, event.nowMs, event.armed)
  switch (state.name) {
    case 'starting': {
      const { pass, runs, startError } = state
      if (event.type === 'started') return { name: 'receiving', pass, runs: runs + 1, startError, run: event.run }
      if (event.type !== 'start-failed') return state
      return { name: 'retrying', pass, runs, startError: event.error, retryAtMs: event.nowMs + RETRY_INTERVAL_MS }
    }
    case 'receiving': {
      const { pass, runs, startError, run } = state
      if (event.type !== 'reception-ended') return state
      if (event.fault && runs < MAX_RUNS_PER_PASS) return { name: 'starting', pass, runs, startError }
      return { name: 'done', pass, run }
    }
    case 'done':
    case 'missed':
      return event.type === 'disarmed' ? IDLE : state
    case 'idle':
    case 'retrying':
      return state
  }
}

/** The transitions that the clock and the list of armed passes cause. */
function afterTick(state: ArmedPassState, nowMs: number, armed: Pass[]): ArmedPassState {
  if (state.name === 'idle') {
    const pass = armed.find((candidate) => isDue(candidate, nowMs))
    return pass ? afterTick({ name: 'starting', pass, runs: 0, startError: null }, nowMs, armed) : state
  }
  // New orbit data may have moved AOS and LOS since the pass's turn came.
  const predicted = armed.find((candidate) => isSamePass(candidate, state.pass))
  // The operator has disarmed the pass. Its run, if any, goes on like one started by hand.
  if (!predicted) return IDLE
  if (state.name === 'done' || state.name === 'missed') return state

  // The clock was set back. The pass stays armed, and its run, if any, goes on like one started by hand.
  if (nowMs < predicted.aosMs - POSTPONED_MS) return IDLE

  const { pass, runs, startError } = state
  if (nowMs >= predicted.losMs) {
    if (runs === 0) return { name: 'missed', pass, startError }
    return { name: 'done', pass, run: state.name === 'receiving' ? state.run : null }
  }
  if (state.name !== 'retrying') return state
  // A pass that the radio cannot take must not block a later pass that overlaps it.
  const laterPassIsDue = armed.some((other) => other.aosMs > predicted.aosMs && isDue(other, nowMs))
  if (laterPassIsDue) return runs === 0 ? { name: 'missed', pass, startError } : { name: 'done', pass, run: null }
  // A wait that has grown longer than the interval means that the clock was set back.
  const waitMs = state.retryAtMs - nowMs
  return waitMs <= 0 || waitMs > RETRY_INTERVAL_MS ? { name: 'starting', pass, runs, startError } : state
}

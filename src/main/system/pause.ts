// A sleep that an AbortSignal can cut short, for polling loops.
import { setTimeout as sleep } from 'node:timers/promises'

/** Resolves to true after `ms`, or to false as soon as the signal is aborted. */
export function pause(ms: number, stopped: AbortSignal): Promise<boolean> {
  return sleep(ms, true, { signal: stopped }).catch(() => false)
}

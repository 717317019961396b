import { setTimeout as sleep } from 'node:timers/promises'

/** Waits this long, or until the signal is aborted. Tells whether to go on. */
export function pause(ms: number, stopped: AbortSignal): Promise<boolean> {
  return sleep(ms, true, { signal: stopped }).catch(() => false)
}

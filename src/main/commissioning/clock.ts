// The time that a measurement goes by: the computer's, or a rehearsal's, which starts elsewhere and may run faster.

export interface Clock {
  now(): number
  pause(ms: number): Promise<void>
}

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms))

export const REAL_CLOCK: Clock = { now: () => Date.now(), pause: sleep }

export function simulatedClock(startMs: number, speed: number): Clock {
  const realStartMs = performance.now()
  return { now: () => startMs + speed * (performance.now() - realStartMs), pause: (ms) => sleep(ms / speed) }
}

// Keeps the main thread's memory flat over a pass, and from pass to pass.

/** The last major version of V8 that is known to have the flag. An unknown flag would print an error. */
const LAST_KNOWN_V8 = 13

/**
 * Telemetry makes a steady stream of garbage, for which V8 would double the young generation every minute or so, up to
 * 48 MB. Workers are given a limit when they start; the main thread can only be told to stop growing.
 */
export function holdYoungGeneration(): void {
  if (Number.parseInt(process.versions.v8) > LAST_KNOWN_V8) return
  process.getBuiltinModule('node:v8').setFlagsFromString('--semi-space-growth-factor=1')
}

/**
 * A run's sample ring, of up to 128 MB, is freed only by a full collection in this thread. V8 does not count shared
 * memory, and so may see no reason for one over many runs.
 */
export function collectGarbage(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc')
  process.getBuiltinModule('node:vm').runInNewContext('globalThis.gc?.()')
}

// Tunes when V8 hands a function to its optimizing compiler.

/** The flag that sets how hot a function must be, by V8's major version, at some fifty times its default. */
const THRESHOLD_FLAGS: Partial<Record<number, string>> = {
  11: '--interrupt-budget=4000000',
  12: '--invocation-count-for-turbofan=150000',
  13: '--invocation-count-for-turbofan=150000',
}

/**
 * From samples to frames, all heavy loops are native. Optimizing the JavaScript around them costs 0.2 CPU seconds, which
 * only minutes of signal earn back. This holds for the whole process. Call it once the workers have started: after a
 * change of flags Node cannot use the compiled code that it ships.
 */
export function optimizeOnlyHottestCode(): void {
  const flag = THRESHOLD_FLAGS[Number.parseInt(process.versions.v8)]
  if (flag) process.getBuiltinModule('node:v8').setFlagsFromString(flag)
}

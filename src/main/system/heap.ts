// Keeps the process's memory from growing with garbage over a pass, and from pass to pass.
import { isMainThread, type Worker } from 'node:worker_threads'
import { releaseFreeMemory } from '../../native/memory'

/** The last major version of V8 that is known to have the flag. An unknown flag would print an error. */
const LAST_KNOWN_V8 = 13
/** A full collection stops its thread for some milliseconds, so it must stay rare. */
const LOOK_EVERY_MS = 10_000
const MOST_GROWTH_BYTES = 1e6

const v8 = (): typeof import('node:v8') => process.getBuiltinModule('node:v8')

/**
 * Telemetry makes a steady stream of garbage, for which V8 would double the young generation every few minutes, up to
 * 48 MB. Workers are given a limit when they start; the main thread can only be told to stop growing. That holds for all
 * threads, until the function that this returns is called.
 */
export function holdYoungGeneration(): () => void {
  if (Number.parseInt(process.versions.v8) > LAST_KNOWN_V8) return () => {}
  let growthFactor = 1
  const apply = (): void => v8().setFlagsFromString(`--semi-space-growth-factor=${growthFactor}`)
  // V8 puts the factor back to 2 whenever it sets up another thread's heap.
  const onWorker = (worker: Worker): void => void worker.once('online', apply)
  process.on('worker', onWorker)
  apply()
  return () => {
    process.off('worker', onWorker)
    growthFactor = 2
    apply()
  }
}

let collect: (() => void) | undefined

/** A full collection in this thread. */
export function collectGarbage(): void {
  if (!collect) {
    v8().setFlagsFromString('--expose-gc')
    collect = process.getBuiltinModule('node:vm').runInNewContext('globalThis.gc') as typeof collect
  }
  collect?.()
}

const oldGenerationBytes = (): number =>
  v8()
    .getHeapSpaceStatistics()
    .reduce((sum, space) => sum + (space.space_name.startsWith('new_') ? 0 : space.space_used_size), 0)

let lookedAtMs: number | null = null
let collectedToBytes = 0

/**
 * For a thread's regular work to call as often as it likes. Garbage reaches the old generation at under a megabyte a
 * minute, and V8 lets 8 MB or more gather in each thread before it collects, which takes most of a pass.
 * This collects at one megabyte. It sets no limit, so a heap that needs to grow still can.
 */
export function keepHeapSteady(nowMs = performance.now()): void {
  lookedAtMs ??= nowMs
  if (nowMs - lookedAtMs < LOOK_EVERY_MS) return
  lookedAtMs = nowMs
  // One call serves the whole process.
  if (isMainThread) releaseFreeMemory()
  if (oldGenerationBytes() < collectedToBytes + MOST_GROWTH_BYTES) return
  collectGarbage()
  collectedToBytes = oldGenerationBytes()
}

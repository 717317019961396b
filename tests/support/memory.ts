import { collectGarbage } from '../../src/main/system/heap'

/** What this thread's objects and buffers take, without garbage. */
export function retainedBytes() {
  // Buffers that one collection finds dead are counted out by the next.
  collectGarbage()
  collectGarbage()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

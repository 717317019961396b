import { once } from 'node:events'
import { Session } from 'node:inspector/promises'
import { setImmediate } from 'node:timers/promises'
import { getHeapSpaceStatistics } from 'node:v8'
import { Worker } from 'node:worker_threads'
import { expect, it, onTestFinished } from 'vitest'
import { collectGarbage, holdYoungGeneration, keepHeapSteady } from '../../src/main/system/heap'

/** Objects that have grown old, and are then dropped. */
async function oldGarbage(count) {
  const objects = Array.from({ length: count }, (_, index) => ({ index }))
  collectGarbage()
  const watched = new WeakRef(objects)
  // A weak reference holds its target until the end of the turn.
  await setImmediate()
  return watched
}

it('collects the garbage of the old generation, but not more often than every ten seconds', async () => {
  keepHeapSteady(0)
  keepHeapSteady(10_000)
  const garbage = await oldGarbage(100_000)
  keepHeapSteady(19_000)
  expect(garbage.deref()).toBeDefined()
  await setImmediate()
  keepHeapSteady(20_000)
  expect(garbage.deref()).toBeUndefined()
})

it('holds the young generation at its size, also once a worker has started', async () => {
  const youngBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_size
  const survivors = () => Array.from({ length: 1e6 }, (_, index) => ({ index }))
  const release = holdYoungGeneration()
  onTestFinished(release)
  await once(new Worker('', { eval: true }), 'exit')
  // The inspector's collection shrinks the young generation, which the test runner may have grown to its limit.
  const inspector = new Session()
  inspector.connect()
  await inspector.post('HeapProfiler.collectGarbage')
  inspector.disconnect()
  survivors()
  expect(youngBytes()).toBeLessThan(5e6)
  release()
  survivors()
  expect(youngBytes()).toBeGreaterThan(8e6)
})

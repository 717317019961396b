// The radiometer's thread: takes blocks of samples from the ring, and posts the noise power of each.
import { parentPort, workerData } from 'node:worker_threads'
import { BYTES_PER_SAMPLE, type SampleFormat } from '../../shared/formats'
import { RingReader, type Ring } from '../system/ring'
import { NoiseMeter } from './noise-meter'
import type { NoiseReading } from './radiometer'

const { ring, format, sampleRateHz }: { ring: Ring; format: SampleFormat; sampleRateHz: number } = workerData
const reader = new RingReader(ring)
const meter = new NoiseMeter(format, sampleRateHz)

for (let block = reader.take(); block; block = reader.take()) {
  // A block that has waited would be given the wrong time, and so the wrong place in the sky.
  const isStale = reader.backlog * ring.slots > 2
  const timeMs = Date.now() - (1000 * block.bytes.length) / BYTES_PER_SAMPLE[format] / sampleRateHz
  const level = isStale ? null : meter.measure(block.bytes)
  reader.release(block)
  if (level) parentPort?.postMessage({ ...level, timeMs } satisfies NoiseReading)
}

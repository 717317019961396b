// Measures the level (dBFS) and clipping of a radio's samples, for setting its gain.
import { setTimeout as sleep } from 'node:timers/promises'
import type { InputFormat } from '../../shared/formats'
import type { SampleSink } from './sample-sink'

export interface Level {
  /** RMS of one component against full scale, without DC. */
  dbfs: number
  clippedFraction: number
}

const FLOOR_DBFS = -60
const PROBE_BYTES = 65_536
const TIMEOUT_MS = 3000

function valuesOf(bytes: Uint8Array, format: InputFormat): Float32Array {
  if (format === 'cf32') return new Float32Array(bytes.buffer)
  if (format === 'cs16') return Float32Array.from(new Int16Array(bytes.buffer), (value) => value / 32768)
  return Float32Array.from(new Int8Array(bytes.buffer), (value) => value / 128)
}

function levelOf(values: Float32Array): Level {
  const sums = [0, 0]
  let power = 0
  let clipped = 0
  values.forEach((value, index) => {
    sums[index & 1] += value
    power += value * value
    if (Math.abs(value) >= 0.99) clipped++
  })
  const variance = (power - (2 * (sums[0] ** 2 + sums[1] ** 2)) / values.length) / values.length
  return {
    dbfs: Math.max(10 * Math.log10(variance) || FLOOR_DBFS, FLOOR_DBFS),
    clippedFraction: clipped / values.length,
  }
}

/** The level of the next samples to pass the sink, which must be in a radio's format: cs8, cs16 or cf32. */
export async function measureLevel(sink: SampleSink, stopped: AbortSignal): Promise<Level> {
  const taken = new Uint8Array(PROBE_BYTES)
  let filled = 0
  sink.probe = (bytes) => {
    const part = bytes.subarray(0, taken.length - filled)
    taken.set(part, filled)
    filled += part.length
  }
  for (let waitedMs = 0; filled < taken.length && waitedMs < TIMEOUT_MS && !stopped.aborted; waitedMs += 10)
    await sleep(10)
  sink.probe = null
  if (filled < taken.length) throw new Error('The gain is set from the signal, and the radio delivers no samples.')
  return levelOf(valuesOf(taken, sink.stream.format))
}

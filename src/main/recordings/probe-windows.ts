// Reads short windows of samples from all over a recording, for detecting its format and rate. The start alone would
// not do: a pass begins and ends in noise.
import { BYTES_PER_SAMPLE } from '../../shared/formats'
import { DamagedStream, type SampleSegment } from './container'
import { formatOf, storedSampleBytes, type Encoding } from './encodings'
import { readChunks, storedBytesOf } from './reader'

/** Positions as shares of the recording. Each is about as far as can be from those before it. */
const PLACES = [0.5, 1, 0.25, 0.75, 0, 0.875, 0.375, 0.625, 0.125, 0.94, 0.06, 0.56, 0.31, 0.81, 0.19, 0.69, 0.44]
/** A compressed stream can only be read from its start, so the search keeps to this much of it. */
const COMPRESSED_REACH_BYTES = 2 ** 24

export const MAX_PROBE_WINDOWS = PLACES.length

function readWindow(segments: SampleSegment[], encoding: Encoding, from: number, samples: number): Buffer {
  const window = Buffer.allocUnsafeSlow(samples * BYTES_PER_SAMPLE[formatOf(encoding)])
  let filled = 0
  try {
    for (const { bytes } of readChunks(segments, encoding, from, samples * storedSampleBytes(encoding))) {
      filled += bytes.copy(window, filled)
      if (filled === window.length) break
    }
  } catch (error) {
    // The replay tells of the damage when it gets there.
    if (!(error instanceof DamagedStream)) throw error
  }
  return window.subarray(0, filled)
}

/** Up to `count` windows, the likeliest first. Each starts its own ArrayBuffer, so any typed array can view it. */
export function* probeWindowsOf(
  segments: SampleSegment[],
  encoding: Encoding,
  samples: number,
  count: number,
): Generator<Buffer> {
  const totalBytes = storedBytesOf(segments)
  const windowBytes = samples * storedSampleBytes(encoding)
  const compressed = segments.some(({ expand }) => expand)
  const lastStart = Math.max(Math.min(totalBytes - windowBytes, compressed ? COMPRESSED_REACH_BYTES : Infinity), 0)
  const distinct = Math.ceil(lastStart / windowBytes) + 1
  for (const place of PLACES.slice(0, Math.min(count, distinct))) {
    yield readWindow(segments, encoding, (place * lastStart) / totalBytes, samples)
  }
}

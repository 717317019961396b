// Works out whether a file without a header holds samples, soft symbols, CADUs or packets. A stated format stands
// unless the content clearly says otherwise.
import { isSampleFormat, type InputFormat, type SampleFormat } from '../../shared/formats'
import type { SampleSegment } from './container'
import { plain } from './encodings'
import { holdsCadus, holdsPackets } from './framing'
import { plausibleFormats } from './sample-format'
import { measureRate } from './sample-rate'
import { isConstellation, isOversampled, normalize, valuesOf } from './sample-values'
import { MAX_PROBE_WINDOWS, probeWindowsOf } from './probe-windows'

/** Windows of the widest format begin on a whole sample of every format. */
const ALIGNED = plain('cs32')
const WINDOW_SAMPLES = 2048
const FEWEST_LEVELS = 32

/** Null if the bytes do not tell and nothing was stated. */
export function identifySamples(segments: SampleSegment[], stated: SampleFormat | null): SampleFormat | null {
  const votes = new Map<SampleFormat, number>()
  for (const window of probeWindowsOf(segments, ALIGNED, WINDOW_SAMPLES, MAX_PROBE_WINDOWS)) {
    const formats = plausibleFormats(window)
    if (stated && formats.length === 1 && formats[0] === stated) return stated
    for (const format of formats) votes.set(format, (votes.get(format) ?? 0) + (format === formats[0] ? 1.01 : 1))
  }
  const [[winner, most] = [null, 0]] = [...votes].sort((a, b) => b[1] - a[1])
  return stated && (votes.get(stated) ?? 0) >= most / 2 ? stated : winner
}

function holdsSoftSymbols(windows: Buffer[]): boolean {
  const points: Float32Array[] = []
  for (const window of windows) {
    const values = normalize(valuesOf(window, 'cs8'))
    if (isOversampled(values)) return false
    // A few levels make a square grid, which would pass for a constellation.
    if (new Set(window.subarray(0, 1024)).size >= FEWEST_LEVELS) points.push(values)
  }
  return isConstellation(points)
}

/** Null if the content does not tell and nothing was stated. */
export function identify(segments: SampleSegment[], stated: InputFormat | null): InputFormat | null {
  const statedSamples = stated && isSampleFormat(stated) ? stated : null
  const windows = [...probeWindowsOf(segments, ALIGNED, WINDOW_SAMPLES, statedSamples ? 3 : MAX_PROBE_WINDOWS)]
  if (holdsPackets(segments[0].extents)) return 'packets'
  if (windows.some(holdsCadus)) return 'cadu'
  const samples = identifySamples(segments, stated === 'soft' ? 'cs8' : statedSamples)
  if (samples === 'cs8' && holdsSoftSymbols(windows)) return 'soft'
  if (stated === null || statedSamples) return samples
  // Any bytes can be read as samples, so it takes a signal in them to overrule a file of another kind.
  const oversampled = samples && windows.some((window) => isOversampled(normalize(valuesOf(window, samples))))
  return oversampled && measureRate(segments, plain(samples), []) ? samples : stated
}

// Decides how to read samples that have no header, where that is not simply as one of the five plain formats: another
// type or byte order, or a start in the middle of a sample.
import type { SampleFormat } from '../../../shared/formats'
import { readAt, slice } from '../../system/extents'
import type { Container, SampleSegment } from '../container'
import { formatOf, needsConverting, storedSampleBytes, type Encoding } from '../encodings'
import { looksMispaired } from '../pairing'
import { MAX_PROBE_WINDOWS, probeWindowsOf } from '../probe-windows'
import { FEW_PLACES, type TrialScorer } from '../rate-trial'
import { storedBytesOf } from '../reader'
import { measureRate } from '../sample-rate'
import { valuesOf } from '../sample-values'
import { range, through } from './layers'
import { likeliestLayout, type Layout } from './sample-layout'

/** A multiple of every sample's size. */
const COMMON_BYTES = 48
const LAYOUT_BYTES = 512 * COMMON_BYTES
const LAYOUT_WINDOWS = 3
const PAIRING_SAMPLES = 2 ** 16
const TRIAL_SAMPLES = 2 ** 18

/** In frames and decibels. Where only the file's length speaks for the other pairing, that must win by this much. */
const CLEAR_LEAD = 1.5

interface Trial {
  rateHz: number | undefined
  score: TrialScorer | null
}

const TYPE_LABELS: Partial<Record<Encoding['type'], string>> = {
  cs8: 'signed 8-bit',
  cu8: 'unsigned 8-bit',
  cs12: 'packed 12-bit',
  cs16: '16-bit',
  cs32: '32-bit integer',
  cf32: '32-bit floating-point',
  cf64: '64-bit floating-point',
}

function skipping(segments: SampleSegment[], bytes: number): SampleSegment[] {
  const [first, ...later] = segments
  if (bytes === 0) return segments
  return [
    { ...first, ...(first.expand ? through(first, range(bytes)) : { extents: slice(first.extents, bytes) }) },
    ...later,
  ]
}

/** The layout that most windows agree on. Silent ones say nothing. */
function electLayout(probe: SampleSegment[], totalBytes: number | undefined): Layout | null {
  const found: Layout[] = []
  const [{ extents }] = probe
  const length = storedBytesOf([probe[0]])
  for (let tried = 0; tried < MAX_PROBE_WINDOWS && found.length < LAYOUT_WINDOWS; tried++) {
    // Steps of the golden section spread any number of windows evenly.
    const place = (0.5 + tried * 0.382) % 1
    const start = Math.floor((place * Math.max(length - LAYOUT_BYTES, 0)) / COMMON_BYTES) * COMMON_BYTES
    const layout = likeliestLayout(readAt(extents, start, LAYOUT_BYTES), { totalBytes })
    if (layout) found.push(layout)
  }
  const keyOf = ({ encoding, offset }: Layout): string => `${encoding.type} ${encoding.bigEndian} ${offset}`
  const votes = (layout: Layout): number => found.filter((other) => keyOf(other) === keyOf(layout)).length
  return found.toSorted((a, b) => votes(b) - votes(a)).at(0) ?? null
}

/**
 * Whether the first value is a Q. The statistics of I and Q suggest it, as does a length of an odd number of values.
 * Where a trial decoding is possible, it takes frames to prove it.
 */
function beginsWithQ(
  probe: SampleSegment[],
  encoding: Encoding,
  hasOddLength: boolean,
  { rateHz, score }: Trial,
): boolean {
  const format = formatOf(encoding) as SampleFormat
  const suspect = Array.from(probeWindowsOf(probe, encoding, PAIRING_SAMPLES, MAX_PROBE_WINDOWS), (window) =>
    looksMispaired(valuesOf(window, format)),
  )
  const isSuspect = suspect.includes(true)
  if (!score || !(isSuspect || hasOddLength)) return isSuspect
  const shifted = skipping(probe, storedSampleBytes(encoding) / 2)
  const sampleRateHz = rateHz ?? measureRate(shifted, encoding, [])?.sampleRateHz
  if (!sampleRateHz) return isSuspect
  const others = probeWindowsOf(shifted, encoding, TRIAL_SAMPLES, MAX_PROBE_WINDOWS)
  let place = 0
  let trials = 0
  for (const window of probeWindowsOf(probe, encoding, TRIAL_SAMPLES, MAX_PROBE_WINDOWS)) {
    const other = others.next()
    if (other.done || trials === FEW_PLACES) break
    if (isSuspect && !suspect[place++]) continue
    trials++
    const [asItIs, asShifted] = [window, other.value].map((samples) => score(samples, format, sampleRateHz))
    if (asItIs + asShifted > 0) return asShifted > asItIs + (isSuspect ? 0 : CLEAR_LEAD)
  }
  return false
}

/** A radio's samples are never as evenly spread as compressed or enciphered data. */
function isRandom([{ extents }]: SampleSegment[]): boolean {
  const bytes = readAt(extents, 0, LAYOUT_BYTES)
  const counts = new Uint32Array(256)
  for (const byte of bytes) counts[byte]++
  const mean = bytes.length / 256
  // Pearson's chi-squared, which is 255 ± 23 for random bytes.
  return mean > 16 && counts.reduce((sum, count) => sum + (count - mean) ** 2 / mean, 0) < 400
}

/** Leaves plain samples as they are: among those `identify` knows better, and it also knows soft symbols. */
export function withSampleLayout(container: Container, name: string, trial: Trial): Container {
  const { segments, probe = segments } = container
  const totalBytes = container.probe ? undefined : storedBytesOf(segments)
  const layout = electLayout(probe, totalBytes)
  if (!layout) return { ...container, guess: isRandom(probe) ? 'unlike-samples' : undefined }
  const { encoding } = layout
  const valueBytes = storedSampleBytes(encoding) / 2
  const hasOddLength = totalBytes !== undefined && (totalBytes - layout.offset) % (2 * valueBytes) === valueBytes
  const isMispaired =
    encoding.type !== 'cs12' && beginsWithQ(skipping(probe, layout.offset), encoding, hasOddLength, trial)
  const offset = layout.offset + (isMispaired ? valueBytes : 0)
  if (offset === 0 && !needsConverting(encoding)) return container
  const kind = `${encoding.bigEndian ? 'big-endian ' : ''}${TYPE_LABELS[encoding.type]} samples`
  const cut = offset > 0 ? ` It begins in the middle of a sample, so it is read from byte ${offset} on.` : ''
  return {
    ...container,
    encoding,
    guess: 'layout',
    segments: skipping(segments, offset),
    probe: container.probe && skipping(probe, offset),
    findings: [...(container.findings ?? []), `${name} holds ${kind}, judging by its content.${cut}`],
  }
}

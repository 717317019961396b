// Decides whether a file without a header needs the readers for other programs' formats, and loads them if so. Plain
// 8-bit samples, the usual case, are spared their start-up time.
import { BYTES_PER_SAMPLE, isSampleFormat, type InputFormat } from '../../shared/formats'
import { lengthOf } from '../system/extents'
import type { Container } from './container'
import { plain } from './encodings'
import { looksMispaired } from './pairing'
import { probeWindowsOf } from './probe-windows'
import { FEW_PLACES, type TrialScorer } from './rate-trial'
import { looksLike } from './sample-format'
import { valuesOf } from './sample-values'

const WINDOW_SAMPLES = 2 ** 14
const GLANCE_BYTES = 2048

/** A file of raw samples that holds part of one more was cut, perhaps at its start. */
export function endsInMidSample(
  { encoding, segments: [{ extents, expand }] }: Container,
  stated: InputFormat | undefined,
): boolean {
  return !encoding && !expand && stated !== undefined && lengthOf(extents) % BYTES_PER_SAMPLE[stated] !== 0
}

function isPlainEightBit(container: Container, stated: InputFormat | undefined): boolean {
  if ((stated !== 'cs8' && stated !== 'cu8') || endsInMidSample(container, stated)) return false
  const { segments } = container
  const windows = [...probeWindowsOf(segments, plain(stated), WINDOW_SAMPLES, FEW_PLACES)]
  const fits = windows.some((window) => looksLike(window.subarray(0, GLANCE_BYTES), stated))
  return fits && !windows.some((window) => looksMispaired(valuesOf(window, stated)))
}

export async function lookCloser(
  found: Container & { firstPath: string },
  name: string,
  stated: { format: InputFormat | undefined; sampleRateHz: number | undefined },
  score: TrialScorer | null,
): Promise<Container> {
  const isUnwrapped = found.innerName !== undefined
  if (found.encoding || (!isUnwrapped && isPlainEightBit(found, stated.format))) return found
  const [{ unwrapFile }, { withSampleLayout }] = await Promise.all([
    import('./foreign/unwrap'),
    import('./foreign/raw-samples'),
  ])
  const inner = isUnwrapped ? found : await unwrapFile(found.segments[0], name, found.firstPath)
  const container = isUnwrapped ? found : { ...inner, notes: [...found.notes, ...inner.notes] }
  if (container.encoding || container.framed || (stated.format && !isSampleFormat(stated.format))) return container
  return withSampleLayout(container, name, {
    rateHz: stated.sampleRateHz ?? container.sampleRateHz ?? undefined,
    score,
  })
}

// Decides a recording's format and sample rate. It checks what the caller, the header and the file name state against
// the content, and notes what it assumed.
import { isSampleFormat, NOT_UNDERSTOOD_NOTE, type InputFormat, type StreamFormat } from '../../shared/formats'
import type { LinkId } from '../../shared/links'
import type { SourceNote } from '../../shared/radio'
import { InputError } from '../system/errors'
import type { StatedValue } from './stated-values'
import type { Container } from './container'
import { formatOf, plain, storedSampleBytes, type Encoding } from './encodings'
import { identify, identifySamples } from './identify'
import { FEW_PLACES, proveRate, type TrialDecoder } from './rate-trial'
import { storedBytesOf } from './reader'
import { confirmAtOnce } from './sample-rate'
import { resolveSampleRate } from './resolve-rate'

interface ResolvedStream {
  encoding: Encoding
  stream: StreamFormat
  link: LinkId | null
}

const CONTENTS: Record<InputFormat, string> = {
  cs8: 'signed 8-bit samples',
  cu8: 'unsigned 8-bit samples',
  cs16: '16-bit samples',
  cs32: '32-bit integer samples',
  cf32: 'floating-point samples',
  soft: 'soft symbols',
  cadu: 'frames',
  packets: 'space packets',
}

function contentOf(
  { encoding, segments, framed }: Container,
  stated: InputFormat | null,
  decodesAsSamples: () => boolean,
): Encoding | null {
  if (framed) return plain(framed)
  if (!encoding) {
    const format = identify(segments, stated)
    // At one sample a symbol, with the carrier at zero, samples gather in a constellation just as soft symbols do.
    if (format === 'soft' && stated !== 'soft' && decodesAsSamples()) return plain('cs8')
    return format && plain(format)
  }
  // A header is believed, but for the sign of 8-bit samples, which converters between formats often get wrong.
  if (encoding.type !== 'cs8' && encoding.type !== 'cu8') return encoding
  const found = identifySamples(segments, encoding.type)
  return found === 'cs8' || found === 'cu8' ? plain(found) : encoding
}

function resolveEncoding(
  name: string,
  container: Container,
  claims: StatedValue<InputFormat>[],
  notes: SourceNote[],
  decodesAsSamples: () => boolean,
): Encoding {
  const claim = claims.at(0)
  const encoding = contentOf(container, claim?.value ?? null, decodesAsSamples)
  if (!encoding) {
    throw new InputError(
      `${name} is in a format that is not understood: it is not recognized as samples, soft symbols, frames or packets. ` +
        'If it is one of those, give its format with --format.',
    )
  }
  const format = formatOf(encoding)
  const holds = `${name} holds ${CONTENTS[format]} (${format})`
  if (!claim && !container.guess) notes.push({ level: 'info', text: `${holds}, judging by its content.` })
  else if (claim && claim.value !== format) {
    notes.push({ level: 'warning', text: `${holds}, not ${claim.value} ${claim.source}. Reading it as ${format}.` })
  }
  return encoding
}

/** The fast path for the usual case: format and rate are stated, and a quick look at the signal confirms them. */
export function asStated(
  { encoding, segments }: Container,
  format: InputFormat | undefined,
  sampleRateHz: number | undefined,
  decode: TrialDecoder | null,
): ResolvedStream | null {
  if (!format || !isSampleFormat(format) || !sampleRateHz) return null
  if (encoding && (encoding.type !== format || encoding.bigEndian)) return null
  const link = confirmAtOnce(segments, format, sampleRateHz, decode)
  return link && { encoding: plain(format), stream: { format, sampleRateHz }, link }
}

/** Adds to `notes` what it assumed or overruled. Without `decode` it goes by statistics and spectral lines alone. */
export function resolveStream(
  name: string,
  container: Container,
  formats: StatedValue<InputFormat>[],
  rates: StatedValue<number>[],
  notes: SourceNote[],
  decode: TrialDecoder | null,
): ResolvedStream {
  const decodesAsSamples = (): boolean =>
    decode !== null &&
    rates.length > 0 &&
    proveRate(container.segments, plain('cs8'), [rates[0].value], FEW_PLACES, decode) !== null
  const encoding = resolveEncoding(name, container, formats, notes, decodesAsSamples)
  if (storedBytesOf(container.segments) < storedSampleBytes(encoding)) {
    throw new InputError(
      `${name} is empty: it ends before its first sample does. Check the recorder's disk and folder.`,
    )
  }
  const format = formatOf(encoding)
  if (!isSampleFormat(format)) return { encoding, stream: { format, sampleRateHz: null }, link: null }
  // Most bytes can be read as samples. If nothing says that these are, only a signal in them does.
  const isGuess = container.guess === 'unlike-samples' || formats.length === 0
  const notesBefore = notes.length
  const { sampleRateHz, link } = resolveSampleRate(name, container.segments, encoding, rates, notes, decode, isGuess)
  // Without a link, a note on the rate still means that a signal showed.
  if (isGuess && !link && notes.length === notesBefore) {
    const text = `No HRD signal shows in ${name} as ${format} samples. ${NOT_UNDERSTOOD_NOTE}`
    if (formats.length === 0 && !container.guess) notes.pop()
    notes.push({ level: 'warning', text })
  }
  return { encoding, stream: { format, sampleRateHz }, link }
}

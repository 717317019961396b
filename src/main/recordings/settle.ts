// Weighs the call, the header and the file name against the content, and says what it assumed.
import { isSampleFormat, type InputFormat, type StreamFormat } from '../../shared/formats'
import { LINKS, type Link, type LinkId } from '../../shared/links'
import type { SourceNote } from '../../shared/radio'
import { InputError } from '../system/errors'
import type { Container, Segment } from './container'
import { formatOf, plain, storedSampleBytes, type Encoding } from './encodings'
import { identify, identifySamples } from './identify'
import { storedBytesOf } from './reader'
import { confirmAtOnce, measureRate } from './sample-rate'

/** A value, and who says so. */
interface Claim<T> {
  value: T
  source: string
}

interface Settled {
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

const msps = (rateHz: number): number => Number((rateHz / 1e6).toFixed(6))

/** The most trusted first. */
export function claimsOf<T>(asked: T | null | undefined, header: T | null, named: T | null): Claim<T>[] {
  const sources = ['as was asked', 'as its header says', 'as its name says']
  return [asked, header, named].flatMap((value, at) => (value == null ? [] : [{ value, source: sources[at] }]))
}

function contentOf({ encoding, segments }: Container, stated: InputFormat | null): Encoding | null {
  if (!encoding) {
    const format = identify(segments, stated)
    return format && plain(format)
  }
  // A header is believed, but for the sign of 8-bit samples, which converters between formats often get wrong.
  if (encoding.type !== 'cs8' && encoding.type !== 'cu8') return encoding
  const found = identifySamples(segments, encoding.type)
  return found === 'cs8' || found === 'cu8' ? plain(found) : encoding
}

function settleEncoding(
  name: string,
  container: Container,
  claims: Claim<InputFormat>[],
  notes: SourceNote[],
): Encoding {
  const claim = claims.at(0)
  const encoding = contentOf(container, claim?.value ?? null)
  if (!encoding) {
    throw new InputError(
      `${name} is not recognized as samples, soft symbols, frames or packets. Give its format with --format.`,
    )
  }
  const format = formatOf(encoding)
  const holds = `${name} holds ${CONTENTS[format]} (${format})`
  if (!claim) notes.push({ level: 'info', text: `${holds}, judging by its content.` })
  else if (claim.value !== format) {
    notes.push({ level: 'warning', text: `${holds}, not ${claim.value} ${claim.source}. Reading it as ${format}.` })
  }
  return encoding
}

function refuseIfSlow(name: string, rateHz: number, link: Link, wayOut = 'Record again at a higher rate.'): void {
  if (rateHz >= link.minSampleRateHz) return
  throw new InputError(
    `${name} is sampled at ${msps(rateHz)} Msps; the link of ${link.label} needs at least ${msps(link.minSampleRateHz)}. ${wayOut}`,
  )
}

function settleRate(
  name: string,
  segments: Segment[],
  encoding: Encoding,
  claims: Claim<number>[],
  notes: SourceNote[],
): { sampleRateHz: number; link: LinkId | null } {
  const claim = claims.at(0)
  const statedHz = claims.map(({ value }) => value)
  const found = measureRate(segments, encoding, statedHz)
  if (!found) {
    if (!claim) {
      throw new InputError(
        `${name} states no sample rate, and no HRD signal was found to work it out from. Give it with --rate.`,
      )
    }
    refuseIfSlow(name, claim.value, LINKS.jpss1)
    return { sampleRateHz: claim.value, link: null }
  }
  const { sampleRateHz, link, sure } = found
  if (claim && !sure) {
    refuseIfSlow(name, claim.value, LINKS.jpss1)
    const text = `The signal in ${name} suggests ${msps(sampleRateHz)} Msps. If ${msps(claim.value)} gives no frames, state that rate instead.`
    notes.push({ level: 'warning', text })
    return { sampleRateHz: claim.value, link: null }
  }
  const sampled = `${name} is sampled at ${msps(sampleRateHz)} Msps, judging by its signal`
  if (!claim) notes.push({ level: 'info', text: `${sampled}.` })
  else if (claim.value !== sampleRateHz) {
    // Another satellite's signal at a low rate has just the same line, so a rate too low for ours is never overruled.
    const wayOut = `Record again at a higher rate. If that rate is a mistake, its signal suggests ${msps(sampleRateHz)} Msps.`
    refuseIfSlow(name, claim.value, LINKS.jpss1, wayOut)
    const text = `${sampled}, not at ${msps(claim.value)} ${claim.source}. Reading it at ${msps(sampleRateHz)}.`
    notes.push({ level: 'warning', text })
  }
  refuseIfSlow(name, sampleRateHz, link)
  return { sampleRateHz, link: link.id }
}

/** The usual case, which must cost next to nothing. */
function asStated({ encoding, segments }: Container, format?: InputFormat, sampleRateHz?: number): Settled | null {
  if (!format || !isSampleFormat(format) || !sampleRateHz) return null
  if (encoding && (encoding.type !== format || encoding.bigEndian)) return null
  const link = confirmAtOnce(segments, format, sampleRateHz)
  if (!link || sampleRateHz < link.minSampleRateHz) return null
  return { encoding: plain(format), stream: { format, sampleRateHz }, link: link.id }
}

/** Adds to `notes` what it assumed or overruled. */
export function settleStream(
  name: string,
  container: Container,
  formats: Claim<InputFormat>[],
  rates: Claim<number>[],
  notes: SourceNote[],
): Settled {
  const stated = asStated(container, formats.at(0)?.value, rates.at(0)?.value)
  if (stated) return stated
  const encoding = settleEncoding(name, container, formats, notes)
  if (storedBytesOf(container.segments) < storedSampleBytes(encoding)) {
    throw new InputError(
      `${name} is empty: it ends before its first sample does. Check the recorder's disk and folder.`,
    )
  }
  const format = formatOf(encoding)
  const { sampleRateHz, link } = isSampleFormat(format)
    ? settleRate(name, container.segments, encoding, rates, notes)
    : { sampleRateHz: null, link: null }
  return { encoding, stream: { format, sampleRateHz }, link }
}

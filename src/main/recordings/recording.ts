// Opens a recording: weighs the call, the header, the file name and the content, and says what it assumed.
import { basename } from 'node:path'
import { isSampleFormat, type InputFormat, type StreamFormat } from '../../shared/formats'
import { LINKS, type Link, type LinkId } from '../../shared/links'
import type { SourceNote } from '../../shared/radio'
import { InputError } from '../system/errors'
import type { Container, Segment } from './container'
import { openContainer } from './containers'
import { formatOf, plain, storedSampleBytes, type Encoding } from './encodings'
import { identify, identifySamples } from './identify'
import { readName } from './names'
import { samplesOf, storedBytesOf } from './reader'
import { measureRate } from './sample-rate'

export interface RecordingRequest {
  path: string
  format?: InputFormat | null
  sampleRateHz?: number | null
  /** Whether numbered parts beside the file are read with it. They are unless this is false. */
  joinParts?: boolean
}

export interface Recording {
  name: string
  kind: Container['kind']
  segments: Segment[]
  encoding: Encoding
  stream: StreamFormat
  /** As seen in the samples; null if no signal was found in the places tried. */
  link: LinkId | null
  centreHz: number | null
  startMs: number | null
  /** Null for a compressed recording, and for one that does not hold samples. */
  durationSeconds: number | null
  notes: SourceNote[]
}

/** A value, and who says so. */
interface Claim<T> {
  value: T
  source: string
}

const CONTENTS: Record<InputFormat, string> = {
  cs8: 'signed 8-bit samples',
  cu8: 'unsigned 8-bit samples',
  cs16: '16-bit samples',
  cs32: '32-bit integer samples',
  cf32: 'floating-point samples',
  soft: 'soft symbols',
  cadu: 'frames',
  packets: 'packets',
}

const msps = (rateHz: number): number => Number((rateHz / 1e6).toFixed(6))

/** The most trusted first. */
function claimsOf<T>(asked: T | null | undefined, header: T | null, named: T | null): Claim<T>[] {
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
    const text = `The signal in ${name} suggests ${msps(sampleRateHz)} Msps. If ${msps(claim.value)} gives no frames, try --rate ${msps(sampleRateHz)}M.`
    notes.push({ level: 'warning', text })
    return { sampleRateHz: claim.value, link: null }
  }
  const sampled = `${name} is sampled at ${msps(sampleRateHz)} Msps, judging by its signal`
  if (!claim) notes.push({ level: 'info', text: `${sampled}.` })
  else if (claim.value !== sampleRateHz) {
    // Another satellite's signal at a low rate has just the same line, so a rate too low for ours is never overruled.
    const wayOut = `Record again at a higher rate. If that rate is a mistake, its signal suggests --rate ${msps(sampleRateHz)}M.`
    refuseIfSlow(name, claim.value, LINKS.jpss1, wayOut)
    const text = `${sampled}, not at ${msps(claim.value)} ${claim.source}. Reading it at ${msps(sampleRateHz)}.`
    notes.push({ level: 'warning', text })
  }
  refuseIfSlow(name, sampleRateHz, link)
  return { sampleRateHz, link: link.id }
}

/** Throws an InputError that names the cause. Holds no file open. */
export async function inspectRecording(request: RecordingRequest): Promise<Recording> {
  const container = await openContainer(request.path, request.joinParts ?? true)
  const { kind, segments } = container
  const name = basename(container.firstPath)
  const named = readName(name)
  const notes = container.notes.map((text): SourceNote => ({ level: 'warning', text }))
  if (storedBytesOf(segments) === 0) {
    throw new InputError(
      `${name} is empty but for its header. The recorder wrote no samples; check its disk and folder.`,
    )
  }

  const formats = claimsOf(request.format, container.encoding && formatOf(container.encoding), named.format)
  const encoding = settleEncoding(name, container, formats, notes)
  if (storedBytesOf(segments) < storedSampleBytes(encoding)) {
    throw new InputError(
      `${name} is empty: it ends before its first sample does. Check the recorder's disk and folder.`,
    )
  }
  const format = formatOf(encoding)
  const rates = claimsOf(request.sampleRateHz, container.sampleRateHz, named.sampleRateHz)
  const { sampleRateHz, link } = isSampleFormat(format)
    ? settleRate(name, segments, encoding, rates, notes)
    : { sampleRateHz: null, link: null }

  if (container.startMs === null && named.startMs !== null && named.clockMayBeLocal) {
    notes.push({
      level: 'info',
      text: `The time in the name of ${name} is taken as UTC; its recorder may have used local time.`,
    })
  }
  const samples = samplesOf(segments, encoding)
  return {
    name,
    kind,
    segments,
    encoding,
    stream: { format, sampleRateHz },
    link,
    // The 32-bit field of a WAV header cannot hold 7812 MHz, and the name can.
    centreHz: kind === 'wav' ? (named.centreHz ?? container.centreHz) : (container.centreHz ?? named.centreHz),
    startMs: container.startMs ?? named.startMs,
    durationSeconds: samples !== null && sampleRateHz !== null ? samples / sampleRateHz : null,
    notes,
  }
}

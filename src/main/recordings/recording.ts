// Inspects a recording before replay: its container, format, sample rate, link, centre frequency and start time.
import { basename } from 'node:path'
import type { InputFormat, StreamFormat } from '../../shared/formats'
import type { LinkId } from '../../shared/links'
import type { SourceNote } from '../../shared/radio'
import { InputError } from '../system/errors'
import { endsInMidSample, lookCloser } from './closer-look'
import { statedValuesOf, type StatedValue } from './stated-values'
import type { Container, SampleSegment } from './container'
import { openContainer } from './containers'
import { formatOf, type Encoding } from './encodings'
import { parseFileName } from './file-name-metadata'
import type { TrialDecoder, TrialScorer } from './rate-trial'
import { samplesOf, storedBytesOf } from './reader'
import { asStated, resolveStream } from './resolve-stream'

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
  segments: SampleSegment[]
  encoding: Encoding
  stream: StreamFormat
  /** As seen in the samples; null if no signal was found in the places tried. */
  link: LinkId | null
  centreHz: number | null
  startMs: number | null
  /** Null for a compressed or wrapped recording, and for one that does not hold samples. */
  durationSeconds: number | null
  simulated: boolean
  /** Whether the converter mirrored the spectrum; null if the recording does not tell. */
  inverted: boolean | null
  /** What the radio was tuned to, if the recording states that beside the sky's frequency. */
  intermediateHz: number | null
  /** Its frames come without their parity, and so are shorter than a CADU. */
  withoutParity: boolean
  /** The share of the file that is read at all. */
  readShare: number
  notes: SourceNote[]
}

interface Claims {
  formats: StatedValue<InputFormat>[]
  rates: StatedValue<number>[]
}

function claimsOf(request: RecordingRequest, container: Container, name: string): Claims {
  const named = parseFileName(container.innerName ?? name)
  return {
    formats: statedValuesOf(
      request.format,
      container.guess ? null : container.encoding && formatOf(container.encoding),
      named.format,
    ),
    rates: statedValuesOf(
      request.sampleRateHz,
      container.sampleRateHz,
      named.sampleRateHz ?? parseFileName(name).sampleRateHz,
    ),
  }
}

const forProbing = (container: Container): Container => ({
  ...container,
  segments: container.probe ?? container.segments,
})

/**
 * Throws an InputError that names the cause. Holds no file open. `decode` lets it prove a sample rate, and `score`
 * where a sample begins.
 */
export async function inspectRecording(
  request: RecordingRequest,
  decode: TrialDecoder | null = null,
  score: TrialScorer | null = null,
): Promise<Recording> {
  const opened = await openContainer(request.path, request.joinParts ?? true)
  const name = basename(opened.firstPath)
  if (storedBytesOf(forProbing(opened).segments) === 0) {
    throw new InputError(
      `${name} is empty but for its header. The recorder wrote no samples; check its disk and folder.`,
    )
  }
  const first = claimsOf(request, opened, name)
  const stated = { format: first.formats.at(0)?.value, sampleRateHz: first.rates.at(0)?.value }
  const confirmed = endsInMidSample(opened, stated.format)
    ? null
    : asStated(forProbing(opened), stated.format, stated.sampleRateHz, decode)
  const container = confirmed ? opened : await lookCloser(opened, name, stated, score)

  const { kind, segments, findings = [], innerName } = container
  const notes = [
    ...findings.map((text): SourceNote => ({ level: 'info', text })),
    ...container.notes.map((text): SourceNote => ({ level: 'warning', text })),
  ]
  const { formats, rates } = claimsOf(request, container, name)
  const { encoding, stream, link } =
    confirmed ?? resolveStream(name, forProbing(container), formats, rates, notes, decode)

  const named = [innerName ?? name, name]
    .map(parseFileName)
    .reduce((inner, outer) =>
      inner.startMs === null ? { ...outer, centreHz: inner.centreHz ?? outer.centreHz } : inner,
    )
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
    stream,
    link,
    // The 32-bit field of a WAV header cannot hold 7812 MHz, and the name can.
    centreHz: kind === 'wav' ? (named.centreHz ?? container.centreHz) : (container.centreHz ?? named.centreHz),
    startMs: container.startMs ?? named.startMs,
    durationSeconds: samples !== null && stream.sampleRateHz !== null ? samples / stream.sampleRateHz : null,
    simulated: container.simulated ?? false,
    inverted: container.inverted ?? null,
    intermediateHz: container.intermediateHz ?? null,
    withoutParity: container.withoutParity ?? false,
    readShare: container.readShare ?? 1,
    notes,
  }
}

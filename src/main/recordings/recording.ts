// Inspects a recording before replay: its container, format, sample rate, link, centre frequency and start time.
import { basename } from 'node:path'
import type { InputFormat, StreamFormat } from '../../shared/formats'
import type { LinkId } from '../../shared/links'
import type { SourceNote } from '../../shared/radio'
import { InputError } from '../system/errors'
import { statedValuesOf } from './stated-values'
import type { Container, SampleSegment } from './container'
import { openContainer } from './containers'
import { formatOf, type Encoding } from './encodings'
import { parseFileName } from './file-name-metadata'
import type { TrialDecoder } from './rate-trial'
import { samplesOf, storedBytesOf } from './reader'
import { resolveStream } from './resolve-stream'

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
  /** Null for a compressed recording, and for one that does not hold samples. */
  durationSeconds: number | null
  simulated: boolean
  /** Whether the converter mirrored the spectrum; null if the recording does not tell. */
  inverted: boolean | null
  /** What the radio was tuned to, if the recording states that beside the sky's frequency. */
  intermediateHz: number | null
  notes: SourceNote[]
}

/** Throws an InputError that names the cause. Holds no file open. `decode` lets it prove a sample rate. */
export async function inspectRecording(
  request: RecordingRequest,
  decode: TrialDecoder | null = null,
): Promise<Recording> {
  const container = await openContainer(request.path, request.joinParts ?? true)
  const { kind, segments } = container
  const name = basename(container.firstPath)
  const named = parseFileName(name)
  const notes = container.notes.map((text): SourceNote => ({ level: 'warning', text }))
  if (storedBytesOf(segments) === 0) {
    throw new InputError(
      `${name} is empty but for its header. The recorder wrote no samples; check its disk and folder.`,
    )
  }

  const formats = statedValuesOf(request.format, container.encoding && formatOf(container.encoding), named.format)
  const rates = statedValuesOf(request.sampleRateHz, container.sampleRateHz, named.sampleRateHz)
  const { encoding, stream, link } = resolveStream(name, container, formats, rates, notes, decode)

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
    notes,
  }
}

// The JSON half of a SigMF recording (specification 1.2), read as leniently as real recorders require.
import { InputError, messageOf } from '../system/errors'
import { decodeText } from '../system/text'
import { positiveOrNull, type RecorderMetadata, type Metadata } from './container'
import type { Encoding, StoredType } from './encodings'
import { lengthOf, readAt, type ExtentList } from '../system/extents'
import { LIMITS, refuseOver } from './limits'

export interface Capture {
  /** Counts the samples in the file. */
  sampleStart: number
  /** Counts the samples that the radio took, lost ones included. */
  globalIndex: number | null
  headerBytes: number
}

export interface SigmfMetadata extends Metadata, RecorderMetadata {
  encoding: Encoding
  captures: Capture[]
  trailingBytes: number
  /** The name of the samples' file, where it is not the usual one. */
  dataset: string | null
  notes: string[]
}

type Fields = Record<string, unknown>

const TYPES = new Map<string, StoredType>([
  ['i8', 'cs8'],
  ['u8', 'cu8'],
  ['i16', 'cs16'],
  ['u16', 'cu16'],
  ['i32', 'cs32'],
  ['u32', 'cu32'],
  ['f32', 'cf32'],
  ['f64', 'cf64'],
])

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value !== null ? (value as Fields) : {})

const flagOf = (value: unknown): boolean | undefined => (typeof value === 'boolean' ? value : undefined)

function parse(extents: ExtentList, name: string): Fields {
  refuseOver(LIMITS.sigmfMetadataBytes, lengthOf(extents), name, 'bytes of metadata')
  const text = decodeText(readAt(extents, 0, lengthOf(extents)))
  try {
    return fieldsOf(JSON.parse(text.slice(Math.max(text.indexOf('{'), 0), text.lastIndexOf('}') + 1)))
  } catch (error) {
    throw new InputError(
      `${name} is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')}). ` +
        'Mend it, or move it away to have the format and the rate worked out from the samples.',
    )
  }
}

function encodingOf(global: Fields, name: string): Encoding {
  const datatype = global['core:datatype']
  if (typeof datatype !== 'string') throw new InputError(`${name} has no "core:datatype". Add it, such as "ci16_le".`)
  const [, domain, values, order] = /^([cr])([a-z]\d+)(?:_([lb])e)?$/.exec(datatype.trim().toLowerCase()) ?? []
  const type = TYPES.get(values)
  if (!type)
    throw new InputError(`${name} has the unknown datatype "${datatype.slice(0, 40)}". Use one such as "ci16_le".`)
  if (domain === 'r') {
    throw new InputError(`${name} describes real samples (${datatype}), not I/Q. Record the complex baseband.`)
  }
  const channels = countOf(global, 'core:num_channels', name) ?? 1
  if (channels > 1)
    throw new InputError(`${name} interleaves ${channels} channels. Save the one with the signal alone.`)
  return { type, bigEndian: order === 'b' }
}

/** Positions and lengths are never guessed at, for a wrong one would cut the samples in the wrong place. */
function countOf(fields: Fields, key: string, name: string): number | null {
  const value = fields[key] ?? null
  const count = typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : value
  if (count === null || (typeof count === 'number' && Number.isInteger(count) && count >= 0)) return count
  throw new InputError(`${name} has a "${key}" that is not a whole number from 0 up. Mend or remove it.`)
}

function timeOf(value: unknown): number | null {
  const match = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d(?:[.,]\d+)?) ?(Z|[+-]\d\d:?\d\d)?$/i.exec(
    typeof value === 'string' ? value.trim() : '',
  )
  return (
    match && positiveOrNull(Date.parse(`${match[1]}T${match[2].replace(',', '.')}${match[3]?.toUpperCase() ?? 'Z'}`))
  )
}

export function readSigmfMetadata(extents: ExtentList, name: string): SigmfMetadata {
  const root = parse(extents, name)
  const global = fieldsOf(root.global)
  const encoding = encodingOf(global, name)
  if (global['core:metadata_only'] === true) {
    throw new InputError(`${name} is marked as metadata only. Ask its maker for the samples.`)
  }
  const listed = Array.isArray(root.captures) ? root.captures.map(fieldsOf) : []
  refuseOver(LIMITS.sigmfCaptures, listed.length, name, 'captures')
  const offset = countOf(global, 'core:offset', name) ?? 0
  // SDRangel gives each capture a length in place of its start.
  let nextStart = 0
  const captures = listed.map((fields) => {
    const start = countOf(fields, 'core:sample_start', name)
    const sampleStart = start === null ? nextStart : start >= offset ? start - offset : start
    nextStart = sampleStart + (countOf(fields, 'core:length', name) ?? 0)
    const globalIndex = countOf(fields, 'core:global_index', name)
    return { sampleStart, globalIndex, headerBytes: countOf(fields, 'core:header_bytes', name) ?? 0 }
  })
  const dataset = global['core:dataset']
  const datetime = listed[0]?.['core:datetime']
  const startMs = timeOf(datetime)
  const undated = `${name} has a "core:datetime" that is not of the form 2026-03-05T13:04:09Z. It is ignored.`
  return {
    notes: datetime && startMs === null ? [undated] : [],
    encoding,
    captures: captures.sort((a, b) => a.sampleStart - b.sampleStart),
    trailingBytes: countOf(global, 'core:trailing_bytes', name) ?? 0,
    dataset: typeof dataset === 'string' ? dataset : null,
    simulated: flagOf(global['hrd:simulated']),
    inverted: flagOf(global['hrd:inverted']),
    intermediateHz: positiveOrNull(global['hrd:tuned_frequency']),
    sampleRateHz: positiveOrNull(global['core:sample_rate']),
    centreHz: positiveOrNull(listed[0]?.['core:frequency']),
    startMs,
  }
}

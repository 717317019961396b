// Reads SatDump's ZIQ recordings: a short header, then samples that may be one zstd stream.
import { loadExpand } from '../system/compression'
import { TruncatedStream, type Expand } from '../system/compression-stream'
import { InputError } from '../system/errors'
import { NO_METADATA, positiveOrNull, type Container } from './container'
import { plain, type StoredType } from './encodings'
import { readAt, slice, type ExtentList } from '../system/extents'
import { LIMITS, refuseOver } from './limits'

const HEADER_BYTES = 22
const TYPES: Record<number, StoredType | undefined> = { 8: 'cs8', 16: 'cs16', 32: 'cf32' }

/** A recorder that is stopped leaves its last zstd frame unfinished, which is no fault. */
function acceptingCut(expand: Expand): Expand {
  return function* (pieces) {
    try {
      yield* expand(pieces)
    } catch (error) {
      if (!(error instanceof TruncatedStream)) throw error
    }
  }
}

export async function readZiq(extents: ExtentList, name: string): Promise<Container> {
  const header = readAt(extents, 0, HEADER_BYTES)
  if (header.toString('latin1', 0, 4) === 'ZIQ2') {
    throw new InputError(`${name} is in SatDump's experimental ZIQ2 format, which is not read. Save it as ZIQ or cs16.`)
  }
  const type = TYPES[header[5]]
  if (header.length < HEADER_BYTES || !type) {
    throw new InputError(
      `${name} begins as a ZIQ file, but its header is damaged. Copy it again from where it was made.`,
    )
  }
  const noteBytes = Number(header.readBigUInt64LE(14))
  refuseOver(LIMITS.ziqNoteBytes, noteBytes, name, 'bytes of notes in its header')
  const expand = header[4] === 0 ? undefined : acceptingCut(await loadExpand('zstd'))
  return {
    ...NO_METADATA,
    kind: 'ziq',
    encoding: plain(type),
    sampleRateHz: positiveOrNull(Number(header.readBigUInt64LE(6))),
    segments: [{ extents: slice(extents, HEADER_BYTES + noteBytes), lostSamples: 0, expand }],
    notes: [],
  }
}

// Reads I/Q recordings in WAV and its 64-bit form RF64 (EBU Tech 3306), with I and Q as the two channels.
import { InputError } from '../system/errors'
import { NO_AUXI, readAuxi, type Auxi } from './auxi'
import { positiveOrNull, type Container } from './container'
import { plain, type StoredType } from './encodings'
import { lengthOf, readAt, slice, type ExtentList } from '../system/extents'
import { LIMITS, refuseOver } from './limits'

interface Chunk {
  id: string
  /** The offset of the chunk's body. */
  start: number
  bytes: number
}

const FIRST_CHUNK = 12
const SIZE_WRAP = 2 ** 32
const EXTENSIBLE = 0xfffe
/** By format tag and bits. */
const TYPES: Record<string, StoredType | undefined> = {
  '1/8': 'cu8',
  '1/16': 'cs16',
  '1/24': 'cs24',
  '1/32': 'cs32',
  '3/32': 'cf32',
  '3/64': 'cf64',
}

function chunkAt(extents: ExtentList, position: number): Chunk | null {
  const head = readAt(extents, position, 8)
  const id = head.toString('latin1', 0, 4)
  return head.length === 8 && /^\w[\w ]{3}$/.test(id) ? { id, start: position + 8, bytes: head.readUInt32LE(4) } : null
}

function chunkAfter(extents: ExtentList, { start, bytes }: Chunk): Chunk | null {
  // A body of odd length should be padded, but not every recorder does it.
  return chunkAt(extents, start + bytes) ?? chunkAt(extents, start + bytes + (bytes % 2))
}

/** The chunks from this one on, as far as the first `data`. */
function walk(extents: ExtentList, first: Chunk | null, name: string): Chunk[] {
  const chunks: Chunk[] = []
  for (let chunk = first; chunk; chunk = chunk.id === 'data' ? null : chunkAfter(extents, chunk)) {
    refuseOver(LIMITS.wavChunks, chunks.push(chunk), name, 'WAV chunks')
  }
  return chunks
}

/** The chunks after the samples, if the samples really end here; null if more of them follow. */
function trailerOf(extents: ExtentList, data: Chunk, name: string): Chunk[] | null {
  const chunks = walk(extents, chunkAfter(extents, data), name)
  const last = chunks.at(-1) ?? data
  const left = lengthOf(extents) - last.start - last.bytes
  return left === 0 || left === last.bytes % 2 ? chunks : null
}

function bodyOf(extents: ExtentList, chunks: Chunk[], id: string, name: string): Buffer {
  const chunk = chunks.find((candidate) => candidate.id === id)
  if (!chunk) return Buffer.alloc(0)
  refuseOver(LIMITS.wavMetadataBytes, chunk.bytes, name, `bytes in its "${id}" chunk`)
  return readAt(extents, chunk.start, chunk.bytes)
}

function typeOf(format: Buffer, name: string): StoredType {
  const channels = format.readUInt16LE(2)
  if (channels !== 2) {
    throw new InputError(
      `${name} has ${channels} ${channels === 1 ? 'channel' : 'channels'}, where I/Q samples need 2. ` +
        'Record the baseband, not the audio.',
    )
  }
  const tag = format.readUInt16LE(format.readUInt16LE(0) === EXTENSIBLE && format.length >= 26 ? 24 : 0)
  const bits = format.readUInt16LE(14)
  const type = TYPES[`${tag}/${bits}`]
  if (type) return type
  throw new InputError(`${name} holds ${bits}-bit samples of WAV format ${tag}. Record as plain PCM or float.`)
}

/** Where the samples end. The length field is believed only if the rest of the file bears it out. */
function measure(extents: ExtentList, data: Chunk, name: string): { bytes: number; trailer: Chunk[]; notes: string[] } {
  const present = lengthOf(extents) - data.start
  const wraps = Math.max(Math.floor((present - data.bytes) / SIZE_WRAP), 0)
  const bytes = data.bytes + wraps * SIZE_WRAP
  const trailer = trailerOf(extents, { ...data, bytes }, name)
  if (trailer && wraps === 0) return { bytes, trailer, notes: [] }
  const cause = trailer
    ? 'its length field has wrapped at 4 GiB'
    : 'the recorder did not finish it, or it was cut short'
  const note = `${name} holds ${trailer ? bytes : present} bytes of samples where its header says ${data.bytes}: ${cause}.`
  return {
    bytes: trailer ? bytes : present,
    trailer: trailer ?? [],
    notes: [`${note} Reading to the end of the file.`],
  }
}

export async function readWav(extents: ExtentList, name: string): Promise<Container & Auxi> {
  const chunks = walk(extents, chunkAt(extents, FIRST_CHUNK), name)
  const data = chunks.find((chunk) => chunk.id === 'data')
  const sizes = bodyOf(extents, chunks, 'ds64', name)
  if (data?.bytes === SIZE_WRAP - 1 && sizes.length >= 16) data.bytes = Number(sizes.readBigUInt64LE(8))
  const { bytes, trailer, notes } = data ? measure(extents, data, name) : { bytes: 0, trailer: [], notes: [] }
  const format = bodyOf(extents, [...chunks, ...trailer], 'fmt ', name)
  if (!data || format.length < 16) {
    throw new InputError(
      `${name} begins as a WAV file but has no ${data ? 'whole "fmt"' : '"data"'} chunk: its header is damaged or cut ` +
        'short. Copy it again from where it was made.',
    )
  }
  const auxi = bodyOf(extents, [...chunks, ...trailer], 'auxi', name)
  return {
    kind: 'wav',
    encoding: plain(typeOf(format, name)),
    sampleRateHz: positiveOrNull(format.readUInt32LE(4)),
    ...(auxi.length > 0 ? await readAuxi(auxi) : NO_AUXI),
    segments: [{ extents: slice(extents, data.start, bytes), lostSamples: 0 }],
    notes,
  }
}

// Reads the packets of a raw data record (RDR): an HDF5 file with one dataset in the Common RDR structure a granule.
import { Dataset, File, Group, ready } from 'h5wasm/node'
import { InputError, isInputError } from '../../system/errors'
import { lengthOf, type ExtentList } from '../../system/extents'
import { hdf5Path } from '../../system/windows-paths'
import type { Layer } from '../container'
import { LIMITS, refuseOver } from '../limits'

interface Granule {
  path: string
  startIet: bigint
  /** Where the packets lie in the dataset. */
  offset: number
  bytes: number
}

const HEADER_BYTES = 72
const STEP_BYTES = 4 << 20

function bytesOf(dataset: Dataset, start: number, end: number): Buffer {
  const values = dataset.slice([[start, end]])
  if (!ArrayBuffer.isView(values)) throw new RangeError('The dataset holds no bytes.')
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength)
}

function granuleOf(dataset: Dataset, name: string): Granule | null {
  const { shape, size, chunks } = dataset.metadata
  if (shape?.length !== 1 || size !== 1 || shape[0] < HEADER_BYTES) return null
  refuseOver(LIMITS.rdrChunkBytes, chunks?.[0] ?? 0, name, 'bytes in one HDF5 chunk')
  const header = bytesOf(dataset, 0, HEADER_BYTES)
  const offset = header.readUInt32BE(48)
  const bytes = Math.min(header.readUInt32BE(52), shape[0] - offset)
  return bytes > 0 ? { path: dataset.path, startIet: header.readBigUInt64BE(56), offset, bytes } : null
}

/** In order of time. */
function granulesOf(file: File, name: string): Granule[] {
  const granules: Granule[] = []
  const all = file.get('All_Data')
  let datasets = 0
  for (const collection of all instanceof Group ? all.keys() : []) {
    const group = file.get(`All_Data/${collection}`)
    if (!(group instanceof Group)) continue
    const keys = group.keys().filter((key) => key.startsWith('RawApplicationPackets'))
    refuseOver(LIMITS.rdrGranules, (datasets += keys.length), name, 'granules')
    for (const key of keys) {
      const dataset = group.get(key)
      const granule = dataset instanceof Dataset && granuleOf(dataset, name)
      if (granule) granules.push(granule)
    }
  }
  return granules.sort((a, b) => Number(a.startIet - b.startIet))
}

function* packetsOf(file: File, { path, offset, bytes }: Granule): Generator<Buffer, void> {
  const dataset = file.get(path) as Dataset
  for (let at = offset; at < offset + bytes; at += STEP_BYTES)
    yield bytesOf(dataset, at, Math.min(at + STEP_BYTES, offset + bytes))
}

function listGranules(path: string, name: string): Granule[] {
  try {
    const file = new File(hdf5Path(path), 'r')
    try {
      return granulesOf(file, name)
    } finally {
      file.close()
    }
  } catch (cause) {
    if (isInputError(cause)) throw cause
    throw new InputError(
      `${name} is an HDF5 file that is damaged or cut short. Copy it again from where it was made.`,
      { cause },
    )
  }
}

/** `extents` are one whole file. The layer reads it through the HDF5 library, and ignores the pieces that it is given. */
export async function rdrLayer(extents: ExtentList, name: string): Promise<Layer> {
  ;(await ready).activate_throwing_error_handler()
  const [{ path }] = extents
  const granules = listGranules(path, name)
  const totalBytes = granules.reduce((sum, { bytes }) => sum + bytes, 0)
  if (granules.length === 0) {
    throw new InputError(
      `${name} is an HDF5 file without packets, a format that is not understood. Of HDF5 files, only RDRs open.`,
    )
  }
  refuseOver(
    Math.max(LIMITS.freelyExpandedBytes, LIMITS.expansionRatio * lengthOf(extents)),
    totalBytes,
    name,
    'bytes of packets for its size',
  )
  return function* (_, log) {
    const tally = log.tally('RDR')
    const file = new File(hdf5Path(path), 'r')
    let doneBytes = 0
    try {
      for (const granule of granules) {
        const endBytes = doneBytes + granule.bytes
        try {
          for (const piece of packetsOf(file, granule)) {
            log.consumedBytes = (lengthOf(extents) * (doneBytes += piece.length)) / totalBytes
            tally.readBytes += piece.length
            yield piece
          }
        } catch {
          tally.skippedBytes += endBytes - doneBytes
          doneBytes = endBytes
          log.warn(`${name} has a damaged granule. The others are read.`)
        }
      }
    } finally {
      file.close()
    }
  }
}

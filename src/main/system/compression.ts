// Recognizes gzip, bzip2, zstd and zip by their first bytes, and expands them. Each library is loaded only when a file
// needs it.
import { MAX_NESTING, nestedTooDeep, TruncatedStream, DamagedStream, type Expand } from './compression-stream'
import { InputError } from './errors'
import { inMemory, readInto, type ExtentList } from './extents'

export type Compression = 'gzip' | 'bzip2' | 'zstd' | 'zip'

/** In hexadecimal. A zstd file may begin with a skippable frame, as those of pzstd do, and a zip may be empty. */
const MAGIC: [Compression, RegExp][] = [
  ['gzip', /^1f8b08/],
  ['bzip2', /^425a683[1-9](314159265359|177245385090)/],
  ['zstd', /^(28b52ffd|5.2a4d18....0000)/],
  ['zip', /^504b(0304|0506)/],
]

export function compressionOf(head: Uint8Array): Compression | null {
  const hex = Buffer.from(head.subarray(0, 10)).toString('hex')
  return MAGIC.find(([, magic]) => magic.test(hex))?.[0] ?? null
}

/** The name of the file that a compressed one was made from. */
export const expandedName = (name: string): string => name.replace(/(?<=.)\.(gz|gzip|bz2|bzip2|zst|zstd)$/i, '')

/** `deflate` is the bare stream that a zip holds. */
export async function loadExpand(method: Exclude<Compression, 'zip'> | 'deflate'): Promise<Expand> {
  if (method === 'zstd') return (await import('./compression-zstd')).loadZstd()
  if (method === 'bzip2') return (await import('./compression-bzip2')).expandBzip2
  const { expandDeflate, expandGzip } = await import('./compression-gzip')
  return method === 'gzip' ? expandGzip : expandDeflate
}

export interface ExpandedFile {
  /** Without the compressor's extension; for a file in a zip, its path there. */
  name: string
  bytes: Buffer
}

/**
 * The files that small compressed content holds: one for gzip, bzip2 and zstd, any number for a zip, and the content
 * itself if it is not compressed. Throws an InputError if it is damaged, nested too deep, or if all its layers together
 * expand to more than `limitBytes`. It expands piece by piece, and stops at the piece that passes the limit.
 */
export async function expandFiles(name: string, content: Uint8Array, limitBytes: number): Promise<ExpandedFile[]> {
  // All layers share one buffer of the limit's size. The system gives memory only to the part of it that is written.
  let room: Buffer | null = null
  let usedBytes = 0

  function expandWhole(extents: ExtentList, expand: Expand): Buffer {
    room ??= Buffer.allocUnsafeSlow(limitBytes)
    const start = usedBytes
    try {
      for (const piece of expand(readInto(extents, Buffer.allocUnsafe(1 << 16)))) {
        if (usedBytes + piece.length > limitBytes) {
          const limit = `${Math.round(limitBytes / 2 ** 20)} MiB`
          throw new InputError(`${name} expands to over ${limit}, the limit for such a file. Unpack the part you need.`)
        }
        room.set(piece, usedBytes)
        usedBytes += piece.length
      }
    } catch (error) {
      if (!(error instanceof DamagedStream)) throw error
      const fault = error instanceof TruncatedStream ? 'cut short' : 'damaged'
      throw new InputError(`${name} is compressed, and is ${fault}. Copy or download it again.`)
    }
    return room.subarray(start, usedBytes)
  }

  async function filesOf(file: ExpandedFile, depth: number): Promise<ExpandedFile[]> {
    const compression = compressionOf(file.bytes)
    if (!compression) return [file]
    if (depth === MAX_NESTING) throw nestedTooDeep(name)
    const extents = inMemory(file.bytes)
    if (compression !== 'zip') {
      const bytes = expandWhole(extents, await loadExpand(compression))
      return filesOf({ name: expandedName(file.name), bytes }, depth + 1)
    }
    const files: ExpandedFile[] = []
    for (const member of await (await import('./compression-zip')).listZip(extents, name, loadExpand)) {
      const { extents: stored, expand } = await member.open()
      files.push(...(await filesOf({ name: member.path, bytes: expandWhole(stored, expand) }, depth + 1)))
    }
    return files
  }

  return filesOf({ name, bytes: Buffer.from(content.buffer, content.byteOffset, content.length) }, 0)
}

// Reads a list of byte ranges of files (extents) as one sequence of bytes, so that a recording reads the same whether
// it is one file, split into parts or inside a tar archive.
import { accessSync, closeSync, constants, openSync, readSync, statSync } from 'node:fs'
import { codeOf, InputError, messageOf } from './errors'
import { whenFreeSync } from './held-files'

export interface Extent {
  path: string
  offset: number
  bytes: number
  /** Stands in for the file, for bytes that are in memory. */
  content?: Buffer
  /** The file is removed when this thread ends, so no other may be left to read it. */
  temporary?: boolean
}

/** A sequence of bytes: the extents, one after the other. */
export type ExtentList = readonly Extent[]

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist. Check the name and the folder.',
  ENOTDIR: 'does not exist. Check the name and the folder.',
  EACCES: 'cannot be read: permission denied. Give your user read access to it.',
  EPERM: 'cannot be read: permission denied. Give your user read access to it.',
  EBUSY: 'is open in another program. Close it there, or wait until it is written.',
  ELOOP: 'is a link that leads in a circle. Name the file itself.',
  EIO: 'cannot be read: the disk reports an error. Copy what can be saved to another disk.',
}

function onFile<T>(path: string, action: () => T): T {
  try {
    return whenFreeSync(action)
  } catch (error) {
    throw new InputError(`${path} ${CAUSES[codeOf(error) ?? ''] ?? `cannot be read: ${messageOf(error)}`}`)
  }
}

export function wholeFile(path: string): Extent {
  const status = onFile(path, () => statSync(path))
  if (status.isDirectory()) throw new InputError(`${path} is a folder. Name the recording inside it.`)
  if (!status.isFile()) {
    throw new InputError(`${path} is a pipe or a device, not a file. Read a stream with "hrd receive --source".`)
  }
  onFile(path, () => accessSync(path, constants.R_OK))
  return { path, offset: 0, bytes: status.size }
}

export const inMemory = (content: Buffer): ExtentList => [{ path: '', offset: 0, bytes: content.length, content }]

export function lengthOf(extents: ExtentList): number {
  return extents.reduce((sum, extent) => sum + extent.bytes, 0)
}

/** The extents of a range of the bytes. The result is shorter than asked if the bytes end first. */
export function slice(extents: ExtentList, start: number, bytes = Infinity): ExtentList {
  const kept: Extent[] = []
  let position = 0
  for (const extent of extents) {
    const from = Math.max(start - position, 0)
    const to = Math.min(start + bytes - position, extent.bytes)
    if (to > from) kept.push({ ...extent, offset: extent.offset + from, bytes: to - from })
    position += extent.bytes
  }
  return kept
}

const openFile = (path: string): number => onFile(path, () => openSync(path, 'r'))

/** Fills `target` from an open file, or from the content that stands in for it. Returns fewer bytes if that ends first. */
function fill(target: Uint8Array, path: string, source: number | Buffer, position: number): number {
  if (typeof source !== 'number') return source.subarray(position).copy(target)
  let done = 0
  for (let count = 1; count > 0 && done < target.length; done += count)
    count = onFile(path, () => readSync(source, target, done, target.length - done, position + done))
  return done
}

/** Reads the extents through one buffer, and yields it each time it is full. Only the last yield is shorter. */
export function* readInto(extents: ExtentList, buffer: Buffer): Generator<Buffer, void> {
  let filled = 0
  for (const { path, offset, bytes, content } of extents) {
    const source = content ?? openFile(path)
    try {
      for (let done = 0; done < bytes;) {
        const count = fill(buffer.subarray(filled, filled + bytes - done), path, source, offset + done)
        // The file has been cut short since it was opened.
        if (count === 0) break
        done += count
        filled += count
        if (filled < buffer.length) continue
        filled = 0
        yield buffer
      }
    } finally {
      if (typeof source === 'number') closeSync(source)
    }
  }
  if (filled > 0) yield buffer.subarray(0, filled)
}

/** A copy of a range of the bytes. The result is shorter than asked if the bytes end first. */
export function readAt(extents: ExtentList, start: number, bytes: number): Buffer {
  const part = slice(extents, start, bytes)
  const [content] = readInto(part, Buffer.alloc(lengthOf(part)))
  return content ?? Buffer.alloc(0)
}

/** Reads one extent after another into the same memory, and keeps their file open in between. */
export class RangeReader {
  private open: { path: string; file: number } | null = null
  private buffer = new Uint8Array()

  /** The result is shorter than asked if the file ends first, and holds until the next call. */
  read({ path, offset, bytes, content }: Extent): Uint8Array {
    if (this.buffer.length < bytes) this.buffer = new Uint8Array(bytes)
    return this.buffer.subarray(0, fill(this.buffer.subarray(0, bytes), path, content ?? this.fileOf(path), offset))
  }

  close(): void {
    if (this.open) closeSync(this.open.file)
    this.open = null
  }

  private fileOf(path: string): number {
    if (this.open?.path !== path) this.close()
    return (this.open ??= { path, file: openFile(path) }).file
  }
}

// A PNG file written as its rows come, compressed on the thread pool. PNG libraries want the whole picture, or at
// least its height, before they start.
import { type FileHandle, mkdir, open, rm } from 'node:fs/promises'
import { dirname } from 'node:path'
import { crc32 } from 'node:zlib'
import { adler32, rowDifferences } from '../../../native/pictures'
import { putInPlace } from '../../system/held-files'
import { deflatePiece } from './deflate'

export interface PngFormat {
  width: number
  channels: 1 | 3
  bits: 8 | 16
  /** Stored in the file, in UTF-8. */
  description?: string
}

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')
const ZLIB_HEADER = Buffer.of(0x78, 0x01)
const LAST_DEFLATE_BLOCK = Buffer.of(0x03, 0x00)
const PIECE_BYTES = 1 << 20
const PIECES_AT_ONCE = 4

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4)
  bytes.writeUInt32BE(value)
  return bytes
}

function chunk(type: string, data: Buffer): Buffer[] {
  const tag = Buffer.from(type)
  return [word(data.length), tag, data, word(data.length > 0 ? crc32(data, crc32(tag)) : crc32(tag))]
}

/** The file gets its final name only once it is whole. The first failure is kept for `close` to throw. */
export class PngWriter {
  height = 0
  private checksum = 1
  private position = 0
  private file: FileHandle | null = null
  private failure: { error: unknown } | null = null
  private written: Promise<void> = Promise.resolve()
  /** The buffer of rows that have been compressed, for the next rows to use. */
  private spare: Uint8Array | null = null
  private readonly draft: string

  constructor(
    private readonly path: string,
    private readonly format: PngFormat,
  ) {
    this.draft = `${path}.tmp`
    const text = format.description ? chunk('iTXt', Buffer.from(`Description\0\0\0\0\0${format.description}`)) : []
    this.enqueue(async () => {
      await mkdir(dirname(path), { recursive: true })
      this.file = await open(this.draft, 'w')
      await this.write([...this.head(), ...text, ...chunk('IDAT', ZLIB_HEADER)])
    })
  }

  /** Takes whole rows, which the caller may overwrite at once. */
  append(samples: Uint8Array | Uint16Array): void {
    this.height += samples.length / (this.format.width * this.format.channels)
    if (this.failure) return
    const rows = rowDifferences(samples, this.format, 'png', this.spare)
    this.spare = null
    this.checksum = adler32(rows, this.checksum)
    const piece = deflatePiece(rows)
    piece.then(
      () => (this.spare = rows),
      (error: unknown) => (this.failure ??= { error }),
    )
    this.enqueue(async () => this.write(chunk('IDAT', await piece)))
  }

  /** Adds black rows until it is this high. They are made one piece at a time, however many there are. */
  padTo(height: number): void {
    const { width, channels, bits } = this.format
    const rowBytes = 1 + (width * channels * bits) / 8
    let bytes = Math.max(height - this.height, 0) * rowBytes
    if (bytes === 0) return
    this.height = height
    // Zeros leave the low half of the Adler-32 checksum as it is, and each adds that half to the high one.
    const low = this.checksum & 0xffff
    this.checksum = ((((this.checksum >>> 16) + low * bytes) % 65_521) * 0x1_0000 + low) >>> 0
    this.enqueue(async () => {
      for (; bytes > 0; bytes -= PIECE_BYTES)
        await this.write(chunk('IDAT', await deflatePiece(new Uint8Array(Math.min(bytes, PIECE_BYTES)))))
    })
  }

  /** Settles when all that was appended so far is in the file. Never rejects. */
  drain(): Promise<void> {
    return this.written
  }

  async close(): Promise<void> {
    this.enqueue(async () => {
      const end = Buffer.concat([LAST_DEFLATE_BLOCK, word(this.checksum)])
      await this.write([...chunk('IDAT', end), ...chunk('IEND', Buffer.alloc(0))])
      this.position = 0
      await this.write(this.head())
      await this.file?.close()
      await putInPlace(this.draft, this.path)
    })
    await this.written
    this.spare = null
    if (!this.failure) return
    await this.discard()
    throw this.failure.error
  }

  async discard(): Promise<void> {
    this.failure ??= { error: new Error('The picture was given up.') }
    await this.written
    await Promise.allSettled([this.file?.close()])
    await Promise.allSettled([rm(this.draft, { force: true })])
  }

  private head(): Buffer[] {
    const { width, channels, bits } = this.format
    const colourType = channels === 3 ? 2 : 0
    return [
      SIGNATURE,
      ...chunk('IHDR', Buffer.concat([word(width), word(this.height), Buffer.of(bits, colourType, 0, 0, 0)])),
    ]
  }

  private enqueue(step: () => Promise<void>): void {
    this.written = this.written
      .then(() => (this.failure ? undefined : step()))
      .catch((error: unknown) => void (this.failure ??= { error }))
  }

  private async write(parts: Buffer[]): Promise<void> {
    const length = parts.reduce((sum, part) => sum + part.length, 0)
    const result = await this.file?.writev(parts, this.position)
    if (result?.bytesWritten !== length) throw new Error('the disk is full')
    this.position += length
  }
}

export interface PngImage {
  width: number
  channels: 1 | 3
  pixels: Uint8Array | Uint16Array
}

export async function writePng(
  path: string,
  { width, channels, pixels }: PngImage,
  description?: string,
): Promise<void> {
  const writer = new PngWriter(path, { width, channels, bits: pixels instanceof Uint16Array ? 16 : 8, description })
  const step = Math.ceil(PIECE_BYTES / (width * channels)) * width * channels
  const drains: Promise<void>[] = []
  for (let at = 0; at < pixels.length; at += step) {
    writer.append(pixels.subarray(at, at + step))
    if (drains.push(writer.drain()) >= PIECES_AT_ONCE) await drains.shift()
  }
  await writer.close()
}

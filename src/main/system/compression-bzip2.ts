// Expands bzip2 block by block with seek-bzip. Several streams may follow one another, as pbzip2 writes them.
import Bunzip from 'seek-bzip'
import { DamagedStream, TruncatedStream, WrongChecksum } from './compression-stream'

const PIECE_BYTES = 1 << 18

class ByteInput {
  private piece: Uint8Array = new Uint8Array()
  private at = 0

  constructor(private readonly pieces: Iterator<Uint8Array>) {}

  get ended(): boolean {
    while (this.at === this.piece.length) {
      const next = this.pieces.next()
      if (next.done) return true
      this.piece = next.value
      this.at = 0
    }
    return false
  }

  /** Passes over the zeros with which tapes and block copies pad a file. */
  skipPadding(): void {
    while (!this.ended && this.piece[this.at] === 0) this.at++
  }

  readByte(): number {
    if (this.ended) throw new TruncatedStream()
    return this.piece[this.at++]
  }

  read(buffer: Uint8Array, offset: number, length: number): number {
    for (let k = 0; k < length; k++) buffer[offset + k] = this.readByte()
    return length
  }
}

class ByteOutput {
  private readonly full: Uint8Array[] = []
  private piece = new Uint8Array(PIECE_BYTES)
  private filled = 0

  writeByte(byte: number): void {
    this.piece[this.filled++] = byte
    if (this.filled < PIECE_BYTES) return
    this.full.push(this.piece)
    this.piece = new Uint8Array(PIECE_BYTES)
    this.filled = 0
  }

  take(): Uint8Array[] {
    const last = this.piece.slice(0, this.filled)
    this.filled = 0
    return [...this.full.splice(0), last]
  }
}

/** A block is given only once its checksum has passed. It expands to 46 MB at most. */
export function* expandBzip2(pieces: Iterable<Uint8Array>): Generator<Uint8Array, void> {
  const source = pieces[Symbol.iterator]()
  const input = new ByteInput(source)
  const output = new ByteOutput()
  try {
    do {
      const stream = new Bunzip(input, output)
      while (stream._init_block()) {
        stream._read_bunzip()
        yield* output.take()
      }
      if (stream.reader.read(32) >>> 0 !== stream.streamCRC) throw new WrongChecksum()
      input.skipPadding()
    } while (!input.ended)
  } catch (error) {
    throw error instanceof Error && 'errorCode' in error ? new DamagedStream() : error
  } finally {
    source.return?.()
  }
}

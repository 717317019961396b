// Expands gzip and bare deflate streams with Node's zlib, which minizlib drives synchronously.
import { Gunzip, InflateRaw } from 'minizlib'
import { DamagedStream, TruncatedStream, WrongChecksum, type Expand } from './compression-stream'
import { codeOf } from './errors'

/** Deflate expands at most 1,032 times, so this bounds one step's output at 17 MB. */
const STEP_BYTES = 1 << 14
/**
 * A step that fails gives none of its output. So the last bytes of each piece, where the checksum of a stream stands,
 * are a step of their own.
 */
const TRAILER_BYTES = 8

function faultOf(error: Error): DamagedStream {
  if (codeOf(error) === 'Z_BUF_ERROR') return new TruncatedStream()
  return /incorrect (data|length) check/.test(error.message) ? new WrongChecksum() : new DamagedStream()
}

function* inflate(zlib: Gunzip | InflateRaw, pieces: Iterable<Uint8Array>): Generator<Uint8Array, void> {
  const output: Buffer[] = []
  const errors: Error[] = []
  zlib.on('data', (bytes: Buffer) => output.push(bytes))
  zlib.on('error', (error) => errors.push(error as Error))
  function* drain(): Generator<Uint8Array, void> {
    yield* output.splice(0)
    if (errors.length > 0) throw faultOf(errors[0])
  }
  try {
    for (const piece of pieces) {
      const trailerAt = piece.length - TRAILER_BYTES
      for (let at = 0; at < piece.length;) {
        const end = at < trailerAt ? Math.min(at + STEP_BYTES, trailerAt) : piece.length
        zlib.write(Buffer.from(piece.buffer, piece.byteOffset + at, end - at))
        at = end
        yield* drain()
      }
    }
    zlib.end()
    yield* drain()
  } finally {
    zlib.close()
  }
}

export const expandGzip: Expand = (pieces) => inflate(new Gunzip({}), pieces)

export const expandDeflate: Expand = (pieces) => inflate(new InflateRaw({}), pieces)

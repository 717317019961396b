// Deflate compression for PNG and GeoTIFF, set up for noisy sensor images and run on Node's thread pool.
import { promisify } from 'node:util'
import { constants, deflate, deflateRaw, type ZlibOptions } from 'node:zlib'

/**
 * Sensor noise leaves no repeats to search for, so only runs are coded: several times faster, and no larger.
 * With room for all the output, a piece is one job on the thread pool and needs no turn of the event loop.
 */
const options = (bytes: Uint8Array): ZlibOptions => ({
  strategy: constants.Z_RLE,
  level: 1,
  chunkSize: bytes.length + 1024,
})

/** A whole zlib stream. */
export function deflateWhole(bytes: Uint8Array): Promise<Buffer> {
  return promisify(deflate)(bytes, options(bytes))
}

/** Deflate blocks that stand alone and end on a byte, so that pieces can be made at once and joined. */
export function deflatePiece(bytes: Uint8Array): Promise<Buffer> {
  return promisify(deflateRaw)(bytes, { ...options(bytes), finishFlush: constants.Z_SYNC_FLUSH })
}

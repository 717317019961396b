// The three inputs of the products worker: frames.cadu as it grows, a ring of packets, or the PDS files already in the
// pass folder.
import { closeSync, existsSync, fstatSync, openSync, readSync, statfsSync } from 'node:fs'
import { join } from 'node:path'
import { setImmediate, setTimeout } from 'node:timers/promises'
import { FRAMES_FILE } from '../../shared/pass-folder'
import { type Ring, RingReader } from '../system/ring'
import { clearProducts, dropPacketsAside, setPacketsAside } from './earlier-products'
import type { PassProducts } from './pass-products'

const BLOCK_BYTES = 1 << 20
const POLL_MS = 50
/** Free disk space that products leave to frames.cadu: about five minutes of frames. */
const FRAME_RESERVE_BYTES = 500e6

/** One step of input: how much was taken, perhaps nothing, and how much still waits. */
export interface InputProgress {
  bytes: number
  waitingBytes: number
  /** Nothing was taken, to leave the disk's last room to the frames. */
  heldBack?: boolean
}

export async function* fromRing(folder: string, ring: Ring, products: PassProducts): AsyncGenerator<InputProgress> {
  clearProducts(folder)
  const reader = new RingReader(ring)
  for (;;) {
    const closed = reader.closed
    const block = reader.take(POLL_MS)
    if (!block && closed) return
    if (block) {
      products.packets.push(block.bytes)
      reader.release(block)
    }
    yield { bytes: block?.bytes.length ?? 0, waitingBytes: reader.backlog * ring.slots * ring.blockBytes }
    await setImmediate()
  }
}

/** `isWhole` turns true once nothing more will be written to the folder. */
export async function* fromFolder(
  folder: string,
  products: PassProducts,
  isWhole: () => boolean,
  reserveBytes = FRAME_RESERVE_BYTES,
): AsyncGenerator<InputProgress> {
  const path = join(folder, FRAMES_FILE)
  for (;;) {
    const whole = isWhole()
    if (existsSync(path)) break
    if (whole) return yield* fromOwnPackets(folder, products)
    yield { bytes: 0, waitingBytes: 0 }
    await setTimeout(POLL_MS)
  }
  clearProducts(folder)
  for await (const step of follow(path, (bytes) => products.frames.push(bytes), isWhole)) {
    yield step
    // Products can be made later, and frames cannot.
    while (!isWhole() && freeBytesAt(folder) < reserveBytes) {
      yield { bytes: 0, waitingBytes: step.waitingBytes, heldBack: true }
      await setTimeout(POLL_MS)
    }
  }
}

/** A file system that reports no size, as some network ones do, is taken to have room. */
function freeBytesAt(folder: string): number {
  try {
    const { bavail, bsize, blocks } = statfsSync(folder)
    return blocks > 0 ? bavail * bsize : Infinity
  } catch {
    return Infinity
  }
}

/**
 * Reads the folder's own PDS files. They are its only copy of the pass, so they stay until the new ones are on disk.
 */
async function* fromOwnPackets(folder: string, products: PassProducts): AsyncGenerator<InputProgress> {
  const push = (bytes: Uint8Array): void => products.packets.push(bytes)
  for (const path of setPacketsAside(folder)) {
    yield* follow(path, push, () => true)
    products.packets.end()
  }
  await products.drain()
  if (!products.failures.has('pds')) dropPacketsAside(folder)
}

async function* follow(
  path: string,
  push: (bytes: Uint8Array) => void,
  isWhole: () => boolean,
): AsyncGenerator<InputProgress> {
  const file = openSync(path, 'r')
  const buffer = Buffer.allocUnsafe(BLOCK_BYTES)
  try {
    for (let position = 0; ;) {
      const whole = isWhole()
      const bytes = readSync(file, buffer, 0, BLOCK_BYTES, position)
      if (bytes === 0 && whole) return
      position += bytes
      push(buffer.subarray(0, bytes))
      yield { bytes, waitingBytes: Math.max(0, fstatSync(file).size - position) }
      await (bytes < BLOCK_BYTES && !whole ? setTimeout(POLL_MS) : setImmediate())
    }
  } finally {
    closeSync(file)
  }
}

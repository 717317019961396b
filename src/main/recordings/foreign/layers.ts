// A recording from another program is a stack of layers, such as zip, pcap and VITA-49. Each is a generator that takes
// the bytes of the layer around it and gives those inside, so that a file of any size is read in bounded memory.
import { inMemory, readAt, readInto } from '../../system/extents'
import type { Layer, SampleSegment } from '../container'
import { ReadLog } from '../read-log'

/** Bytes as they lie in files, with the layers that have been taken off so far. */
export type Layered = Pick<SampleSegment, 'extents' | 'expand'>

/** How much is looked at to tell what a layer holds. */
export const HEAD_BYTES = 2 ** 20
const PIECE_BYTES = 1 << 18

export function* bytesOnly(pieces: ReturnType<Layer>): Generator<Uint8Array, void> {
  for (const piece of pieces) if (piece instanceof Uint8Array) yield piece
}

export function through({ extents, expand }: Layered, layer: Layer): Layered {
  return { extents, expand: expand ? (pieces, log) => layer(bytesOnly(expand(pieces, log)), log) : layer }
}

export function piecesOf({ extents, expand }: Layered, log = new ReadLog()): Iterable<Uint8Array> {
  function* stored(): Generator<Uint8Array, void> {
    for (const piece of readInto(extents, Buffer.allocUnsafeSlow(PIECE_BYTES))) {
      log.consumedBytes += piece.length
      yield piece
    }
  }
  return expand ? bytesOnly(expand(stored(), log)) : stored()
}

/** Shorter than asked only if that is all there is. */
export function headOf(input: Layered, bytes = HEAD_BYTES, log = new ReadLog()): Buffer {
  if (!input.expand) return readAt(input.extents, 0, bytes)
  const head = Buffer.allocUnsafeSlow(bytes)
  let filled = 0
  for (const piece of piecesOf(input, log)) {
    const count = Math.min(piece.length, bytes - filled)
    head.set(piece.subarray(0, count), filled)
    filled += count
    if (filled === bytes) break
  }
  return head.subarray(0, filled)
}

export const segmentOf = (input: Layered): SampleSegment => ({ ...input, lostSamples: 0 })

export const memorySegment = (bytes: Buffer): SampleSegment => segmentOf({ extents: inMemory(bytes) })

/** Keeps `bytes` bytes from `start` on. */
export function range(start: number, bytes = Infinity): Layer {
  return function* (pieces) {
    let position = 0
    for (const piece of pieces) {
      yield piece.subarray(Math.max(start - position, 0), Math.max(start + bytes - position, 0))
      position += piece.length
      if (position >= start + bytes) return
    }
  }
}

/** Joins small pieces, each of which would cost a step through all that follows. */
export function batched(layer: Layer): Layer {
  return function* (pieces, log) {
    const batch = Buffer.allocUnsafeSlow(PIECE_BYTES)
    let filled = 0
    for (const piece of layer(pieces, log)) {
      if (piece instanceof Uint8Array && filled + piece.length <= PIECE_BYTES) {
        batch.set(piece, filled)
        filled += piece.length
        continue
      }
      yield batch.subarray(0, filled)
      filled = 0
      if (!(piece instanceof Uint8Array) || piece.length > PIECE_BYTES / 2) yield piece
      else batch.set(piece.subarray(0, (filled = piece.length)))
    }
    yield batch.subarray(0, filled)
  }
}

/** Reads pieces of any size as one sequence, with look-ahead. Its views stay valid. */
export class ByteCursor {
  private bytes: Buffer = Buffer.alloc(0)
  private at = 0
  private ended = false

  private constructor(private readonly pieces: Iterator<Uint8Array>) {}

  /** Runs a parser, and closes the files under it however it ends. */
  static *over<Item>(
    pieces: Iterable<Uint8Array>,
    parse: (cursor: ByteCursor) => Iterable<Item>,
  ): Generator<Item, void> {
    const iterator = pieces[Symbol.iterator]()
    try {
      yield* parse(new ByteCursor(iterator))
    } finally {
      iterator.return?.()
    }
  }

  /** All that is at hand: at least `count` bytes, unless the sequence ends first. */
  peek(count: number): Buffer {
    if (this.bytes.length - this.at < count && !this.ended) this.fill(count)
    return this.bytes.subarray(this.at)
  }

  take(count: number): Buffer {
    const taken = this.peek(count).subarray(0, count)
    this.at += taken.length
    return taken
  }

  /** Returns how many there were. */
  skip(count: number): number {
    let skipped = 0
    for (let held; skipped < count && (held = this.peek(1).length) > 0;)
      skipped += this.take(Math.min(held, count - skipped)).length
    return skipped
  }

  private fill(count: number): void {
    const parts = [this.bytes.subarray(this.at)]
    // More than is asked for, so that the copying of what is left stays a small share.
    for (let held = parts[0].length; held < count + PIECE_BYTES / 2;) {
      const next = this.pieces.next()
      this.ended = next.done === true
      if (next.done) break
      parts.push(Buffer.from(next.value))
      held += next.value.length
    }
    this.bytes = Buffer.concat(parts)
    this.at = 0
  }
}

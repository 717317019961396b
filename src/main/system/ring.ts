// A ring buffer of sample blocks in shared memory, which carries a stream between threads. It has one writer and any
// number of readers; each block goes to one reader.
import { copyBytes } from '../../native/memory'
import { BYTES_PER_SAMPLE, type StreamFormat } from '../../shared/formats'
import { RangeReader, type Extent } from './extents'

/** A ring's memory and geometry. It is plain data, so that it can be handed to a worker. */
export interface Ring {
  memory: SharedArrayBuffer
  stream: StreamFormat
  slots: number
  blockBytes: number
  /** Each block repeats this much of the end of the block before it, unless a gap lies between them. */
  overlapBytes: number
}

export interface Block {
  /** Counts from 0 in the order written. */
  sequence: number
  /** Valid until the block is released, or its reader takes another. */
  bytes: Uint8Array
  /** Where `bytes` begins on the stream's time axis, in samples, lost ones included. */
  firstSample: number
  /** Samples before this block that the source lost, in all. */
  lostSamples: number
  /** Samples before this block that found the ring full, in all. */
  overrunSamples: number
}

// 32-bit control words: these four, then one "in use" flag per slot.
const WRITTEN = 0
const TAKEN = 1
const CLOSED = 2
const CHANGES = 3
const IN_USE = 4
const HEADER_FIELDS = 6

const controlBytes = (slots: number): number => Math.ceil(((IN_USE + slots) * 4) / 64) * 64
const dataOffset = (slots: number): number => controlBytes(slots) + slots * 64

export function createRing(stream: StreamFormat, slots: number, blockSamples: number, overlapSamples = 0): Ring {
  const blockBytes = blockSamples * BYTES_PER_SAMPLE[stream.format]
  const overlapBytes = overlapSamples * BYTES_PER_SAMPLE[stream.format]
  return {
    memory: new SharedArrayBuffer(dataOffset(slots) + slots * blockBytes),
    stream,
    slots,
    blockBytes,
    overlapBytes,
  }
}

/** Touches every page of the ring now. Page faults while a radio fills the ring could make it lose samples. */
export function claimMemory({ memory }: Ring): void {
  const PAGE_BYTES = 4096
  const bytes = new Uint8Array(memory)
  for (let at = 0; at < bytes.length; at += PAGE_BYTES) Atomics.or(bytes, at, 0)
}

class RingView {
  protected readonly control: Int32Array

  constructor(protected readonly ring: Ring) {
    this.control = new Int32Array(ring.memory, 0, IN_USE + ring.slots)
  }

  get closed(): boolean {
    return Atomics.load(this.control, CLOSED) === 1
  }

  protected flag(sequence: number): number {
    return IN_USE + (sequence % this.ring.slots)
  }

  protected header(sequence: number): Float64Array {
    const { memory, slots } = this.ring
    return new Float64Array(memory, controlBytes(slots) + (sequence % slots) * 64, HEADER_FIELDS)
  }

  protected slot(sequence: number): Buffer {
    const { memory, slots, blockBytes } = this.ring
    return Buffer.from(memory, dataOffset(slots) + (sequence % slots) * blockBytes, blockBytes)
  }
}

/** Ends the stream from any thread: readers drain what was published, and a waiting writer gives up. */
export function closeRing(ring: Ring): void {
  const control = new Int32Array(ring.memory, 0, IN_USE + ring.slots)
  Atomics.store(control, CLOSED, 1)
  Atomics.add(control, CHANGES, 1)
  for (let word = CHANGES; word < control.length; word++) Atomics.notify(control, word)
}

export class RingWriter extends RingView {
  private sequence = 0
  /** The slot being filled. */
  private open: Buffer | null = null
  private filled = 0
  /** How much of the open block, or of the next, repeats the one before. */
  private repeated = 0
  private previousLength = 0
  private positionBytes = 0
  private lostBytes = 0
  private overrunBytes = 0
  /** Where the stream's first byte lies, if the readers are to fetch the blocks themselves. */
  private origin: Omit<Extent, 'bytes'> | null = null
  private readonly sampleBytes = BYTES_PER_SAMPLE[this.ring.stream.format]

  /** A radio cannot wait, so its writer drops what finds the ring full; a file's writer blocks its thread instead. */
  constructor(
    ring: Ring,
    public whenFull: 'drop' | 'wait',
  ) {
    super(ring)
  }

  /** Takes any number of bytes, also parts of a sample. Returns false if some were dropped. */
  write(bytes: Uint8Array): boolean {
    for (let at = 0; at < bytes.length;) {
      const slot = this.open ?? this.openSlot()
      if (!slot) {
        this.overrun(bytes.length - at)
        return false
      }
      // After an overrun the stream may stand in mid-sample.
      if (this.filled === 0 && this.positionBytes % this.sampleBytes !== 0) {
        this.overrun(1)
        at++
        continue
      }
      const count = Math.min(bytes.length - at, slot.length - this.filled)
      copyBytes(bytes.subarray(at, at + count), slot.subarray(this.filled))
      at += count
      this.advance(count)
    }
    return true
  }

  /**
   * In place of `write`, for a stream that lies whole in one file. A block then holds only the file's path until it is
   * taken, so the reading is shared among the readers and the bytes are in the right core's cache.
   */
  refer({ path, offset, bytes }: Extent): void {
    this.origin = { path, offset: offset - this.positionBytes }
    for (let left = bytes; left > 0 && (this.open ?? this.openSlot());) {
      const count = Math.min(left, this.ring.blockBytes - this.filled)
      left -= count
      this.advance(count)
    }
  }

  /** Records that the source lost this many samples at this point, and advances the time axis by them. */
  lose(samples: number): void {
    this.seek(Math.floor(this.positionBytes / this.sampleBytes) + Math.round(samples))
    this.lostBytes += Math.round(samples) * this.sampleBytes
  }

  /** The next byte written begins this sample of the stream. */
  seek(sample: number): void {
    this.flush()
    this.filled = this.repeated = 0
    this.positionBytes = sample * this.sampleBytes
  }

  /** Publishes the partly filled block, for a source that pauses, trickles or falls silent. */
  flush(): void {
    if (this.open && this.filled > this.repeated) this.publish()
  }

  close(): void {
    this.flush()
    // A last, empty block carries the losses that no samples followed.
    this.filled = this.repeated = 0
    if (this.open ?? this.openSlot()) this.publish()
    closeRing(this.ring)
  }

  private advance(bytes: number): void {
    this.filled += bytes
    this.positionBytes += bytes
    if (this.filled === this.ring.blockBytes) this.publish()
  }

  private overrun(bytes: number): void {
    // An incomplete sample at the end of the previous block is lost too.
    this.overrunBytes += bytes + (this.repeated > 0 ? this.previousLength % this.sampleBytes : 0)
    this.positionBytes += bytes
    this.repeated = 0
  }

  private openSlot(): Buffer | null {
    const flag = this.flag(this.sequence)
    while (!this.closed && Atomics.load(this.control, flag) === 1) {
      if (this.whenFull === 'drop') return null
      // Sleeping until half of the ring is free spares a wake-up for each block.
      const later = this.flag(this.sequence + (this.ring.slots >> 1))
      Atomics.wait(this.control, Atomics.load(this.control, later) === 1 ? later : flag, 1, 100)
    }
    if (this.closed) return null
    this.open = this.slot(this.sequence)
    const previous = this.slot(this.sequence + this.ring.slots - 1)
    if (!this.origin) copyBytes(previous.subarray(this.previousLength - this.repeated, this.previousLength), this.open)
    this.filled = this.repeated
    return this.open
  }

  private publish(): void {
    const partial = this.filled % this.sampleBytes
    const fields = [this.filled - partial, this.positionBytes - this.filled, this.lostBytes, this.overrunBytes]
    const pathBytes = this.origin ? this.slot(this.sequence).write(this.origin.path) : 0
    const samples = fields.map((bytes) => Math.floor(bytes / this.sampleBytes))
    this.header(this.sequence).set([...samples, pathBytes, (this.origin?.offset ?? 0) + fields[1]])
    Atomics.store(this.control, this.flag(this.sequence), 1)
    Atomics.store(this.control, WRITTEN, ++this.sequence)
    Atomics.add(this.control, CHANGES, 1)
    Atomics.notify(this.control, CHANGES)
    this.previousLength = this.filled
    this.repeated = Math.min(this.filled, this.ring.overlapBytes + partial)
    this.open = null
    this.filled = 0
  }
}

export class RingReader extends RingView {
  private readonly file = new RangeReader()

  /** Blocks the thread until a block comes. Null once the ring is closed and drained, or after the time given. */
  take(timeoutMs = Infinity): Block | null {
    for (;;) {
      const changes = Atomics.load(this.control, CHANGES)
      const closed = this.closed
      const sequence = Atomics.load(this.control, TAKEN)
      if (sequence < Atomics.load(this.control, WRITTEN)) {
        if (Atomics.compareExchange(this.control, TAKEN, sequence, sequence + 1) === sequence)
          return this.block(sequence)
      } else if (closed || Atomics.wait(this.control, CHANGES, changes, timeoutMs) === 'timed-out') {
        return null
      }
    }
  }

  release(block: Block): void {
    Atomics.store(this.control, this.flag(block.sequence), 0)
    Atomics.notify(this.control, this.flag(block.sequence))
  }

  /** Closes the file that blocks were read from, if any. */
  close(): void {
    this.file.close()
  }

  /** The share of the ring that waits to be taken, from 0 to 1. */
  get backlog(): number {
    return (Atomics.load(this.control, WRITTEN) - Atomics.load(this.control, TAKEN)) / this.ring.slots
  }

  private block(sequence: number): Block {
    const [samples, firstSample, lostSamples, overrunSamples, pathBytes, offset] = this.header(sequence)
    const [slot, sampleBytes] = [this.slot(sequence), BYTES_PER_SAMPLE[this.ring.stream.format]]
    const length = samples * sampleBytes
    const held =
      pathBytes > 0 ? this.file.read({ path: slot.toString('utf8', 0, pathBytes), offset, bytes: length }) : slot
    // The file may have been truncated since the block was published.
    const bytes = new Uint8Array(
      held.buffer,
      held.byteOffset,
      Math.min(length, held.length - (held.length % sampleBytes)),
    )
    return { sequence, bytes, firstSample, lostSamples, overrunSamples }
  }
}

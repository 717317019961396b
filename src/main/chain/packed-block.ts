// Packs blocks' results for the way from a decoding thread to the sequencer. Frame slots go as flat arrays in one buffer,
// which crosses between threads far faster than objects. The buffer comes back to be used again, since a stream of new
// ones would keep the garbage collector busy and memory high.
import type { BlockMessage, FrameSlot } from './block-result'

interface PackedBlock extends Omit<BlockMessage, 'slots'> {
  slots: number
  /** Where its slots' fields begin in the buffer. Their CADUs follow them. */
  offset: number
}

export interface BlockBatch {
  blocks: PackedBlock[]
  buffer: ArrayBuffer
}

const FIELDS = 8
const FIELD_BYTES = FIELDS * Float64Array.BYTES_PER_ELEMENT

export class BlockPacker {
  private blocks: PackedBlock[] = []
  private buffer = new ArrayBuffer(0)
  private used = 0

  /** `reuse` gives a buffer that has come back, if one has. */
  constructor(private readonly reuse: () => ArrayBuffer | undefined) {}

  get count(): number {
    return this.blocks.length
  }

  /** Copies the block's CADUs. */
  add(block: BlockMessage): void {
    const { slots } = block
    let bytes = FIELD_BYTES * slots.length
    for (const { cadu } of slots) bytes += cadu ? cadu.length : 0
    const offset = this.take(bytes)
    const fields = new Float64Array(this.buffer, offset, FIELDS * slots.length)
    const cadus = new Uint8Array(this.buffer, offset + fields.byteLength)
    let field = 0
    let byte = 0
    for (const slot of slots) {
      if (slot.cadu) cadus.set(slot.cadu, byte)
      byte += fields[field++] = slot.cadu ? slot.cadu.length : 0
      fields[field++] = slot.start
      fields[field++] = slot.end
      fields[field++] = slot.correctedBits
      fields[field++] = slot.rescued ? 1 : 0
      fields[field++] = slot.randomized ? 1 : 0
      fields[field++] = slot.bracketed ? 1 : 0
      fields[field++] = slot.edgeCorrected ? 1 : 0
    }
    this.blocks.push({ ...block, slots: slots.length, offset })
  }

  /** The blocks added since the last batch. Its buffer is to be transferred. */
  batch(): BlockBatch {
    const { blocks, buffer } = this
    this.blocks = []
    this.buffer = new ArrayBuffer(0)
    this.used = 0
    return { blocks, buffer }
  }

  private take(bytes: number): number {
    const offset = this.used
    this.used += 8 * Math.ceil(bytes / 8)
    if (offset === 0) this.buffer = this.reuse() ?? this.buffer
    if (this.used > this.buffer.byteLength) {
      const larger = new Uint8Array(Math.ceil(1.5 * this.used))
      larger.set(new Uint8Array(this.buffer, 0, offset))
      this.buffer = larger.buffer
    }
    return offset
  }
}

/** The CADUs are views of the batch's buffer. */
export function unpackBlock(block: PackedBlock, buffer: ArrayBuffer): BlockMessage {
  const fields = new Float64Array(buffer, block.offset, FIELDS * block.slots)
  const slots: FrameSlot[] = []
  for (let field = 0, byte = block.offset + fields.byteLength; field < fields.length;) {
    const bytes = fields[field++]
    slots.push({
      cadu: bytes > 0 ? new Uint8Array(buffer, byte, bytes) : null,
      start: fields[field++],
      end: fields[field++],
      correctedBits: fields[field++],
      rescued: fields[field++] === 1,
      randomized: fields[field++] === 1,
      bracketed: fields[field++] === 1,
      edgeCorrected: fields[field++] === 1,
    })
    byte += bytes
  }
  return { ...block, slots }
}

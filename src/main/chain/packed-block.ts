// Packs a block's result for the way from a decoding thread to the sequencer. Its frame slots go as two flat arrays,
// which cross between threads far faster than objects.
import type { BlockMessage, FrameSlot } from './block-result'

export interface PackedBlock extends Omit<BlockMessage, 'slots'> {
  fields: Float64Array<ArrayBuffer>
  cadus: Uint8Array<ArrayBuffer>
}

const FIELDS = 8

export function packBlock({ slots, ...rest }: BlockMessage): PackedBlock {
  const fields = new Float64Array(FIELDS * slots.length)
  const cadus = new Uint8Array(slots.reduce((bytes, { cadu }) => bytes + (cadu?.length ?? 0), 0))
  let [field, byte] = [0, 0]
  for (const slot of slots) {
    if (slot.cadu) cadus.set(slot.cadu, byte)
    const bytes = slot.cadu?.length ?? 0
    byte += bytes
    fields[field++] = bytes
    fields[field++] = slot.start
    fields[field++] = slot.end
    fields[field++] = slot.correctedBits
    fields[field++] = Number(slot.rescued)
    fields[field++] = Number(slot.randomized)
    fields[field++] = Number(slot.bracketed)
    fields[field++] = Number(slot.edgeCorrected)
  }
  return { ...rest, fields, cadus }
}

export function unpackBlock({ fields, cadus, ...rest }: PackedBlock): BlockMessage {
  const slots: FrameSlot[] = []
  for (let field = 0, byte = 0; field < fields.length;) {
    const bytes = fields[field++]
    slots.push({
      cadu: bytes > 0 ? cadus.subarray(byte, (byte += bytes)) : null,
      start: fields[field++],
      end: fields[field++],
      correctedBits: fields[field++],
      rescued: fields[field++] === 1,
      randomized: fields[field++] === 1,
      bracketed: fields[field++] === 1,
      edgeCorrected: fields[field++] === 1,
    })
  }
  return { ...rest, slots }
}

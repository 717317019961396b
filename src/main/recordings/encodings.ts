// How values are stored in a file, and their conversion to the five sample formats that the chain takes.
import { BYTES_PER_SAMPLE, type InputFormat } from '../../shared/formats'

/** The types that a ring cannot carry, and what each becomes. */
const CONVERTED = {
  cu16: { format: 'cs16', sampleBytes: 4 },
  cs24: { format: 'cs32', sampleBytes: 6 },
  cu32: { format: 'cs32', sampleBytes: 8 },
  cf64: { format: 'cf32', sampleBytes: 16 },
} as const

type ConvertedType = keyof typeof CONVERTED
export type StoredType = InputFormat | ConvertedType

export interface Encoding {
  type: StoredType
  bigEndian: boolean
}

const isConverted = (type: StoredType): type is ConvertedType => type in CONVERTED

export const plain = (type: StoredType): Encoding => ({ type, bigEndian: false })

export function formatOf({ type }: Encoding): InputFormat {
  return isConverted(type) ? CONVERTED[type].format : type
}

export const needsConverting = ({ type, bigEndian }: Encoding): boolean => bigEndian || isConverted(type)

export function storedSampleBytes({ type }: Encoding): number {
  return isConverted(type) ? CONVERTED[type].sampleBytes : BYTES_PER_SAMPLE[type]
}

function flipSignBits(bytes: Buffer, valueBytes: number): Buffer {
  for (let at = valueBytes - 1; at < bytes.length; at += valueBytes) bytes[at] ^= 0x80
  return bytes
}

function widen24(bytes: Buffer): Buffer {
  const values = new Int32Array(bytes.length / 3)
  for (let at = 0; at < values.length; at++) {
    values[at] = (bytes[3 * at] << 8) | (bytes[3 * at + 1] << 16) | (bytes[3 * at + 2] << 24)
  }
  return Buffer.from(values.buffer)
}

function narrow64(bytes: Buffer): Buffer {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const values = new Float32Array(bytes.length / 8)
  for (let at = 0; at < values.length; at++) values[at] = view.getFloat64(8 * at, true)
  return Buffer.from(values.buffer)
}

/** Whole stored samples as `formatOf(encoding)`. Works in place where the sizes are equal. */
export function convert(bytes: Buffer, encoding: Encoding): Buffer {
  const valueBytes = storedSampleBytes(encoding) / 2
  if (encoding.bigEndian && valueBytes === 2) bytes.swap16()
  if (encoding.bigEndian && valueBytes === 4) bytes.swap32()
  if (encoding.bigEndian && valueBytes === 8) bytes.swap64()
  if (encoding.type === 'cu16' || encoding.type === 'cu32') return flipSignBits(bytes, valueBytes)
  if (encoding.type === 'cs24') return widen24(bytes)
  if (encoding.type === 'cf64') return narrow64(bytes)
  return bytes
}

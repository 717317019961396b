// How values are stored in a file, and their conversion to the five sample formats that the chain takes.
import { BYTES_PER_SAMPLE, type InputFormat } from '../../shared/formats'

/** The types that a ring cannot carry, and what each becomes. */
const CONVERTED = {
  /** bladeRF's packed form: I in the low twelve bits of three bytes, Q in the high twelve. */
  cs12: { format: 'cs16', sampleBytes: 3 },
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
  /** Brings 64-bit floats into the range of 32-bit ones. */
  scale?: number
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

/** In the other byte order, I is the high twelve bits. */
function widen12(bytes: Buffer, bigEndian: boolean): Buffer {
  const values = new Int16Array((2 * bytes.length) / 3)
  const [low, high, lowValue] = bigEndian ? [2, 0, 1] : [0, 2, 0]
  for (let at = 0, index = 0; at < bytes.length; at += 3, index += 2) {
    values[index + lowValue] = (bytes[at + low] << 4) | (bytes[at + 1] << 12)
    values[index + 1 - lowValue] = (bytes[at + 1] & 0xf0) | (bytes[at + high] << 8)
  }
  return Buffer.from(values.buffer)
}

function narrow64(bytes: Buffer, scale = 1): Buffer {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const values = new Float32Array(bytes.length / 8)
  for (let at = 0; at < values.length; at++) values[at] = scale * view.getFloat64(8 * at, true)
  return Buffer.from(values.buffer)
}

/** Whole stored samples as `formatOf(encoding)`. Works in place where the sizes are equal. */
export function convert(bytes: Buffer, encoding: Encoding): Buffer {
  const valueBytes = storedSampleBytes(encoding) / 2
  if (encoding.bigEndian && valueBytes === 2) bytes.swap16()
  if (encoding.bigEndian && valueBytes === 3)
    for (let at = 0; at < bytes.length; at += 3) bytes.subarray(at, at + 3).reverse()
  if (encoding.bigEndian && valueBytes === 4) bytes.swap32()
  if (encoding.bigEndian && valueBytes === 8) bytes.swap64()
  if (encoding.type === 'cu16' || encoding.type === 'cu32') return flipSignBits(bytes, valueBytes)
  if (encoding.type === 'cs24') return widen24(bytes)
  if (encoding.type === 'cf64') return narrow64(bytes, encoding.scale)
  if (encoding.type === 'cs12') return widen12(bytes, encoding.bigEndian)
  return bytes
}

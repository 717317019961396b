// Finds how samples without a header are stored: their type, their byte order, and the byte at which the first whole
// value begins. The right reading is the one that describes the bytes in the fewest bits.
import { storedSampleBytes, type Encoding } from '../encodings'

export interface Layout {
  encoding: Encoding
  /** Bytes before the first whole value; for packed samples, before the first whole sample. */
  offset: number
}

interface Search {
  types?: Encoding['type'][]
  /** The bytes begin on a whole sample. */
  aligned?: boolean
  /** The length of the whole recording, if known. A reading that ends on a whole value is the likelier. */
  totalBytes?: number
}

const TYPES: Encoding['type'][] = ['cs8', 'cu8', 'cs16', 'cs32', 'cf32', 'cf64', 'cs12']
const FEWEST_BYTES = 4096
/** The bits of a uniform distribution over its standard deviation, so that random bytes save nothing. */
const UNIFORM_WIDTH = Math.sqrt(12)
/** In bits a value. Random bytes stay well below it. */
const LEAST_SAVING = 0.06
/**
 * In bits a byte. A strong signal reads almost alike in the other byte order one byte on, since only the low bytes
 * differ. These break such ties, and are worth under 0.1 dB.
 */
const PRIOR = { endsWhole: 0.004, startsWhole: 0.003, littleEndian: 0.0005 }

/** The bytes after which the pattern of a value repeats. */
const unitOf = (type: Encoding['type']): number =>
  type === 'cs12' ? 3 : storedSampleBytes({ type, bigEndian: false }) / 2

const lowZeros = (varying: number): number => (varying === 0 ? 32 : 31 - Math.clz32(varying & -varying))

function integersOf(bytes: Buffer, { type, bigEndian }: Encoding): Int32Array {
  const unit = unitOf(type)
  const count = Math.floor(bytes.length / unit)
  const values = new Int32Array(type === 'cs12' ? 2 * count : count)
  const flip = type.startsWith('cu') ? 1 << 31 : 0
  for (let index = 0, at = 0; index < count; index++, at += unit) {
    let word = 0
    for (let k = 0; k < unit; k++) word |= bytes[at + (bigEndian ? k : unit - 1 - k)] << (24 - 8 * k)
    if (type !== 'cs12') values[index] = (word ^ flip) >> (32 - 8 * unit)
    else {
      values[2 * index] = word >> 20
      values[2 * index + 1] = (word << 12) >> 20
    }
  }
  return values
}

/** A value on either rail takes one bit, and saying which values are costs the entropy of their share. */
function clippingSaving(values: Int32Array, width: number): number {
  let [lowest, highest] = [values[0], values[0]]
  for (const value of values) {
    lowest = Math.min(lowest, value)
    highest = Math.max(highest, value)
  }
  const counts = [0, 0]
  for (const value of values) if (value === lowest || value === highest) counts[Number(value === highest)]++
  const share = Math.min((2 * Math.min(...counts)) / values.length, 0.999)
  return share * (width - 1) + share * Math.log2(share) + (1 - share) * Math.log2(1 - share)
}

/** Bits saved on each value, by its spread and by low bits that never change, or by clipping. */
function integerSaving(bytes: Buffer, encoding: Encoding): number {
  const values = integersOf(bytes, encoding)
  let sum = 0
  let energy = 0
  let varying = 0
  for (let at = 0; at < values.length; at++) {
    sum += values[at]
    energy += values[at] ** 2
    varying |= values[at] ^ values[0]
  }
  const variance = energy / values.length - (sum / values.length) ** 2
  const bits = Math.log2((UNIFORM_WIDTH * Math.sqrt(variance)) / 2 ** lowZeros(varying))
  const width = 4 * storedSampleBytes(encoding)
  return varying === 0 ? -Infinity : Math.max(width - Math.max(bits, 0), clippingSaving(values, width))
}

/** Bits saved on each value, by the entropy of its exponent and by low bits that are always zero. */
function floatSaving(bytes: Buffer, { type, bigEndian }: Encoding): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const [unit, exponentBits] = type === 'cf64' ? [8, 11] : [4, 8]
  const counts = new Uint32Array(1 << exponentBits)
  let high = 0
  let low = 0
  let count = 0
  for (let at = 0; at + unit <= bytes.length; at += unit) {
    const top = view.getInt32(bigEndian ? at : at + unit - 4, !bigEndian)
    const bottom = unit === 8 ? view.getInt32(bigEndian ? at + 4 : at, !bigEndian) : 0
    counts[(top << 1) >>> (32 - exponentBits)]++
    high |= top
    low |= bottom
    count++
  }
  if (counts[0] + counts[counts.length - 1] > 0.9 * count) return -Infinity
  const entropy = counts.reduce((sum, found) => sum + (found && (found / count) * Math.log2(count / found)), 0)
  // The exponents of a signal lie side by side, with an entropy of about 2.5 bits.
  const finite = counts.subarray(1, -1)
  const usual = finite.indexOf(Math.max(...finite))
  const sumOf = (part: Uint32Array): number => part.reduce((sum, found) => sum + found, 0)
  const near = sumOf(finite.subarray(Math.max(usual - 4, 0), usual + 4))
  if (entropy > 4.5 || near < 0.7 * sumOf(finite) || finite[usual] > 0.95 * near) return -Infinity
  return exponentBits - entropy + (low === 0 ? 8 * (unit - 4) + lowZeros(high) : lowZeros(low))
}

/** A power of two that brings 64-bit floats into the range of 32-bit ones. Undefined if they are well within it. */
export function scaleOf(bytes: Buffer, { type, bigEndian }: Encoding): number | undefined {
  if (type !== 'cf64') return undefined
  const read = (index: number): number =>
    Math.abs(bigEndian ? bytes.readDoubleBE(8 * index) : bytes.readDoubleLE(8 * index))
  const sizes = Float64Array.from({ length: Math.min(bytes.length >> 3, 4096) }, (_, index) => read(index))
    .filter((size) => size > 0 && size < Infinity)
    .sort()
  const exponent = Math.round(Math.log2(sizes[sizes.length >> 1] ?? 1))
  return exponent < -16 || exponent > 0 ? 2 ** Math.min(-exponent - 3, 1000) : undefined
}

/** Null if the bytes are too few, constant or random. They must begin on a multiple of 48 in the recording. */
export function likeliestLayout(
  bytes: Buffer,
  { types = TYPES, aligned = false, totalBytes }: Search = {},
): Layout | null {
  if (bytes.length < FEWEST_BYTES) return null
  let best: Layout | null = null
  let bestScore = -Infinity
  for (const type of types) {
    const unit = unitOf(type)
    for (const bigEndian of unit === 1 ? [false] : [false, true]) {
      for (let offset = 0; offset < (aligned ? 1 : unit); offset++) {
        const encoding = { type, bigEndian }
        const saving = (type.startsWith('cf') ? floatSaving : integerSaving)(bytes.subarray(offset), encoding)
        const score =
          (2 * saving) / storedSampleBytes(encoding) +
          (totalBytes !== undefined && (totalBytes - offset) % unit === 0 ? PRIOR.endsWhole : 0) +
          (offset === 0 ? PRIOR.startsWhole : 0) +
          (bigEndian ? 0 : PRIOR.littleEndian)
        if (saving >= LEAST_SAVING && score > bestScore) [best, bestScore] = [{ encoding, offset }, score]
      }
    }
  }
  const scale = best && scaleOf(bytes.subarray(best.offset), best.encoding)
  return best && scale ? { ...best, encoding: { ...best.encoding, scale } } : best
}

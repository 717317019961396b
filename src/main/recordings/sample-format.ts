// Tells the sample format from the statistics of the bytes alone, so it works on noise as well as on signal.
import type { SampleFormat } from '../../shared/formats'

/** In bits per byte. Chance differences between two readings of the same bytes stay well below it. */
const CLEAR_MARGIN_BITS = 0.06
const FEWEST_BYTES = 4096
/** The range of plausible biased float exponents: values from 1e-12 to 4e9. */
const LEAST_EXPONENT = 127 - 40
const GREATEST_EXPONENT = 127 + 32
const LARGEST_DC_DIFFERENCE = 32

/** Floats of a signal crowd into a few sane exponents. Integers read as floats are spread wide, or lie at the ends. */
function areFloats(words: Int32Array): boolean {
  const counts = new Uint32Array(256)
  for (let at = 0; at < words.length; at++) if (words[at] << 1 !== 0) counts[(words[at] >>> 23) & 0xff]++
  const between = (from: number, to: number): number => counts.subarray(from, to).reduce((sum, count) => sum + count, 0)
  // Zero, NaN and infinity stand for silence, and say nothing.
  const finite = between(0, 0xff)
  if (finite < 64 || between(LEAST_EXPONENT, GREATEST_EXPONENT) < 0.95 * finite) return false
  const usual = counts.indexOf(Math.max(...counts.subarray(LEAST_EXPONENT, GREATEST_EXPONENT)), LEAST_EXPONENT)
  return between(usual - 3, usual + 3) > 0.6 * finite
}

/** The total entropy of a histogram, in bits. */
function entropyBits(counts: Uint32Array): number {
  const total = counts.reduce((sum, count) => sum + count, 0)
  return counts.reduce((sum, count) => sum + (count && count * Math.log2(total / count)), 0)
}

/** What is saved where words end in more zeros than chance gives, as those rounded from floats do. */
function bitsSavedOnZeros(words: Int32Array, step: number, fineBits: number): number {
  const runs = new Uint32Array(fineBits + 1)
  for (let at = 0; at < words.length; at++) {
    const zeros = words[at] === 0 ? fineBits : Math.clz32(step) - Math.clz32(words[at] & -words[at])
    runs[Math.max(Math.min(zeros, fineBits), 0)]++
  }
  return Math.max(runs.reduce((sum, count, run) => sum + count * Math.min(run + 1, fineBits), 0) - entropyBits(runs), 0)
}

/**
 * The bits per byte that it takes to describe the values one by one (minimum description length; Rissanen, 1978).
 * Too narrow a reading mixes high bytes with low ones, and too wide a one takes Q's high byte for I's fine detail.
 */
function descriptionBits(values: Int8Array | Int16Array | Int32Array): number {
  let lowest = values[0]
  let highest = values[0]
  let varying = 0
  for (let at = 0; at < values.length; at++) {
    if (values[at] < lowest) lowest = values[at]
    if (values[at] > highest) highest = values[at]
    varying |= values[at] ^ values[0]
  }
  if (varying === 0) return 0
  // A converter with fewer bits than the word leaves the lowest ones constant.
  const step = Math.abs(varying & -varying)
  const fineBits = Math.max(Math.ceil(Math.log2((highest - lowest) / step + 1)) - 8, 0)
  const binWidth = step * 2 ** fineBits
  // Clipping piles values on the two rails, which get bins of their own and need no fine bits.
  const bins = new Uint32Array(258)
  for (let at = 0; at < values.length; at++) {
    bins[values[at] === lowest ? 256 : values[at] === highest ? 257 : ((values[at] - lowest) / binWidth) | 0]++
  }
  const bits = entropyBits(bins) + fineBits * (values.length - bins[256] - bins[257])
  const unclipped = values instanceof Int32Array && values.filter((value) => value !== lowest && value !== highest)
  return (bits - (unclipped ? bitsSavedOnZeros(unclipped, step, fineBits) : 0)) / values.byteLength
}

/** For 8-bit samples. I and Q share one description, so a difference between their means is taken out if it helps. */
function eightBitDescriptionBits(values: Int8Array): number {
  let difference = 0
  for (let at = 1; at < values.length; at += 2) difference += ((values[at - 1] - values[at]) << 24) >> 24
  const shift = Math.round((2 * difference) / values.length)
  if (shift === 0 || Math.abs(shift) > LARGEST_DC_DIFFERENCE) return descriptionBits(values)
  const aligned = values.slice()
  for (let at = 1; at < aligned.length; at += 2) aligned[at] += shift
  return Math.min(descriptionBits(values), descriptionBits(aligned))
}

/**
 * Bytes lie on a circle, which signed samples cut between 127 and 128 and unsigned ones between 255 and 0.
 * The cut is where the rails are: a place that is empty, or where clipping has piled values up. Zero is neither.
 */
function eightBitFormats(bytes: Buffer): SampleFormat[] {
  const counts = new Uint32Array(256)
  for (let at = 0; at < bytes.length; at++) counts[bytes[at]]++
  const meanAround = (cut: number, near: number, far: number): number => {
    let sum = 0
    for (let step = near; step < far; step++) sum += counts[(cut + step) & 0xff] + counts[(cut - 1 - step) & 0xff]
    return sum / (2 * (far - near))
  }
  const [signed, unsigned] = [128, 0].map((cut) => {
    const [rail, beside, region] = [meanAround(cut, 0, 2), meanAround(cut, 2, 6), meanAround(cut, 2, 40)]
    return { empty: rail + region === 0, piled: rail > 2 * beside + 6 * Math.sqrt(beside + 1), beside, region }
  })
  if (signed.empty !== unsigned.empty) return [signed.empty ? 'cs8' : 'cu8']
  if (signed.piled !== unsigned.piled) return [signed.piled ? 'cs8' : 'cu8']
  const thinner = (cut: typeof signed, other: typeof signed): boolean =>
    cut.beside < other.beside / 1.5 && cut.region < other.region / 1.2
  if (thinner(signed, unsigned) !== thinner(unsigned, signed)) return [thinner(signed, unsigned) ? 'cs8' : 'cu8']
  // Both are possible. The wrong cut is likelier to be crossed between one sample and the next.
  let roughness = 0
  for (let at = 2; at < bytes.length; at++) {
    roughness += Math.abs((bytes[at] ^ 0x80) - (bytes[at - 2] ^ 0x80)) - Math.abs(bytes[at] - bytes[at - 2])
  }
  return roughness <= 0 ? ['cs8', 'cu8'] : ['cu8', 'cs8']
}

/** The mean step between bytes a stride apart, whatever their sign and mean. It is 64 for random bytes. */
function roughnessOf(bytes: Buffer, first: number, stride: number): number {
  let sum = 0
  for (let at = first + stride; at < bytes.length; at += stride) {
    sum += Math.abs(((bytes[at] - bytes[at - stride]) << 24) >> 24)
  }
  return (sum * stride) / bytes.length
}

/**
 * The formats that the bytes could be in, the likeliest first; none if they say nothing.
 * They must begin on a multiple of 8, in the file and in their ArrayBuffer.
 */
export function plausibleFormats(bytes: Buffer): SampleFormat[] {
  if (bytes.length < FEWEST_BYTES) return []
  const { buffer, byteOffset, length } = bytes
  const words = new Int32Array(buffer, byteOffset, length >> 2)
  if (areFloats(words)) return ['cf32']
  const readings: { formats: SampleFormat[]; bits: number }[] = [
    { formats: eightBitFormats(bytes), bits: eightBitDescriptionBits(new Int8Array(buffer, byteOffset, length)) },
    { formats: ['cs16'], bits: descriptionBits(new Int16Array(buffer, byteOffset, length >> 1)) },
    { formats: ['cs32'], bits: descriptionBits(words) },
  ]
  // Samples that fill their range evenly save nothing in any reading. But wide ones would have random low bytes.
  if (readings.every(({ bits }) => bits > 7.8) && roughnessOf(bytes, 0, 2) < 60) return readings[0].formats
  const nearlyConstant = readings[0].bits < 2
  const [best] = readings.sort((a, b) => a.bits - b.bits)
  const random = best.bits > 7.975
  if (nearlyConstant || random) return []
  // Where the bytes are nearly random, a wrong reading saves at most half of what the right one does.
  const margin = Math.min(CLEAR_MARGIN_BITS, (8 - best.bits) / 3)
  return readings.filter(({ bits }) => bits < best.bits + margin).flatMap(({ formats }) => formats)
}

/** A far quicker test than `plausibleFormats`, for bytes already known to hold a signal. False only means doubt. */
export function looksLike(bytes: Buffer, format: SampleFormat): boolean {
  if (format === 'cs8' || format === 'cu8') return eightBitFormats(bytes).join() === format
  if (areFloats(new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2))) return format === 'cf32'
  // Low bytes change more than high ones. In narrower samples these lanes would be I and Q, and alike.
  const lower = (low: number, high: number): boolean => roughnessOf(bytes, low, 4) > 1.4 * roughnessOf(bytes, high, 4)
  return format === 'cs16' ? lower(0, 1) && lower(2, 3) : format === 'cs32' && lower(1, 3)
}

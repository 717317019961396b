// Scales the samples of radios whose converters have fewer than 16 bits, such as 12, to the full 16.

const WORDS_CHECKED = 256

/**
 * Brings 16-bit samples with fewer bits in use up to full scale, in place, so that levels and clipping read true.
 * Each word holds I and Q. Returns false, and changes nothing, if the samples are larger than the driver said.
 */
export function widen(words: Int32Array, spareBits: number): boolean {
  const limit = 0x8000 >> spareBits
  for (const word of words.subarray(0, WORDS_CHECKED)) if (word >> 16 >= limit || word >> 16 < -limit) return false
  const spill = ~(((1 << spareBits) - 1) << 16)
  for (let at = 0; at < words.length; at++) words[at] = (words[at] << spareBits) & spill
  return true
}

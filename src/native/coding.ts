// Types for the addon's channel coding: Viterbi decoder, ASM search, randomizer, Reed-Solomon and PRBS count. Soft
// symbols are pairs of I and Q.
import { addon } from './load'

/** The resolved phase ambiguity: how the I and Q rails carry the convolutional code's G1 and G2. */
export interface Orientation {
  /** G1 is on the second rail. */
  swapped: boolean
  /** The rail of G2 has the wrong sign. */
  negated: boolean
  /** Symbols by which the second rail comes later than its partner: -1, 0 or 1. */
  lag: number
}

export interface PrbsCount {
  bits: number
  errors: number
  /** From the first bit in step with the sequence to the last. */
  firstBit: number
  endBit: number
}

interface Coding {
  /** `strength` is how far the code's parity checks are from chance, in standard deviations. */
  findOrientation(soft: Int8Array, staggered: boolean): Orientation & { strength: number }
  /** Writes one bit per symbol, most significant first. `byteMetrics` is twice as fast, and costs about 0.2 dB. */
  viterbi(soft: Int8Array, orientation: Orientation, undoNrzm: boolean, bits: Uint8Array, byteMetrics?: boolean): void
  /** The first bit from `fromBit` up to `toBit` at which an ASM begins, or -1. */
  findMarker(bits: Uint8Array, fromBit: number, toBit: number, maxErrors: number, inverseToo: boolean): number
  /** The last ASM of those that lie `stepBits` apart from the one at `markerBit`, with fewer than `mostMissed` absent in a row. */
  outermostMarker(bits: Uint8Array, markerBit: number, stepBits: number, maxErrors: number, mostMissed: number): number
  /**
   * Reads, derandomizes and corrects consecutive CADUs. `readings` gets two values for each: the bits corrected, or -1;
   * and 1 if the first or last byte after the ASM was corrected.
   */
  readCadus(bits: Uint8Array, firstBit: number, randomized: boolean, cadus: Uint8Array, readings: Int16Array): void
  /** Fills `out` from any bit on. What lies outside `bits` reads as zero. */
  readBytes(bits: Uint8Array, firstBit: number, out: Uint8Array): void
  /** Applies the CCSDS randomizer, which is its own inverse. The ASM's four bytes are left alone. */
  randomize(cadu: Uint8Array): void
  /** Writes the ASM and the Reed-Solomon parity around the VCDU. */
  completeCadu(cadu: Uint8Array): void
  /** Reed-Solomon decoding in place. Returns the bits changed; or -1, and then changes nothing. */
  correctCadu(cadu: Uint8Array): number
  /**
   * Like `correctCadu` with far more effort: max-log-MAP (BCJR) decoding of the soft symbols, iterated with
   * Reed-Solomon. `headerBits` is the VCDU's first ten bits, or -1 if unknown. Symbols from the equalizer come with
   * their `foldedSnr`, and get turbo equalization too.
   */
  rescueCadu(
    soft: Int8Array,
    orientation: Orientation,
    firstSymbol: number,
    randomized: boolean,
    headerBits: number,
    cadu: Uint8Array,
    foldedSnr?: Float32Array | null,
    staggered?: boolean,
  ): number
  countPrbs(bits: Uint8Array): PrbsCount
}

export const {
  findOrientation,
  viterbi,
  findMarker,
  outermostMarker,
  readCadus,
  readBytes,
  randomize,
  completeCadu,
  correctCadu,
  rescueCadu,
  countPrbs,
} = addon as Coding

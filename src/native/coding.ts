// The convolutional code, the marker, the randomizer and Reed-Solomon. Soft symbols are pairs of I and Q.
import { addon } from './load'

/** Which way round the symbols carry the code. */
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
  /** Writes one bit per symbol, most significant first. */
  viterbi(soft: Int8Array, orientation: Orientation, undoNrzm: boolean, bits: Uint8Array): void
  /** The first bit from `fromBit` up to `toBit` at which a marker begins, or -1. */
  findMarker(bits: Uint8Array, fromBit: number, toBit: number, maxErrors: number, inverseToo: boolean): number
  /** Fills `out` from any bit on. What lies outside `bits` reads as zero. */
  readBytes(bits: Uint8Array, firstBit: number, out: Uint8Array): void
  /** Its own inverse. The marker's four bytes are left alone. */
  randomize(cadu: Uint8Array): void
  /** Writes marker and parity around the frame. */
  completeCadu(cadu: Uint8Array): void
  /** Returns the bits changed; or -1, and then changes nothing. */
  correctCadu(cadu: Uint8Array): number
  /**
   * The same with far more effort, from the symbols. `headerBits` is the frame's first ten bits, or -1 if unknown.
   * Symbols from the equalizer come with their `foldedSnr`, and get turbo equalization too.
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
  readBytes,
  randomize,
  completeCadu,
  correctCadu,
  rescueCadu,
  countPrbs,
} = addon as Coding

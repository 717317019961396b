// Derandomizes one CADU and corrects it with Reed-Solomon.
import { correctCadu, randomize } from '../../native/coding'
import { AOS_VERSION, ASM } from '../ccsds/vcdu'
import type { FrameSlot } from './block-result'

export type CorrectedCadu = Omit<FrameSlot, 'start' | 'end' | 'bracketed'>

export const ASM_BITS = 8 * ASM.length
const VCDU_START = ASM.length

/** The randomizer's first byte is all ones, so it inverts the version field of the VCDU header. */
export const looksRandomized = (firstByte: number): boolean => firstByte >> 6 === (AOS_VERSION ^ 3)
export const looksPlain = (firstByte: number): boolean => firstByte >> 6 === AOS_VERSION
/** At interleave depth 4, Reed-Solomon passes a frame whether it is randomized or not. The version field decides. */
export const isPlainCadu = (cadu: Uint8Array): boolean => looksPlain(cadu[VCDU_START])

export function uncorrectableCadu(randomized: boolean): CorrectedCadu {
  return { cadu: null, correctedBits: 0, rescued: false, randomized, edgeCorrected: false }
}

/** Allocates CADUs from shared buffers, since a buffer for each would cost more than correcting it. */
export class CaduPool {
  private buffer = new Uint8Array()
  private used = 0

  /** Takes back all CADUs, and makes room for this many bytes. */
  renew(bytes: number): void {
    if (this.buffer.length < bytes) this.buffer = new Uint8Array(bytes)
    this.used = 0
  }

  take(bytes: number): Uint8Array {
    if (this.used + bytes > this.buffer.length) {
      this.buffer = new Uint8Array(Math.max(bytes, this.buffer.length))
      this.used = 0
    }
    return this.buffer.subarray(this.used, (this.used += bytes))
  }
}

export interface ExtraEffort {
  /** For a frame that Reed-Solomon fails. Returns the bits changed, or -1. */
  rescue?: (cadu: Uint8Array) => number
  /** Reed-Solomon has failed this frame already, with the randomizer as expected. */
  hasFailed?: boolean
}

function readAs(
  raw: Uint8Array,
  randomized: boolean,
  cadu: Uint8Array,
  { rescue, hasFailed }: ExtraEffort,
): CorrectedCadu {
  cadu.set(raw)
  if (randomized) randomize(cadu)
  const first = cadu[VCDU_START]
  const last = cadu[cadu.length - 1]
  let correctedBits = hasFailed ? -1 : correctCadu(cadu)
  const rescued = correctedBits < 0
  if (rescued && rescue) correctedBits = rescue(cadu)
  if (correctedBits < 0 || !isPlainCadu(cadu)) return uncorrectableCadu(randomized)
  return {
    cadu,
    correctedBits,
    rescued,
    randomized,
    edgeCorrected: first !== cadu[VCDU_START] || last !== cadu[cadu.length - 1],
  }
}

/** Corrects `raw` into `cadu`. The randomizer is taken to be as expected, unless the frame says that it was switched. */
export function correctAndDerandomize(
  raw: Uint8Array,
  expectRandomized: boolean,
  cadu: Uint8Array,
  effort: ExtraEffort = {},
): CorrectedCadu {
  const reading = readAs(raw, expectRandomized, cadu, effort)
  const switched = expectRandomized ? looksPlain(raw[VCDU_START]) : looksRandomized(raw[VCDU_START])
  return reading.cadu || !switched ? reading : readAs(raw, !expectRandomized, cadu, {})
}

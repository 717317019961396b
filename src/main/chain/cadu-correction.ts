// One CADU's bytes to a corrected frame.
import { correctCadu, randomize } from '../../native/coding'
import { AOS_VERSION, ASM } from '../ccsds/vcdu'
import type { FrameSlot } from './block-result'

export type CorrectedCadu = Omit<FrameSlot, 'start' | 'end' | 'bracketed'>

export const ASM_BITS = 8 * ASM.length
const FIRST = ASM.length

/** The randomizer's first byte is all ones, so it inverts the version. */
export const looksRandomized = (firstByte: number): boolean => firstByte >> 6 === (AOS_VERSION ^ 3)
export const looksPlain = (firstByte: number): boolean => firstByte >> 6 === AOS_VERSION

export function uncorrectableCadu(randomized: boolean): CorrectedCadu {
  return { cadu: null, correctedBits: 0, rescued: false, randomized, edgeCorrected: false }
}

/** Hands out CADUs from shared buffers, since one for each would cost more than correcting it. */
export class CaduPool {
  private buffer = new Uint8Array()
  private used = 0

  /** Later CADUs share no buffer with earlier ones. */
  renew(bytes: number): void {
    this.buffer = new Uint8Array(bytes)
    this.used = 0
  }

  take(bytes: number): Uint8Array {
    if (this.used + bytes > this.buffer.length) this.renew(16 * bytes)
    return this.buffer.subarray(this.used, (this.used += bytes))
  }
}

function readAs(
  raw: Uint8Array,
  randomized: boolean,
  cadu: Uint8Array,
  rescue?: (cadu: Uint8Array) => number,
): CorrectedCadu {
  cadu.set(raw)
  if (randomized) randomize(cadu)
  const first = cadu[FIRST]
  const last = cadu[cadu.length - 1]
  let correctedBits = correctCadu(cadu)
  const rescued = correctedBits < 0
  if (rescued && rescue) correctedBits = rescue(cadu)
  // At depth 4 Reed-Solomon passes a frame whether it is randomized or not. The version tells which is right.
  if (correctedBits < 0 || !looksPlain(cadu[FIRST])) return uncorrectableCadu(randomized)
  return {
    cadu,
    correctedBits,
    rescued,
    randomized,
    edgeCorrected: first !== cadu[FIRST] || last !== cadu[cadu.length - 1],
  }
}

/** Corrects `raw` into `cadu`. The randomizer is taken to be as expected, unless the frame says that it was switched. */
export function correctAndDerandomize(
  raw: Uint8Array,
  expectRandomized: boolean,
  cadu: Uint8Array,
  rescue?: (cadu: Uint8Array) => number,
): CorrectedCadu {
  const reading = readAs(raw, expectRandomized, cadu, rescue)
  const switched = expectRandomized ? looksPlain(raw[FIRST]) : looksRandomized(raw[FIRST])
  return reading.cadu || !switched ? reading : readAs(raw, !expectRandomized, cadu)
}

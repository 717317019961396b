// Types and wrappers for the addon's CrIS kernels. cris/bit-trim.h and cris/chirp-z.h describe them; each throws if a
// length is wrong. Complex numbers are a real and an imaginary part in turn.
import { addon } from './load'

interface CrisKernels {
  unpack(bytes: Uint8Array, widths: Uint8Array, samples: Float32Array): void
  pack(bytes: Uint8Array, widths: Uint8Array, samples: Float32Array): void
  planChirpZ(inputs: number, outputs: number, origin: number, first: number, step: number): Float32Array
  chirpZ(inputs: number, outputs: number, plan: Float32Array, signals: Float32Array, spectra: Float32Array): void
}

const { cris: kernels } = addon as { cris: CrisKernels }

export const MAX_SAMPLE_BITS = 24
export const { unpack: unpackInterferogram, pack: packInterferogram } = kernels

export interface ChirpZShape {
  inputs: number
  outputs: number
  /** The index of the input whose phase is zero at every frequency. */
  origin: number
  /** The frequency of the first output, and from one to the next, in turns per input. */
  first: number
  step: number
}

/** A Fourier transform of any length onto any even grid. It takes many signals at once, one after another. */
export type ChirpZ = (signals: Float32Array, spectra: Float32Array) => void

export function chirpZ({ inputs, outputs, origin, first, step }: ChirpZShape): ChirpZ {
  const plan = kernels.planChirpZ(inputs, outputs, origin, first, step)
  return (signals, spectra) => kernels.chirpZ(inputs, outputs, plan, signals, spectra)
}

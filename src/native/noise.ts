// Types for the addon's spectrum of a receiver's noise. samples/noise-spectrum.h has the details.
import { addon } from './load'

interface Noise {
  /** `format` is an index into SAMPLE_FORMATS. The length of `powers`, a power of two, sets the number of bins. */
  measureNoiseSpectrum(
    bytes: Uint8Array,
    format: number,
    mostSegments: number,
    powers: Float32Array,
  ): { segments: number; clippedFraction: number }
}

export const { measureNoiseSpectrum } = addon as Noise

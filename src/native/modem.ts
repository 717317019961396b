// Samples to soft symbols. Times are in samples and frequencies in turns per sample.
// A `format` is an index into SAMPLE_FORMATS.
import { addon } from './load'

/** The RMS of the soft values that the demodulator writes. */
export const SOFT_RMS = 28

export interface Waveform {
  samplesPerSymbol: number
  staggered: boolean
  /** How far from the centre the carrier may be. */
  carrierRange: number
}

export interface BlockSurvey {
  /** Of one component, against full scale. */
  rms: number
  clippedFraction: number
  /** Power per bin of a Hann window, without the pulses blanked; a full-scale tone reads 1. */
  spectrum: Float32Array
  /** The frequencies of the tones cancelled, and their powers in the spectrum's unit. */
  tones: number[]
  tonePowers: number[]
  /** The pulses blanked, and their share of the block's samples. */
  pulses: number
  blankedFraction: number
  /** The power of the mirror image that the radio's I/Q error makes, as a ratio; 0 if too small to measure. */
  imageRatio: number
}

/**
 * What the station does to the signal, measured against symbols that were decoded and encoded again. The arrays share
 * equally spaced bins around the carrier. Bins beyond half the sample rate hold what arrives there as an alias.
 */
export interface ChannelMeasurement {
  firstFrequency: number
  binWidth: number
  carrier: number
  samplesPerSymbol: number
  staggered: boolean
  /** The signal's power in each bin. The bins add up to its power in the unit of `BlockSurvey.tonePowers`. */
  signal: Float32Array
  /** All else in the bin, in the same unit: noise, aliases, and interferers other than the tones and pulses removed. */
  noise: Float32Array
  /** The passband's phase, in turns. */
  phase: Float32Array
  /** The power spectrum that the transmitter sends; 1 at the carrier. */
  ideal: Float32Array
  /** The Es/N0 that a perfect station would have. */
  esN0Db: number
  /** The symbols' ratio of signal to all else behind the best linear equalizer, and behind the fixed matched filter. */
  equalizedDb: number
  unequalizedDb: number
}

export interface DemodulatedRun {
  symbols: number
  /** The symbol at which it was acquired. */
  origin: number
  firstTime: number
  samplesPerSymbol: number
  carrier: number
  esN0Db: number
}

export interface Demodulator {
  load(bytes: Uint8Array, format: number, carrierRange: number): BlockSurvey
  /** Roughly how far a signal of this width stands above the floor of the spectrum, as a ratio. */
  signalToNoise(samplesPerSymbol: number): number
  /** Looks for the signal near `at` and follows it both ways. `pairs` needs room for `symbolCapacity` symbols. */
  demodulate(waveform: Waveform, at: number, from: number, to: number, pairs: Int16Array): DemodulatedRun | null
}

/** Enough for any run in so many samples. */
export const symbolCapacity = (samples: number): number => Math.ceil(samples * 1.01) + 8192

interface Modem {
  Demodulator: new () => Demodulator
  /** Brings another demodulator's soft values to SOFT_RMS and returns their Es/N0 in dB. */
  levelSoftSymbols(soft: Int8Array, out: Int8Array): number
  /** Those that this processor runs, slowest first. The last is used unless another is chosen. */
  instructionSets(): string[]
  /** For all threads. False if this processor does not run it. */
  useInstructionSet(name: string): boolean
}

export const { Demodulator, levelSoftSymbols, instructionSets, useInstructionSet } = addon as Modem

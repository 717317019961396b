// Types for the addon's demodulator, which turns samples into soft symbols. Times are in samples and frequencies in
// turns (cycles) per sample. A `format` is an index into SAMPLE_FORMATS.
import { addon } from './load'

export { Modulator, type ChannelState, type ModulatorSettings } from './modulator'

/** The RMS of the soft values that the demodulator writes. */
export const SOFT_RMS = 28

export interface Waveform {
  samplesPerSymbol: number
  staggered: boolean
  /** Symbols from one ASM to the next. Without it the timing must come from the symbols alone. */
  frameSymbols?: number
}

/** How much to spend on finding a signal at one place; demodulate/signal-search.h says what each tries. */
export const EFFORT = { uncorrected: 0, low: 1, medium: 2, high: 3 } as const
export type Effort = (typeof EFFORT)[keyof typeof EFFORT]

/** What is measured on a block of samples before it is demodulated. */
export interface BlockSurvey {
  /** The RMS of one component, against full scale. */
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
  /** Within the pulses, as they reached the ADC: the power in the spectrum's unit, and the mean frequency. */
  pulsePower: number
  pulseFrequency: number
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

export interface TrackedSegment {
  symbols: number
  /** The symbol at which it was acquired. */
  origin: number
  firstTime: number
  samplesPerSymbol: number
  carrier: number
  /** The soft symbols' ratio of signal to interference and noise. */
  sinrDb: number
}

export interface EqualizedSegment extends TrackedSegment {
  /** Set if the symbols come from the equalizer: their ratio of signal to noise by frequency. */
  foldedSnr: Float32Array | null
  /** The most that turbo equalization could add to `sinrDb`. */
  turboGainDb: number
}

/** An equalizer with its carrier and link, as equalize/trained-equalizer.cpp packs it. */
export type TrainedEqualizer = Float32Array
/** No packed equalizer is longer. */
export const MOST_EQUALIZER_VALUES = 1280

export interface DemodulatedSegment extends EqualizedSegment {
  /** What a station with no faults would have, as far as the faults have been measured. */
  esN0Db: number
  channel: ChannelMeasurement | null
  /** Null if the fixed matched filter served. */
  equalizer: TrainedEqualizer | null
  /** The symbol timing came from a train of ASMs. */
  markersSeen: boolean
}

export interface Demodulator {
  /** Within `carrierRange` of the centre, a tone that comes and goes is taken for the signal's own. */
  load(bytes: Uint8Array, format: number, carrierRange: number, uncorrected?: boolean): BlockSurvey
  /** Roughly how far a signal of this width stands above the floor of the spectrum, as a ratio. */
  signalToNoise(samplesPerSymbol: number): number
  /** Looks for the signal near `at` and follows it both ways. `pairs` needs room for `symbolCapacity` symbols. */
  demodulate(
    waveform: Waveform,
    at: number,
    from: number,
    to: number,
    pairs: Int16Array,
    effort?: Effort,
  ): DemodulatedSegment | null
  /** The whole block through an earlier block's equalizer. Null if that is another link's, or no longer fits. */
  demodulateThrough(waveform: Waveform, equalizer: TrainedEqualizer, pairs: Int16Array): EqualizedSegment | null
  /** The short cut for a strong signal that fills a block, which need not be loaded. Null for any other. */
  demodulateStrong(waveform: Waveform, bytes: Uint8Array, format: number, pairs: Int16Array): TrackedSegment | null
}

/** Room enough for the symbols demodulated in the time that this many nominally take. */
export const symbolCapacity = (symbols: number): number => Math.ceil(symbols * 1.01) + 8192

interface Modem {
  Demodulator: new () => Demodulator
  /** Brings another demodulator's soft values to SOFT_RMS and returns their Es/N0 in dB. */
  levelSoftSymbols(soft: Int8Array, out: Int8Array): number
  /** The SIMD instruction sets that this processor runs, slowest first. The last is used unless another is chosen. */
  instructionSets(): string[]
  /** Chooses the instruction set for all threads. False if this processor does not run it. */
  useInstructionSet(name: string): boolean
}

export const { Demodulator, levelSoftSymbols, instructionSets, useInstructionSet } = addon as Modem

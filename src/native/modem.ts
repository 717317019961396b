// Samples to soft symbols and back. Times are in samples and frequencies in turns per sample.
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
  /** Power per bin; a full-scale tone reads 1. */
  spectrum: Float32Array
  /** The interferers cancelled. */
  tones: number[]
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

export interface ModulatorSettings {
  samplesPerSymbol: number
  /** Filtered square pulses, or else root-raised-cosine. */
  square: boolean
  /** Of Q against I: in symbols, as a ratio, in turns. */
  delayQ: number
  gainQ: number
  angleErrorQ: number
  mirrored: boolean
  seed: number
}

/** Amplitudes are fractions of full scale; those of signal and noise are the RMS of one component. */
export interface ChannelState {
  signal: number
  noise: number
  carrier: number
  /** The variance that the carrier's phase gains per sample, in turns squared. */
  phaseWalk: number
  tone: number
  toneFrequency: number
  dc: number
}

export interface Modulator {
  /** Queues bytes through NRZ-M and the convolutional code. */
  send(bytes: Uint8Array): void
  samplesReady(): number
  generate(state: ChannelState, format: number, out: Uint8Array): void
}

interface Modem {
  Demodulator: new () => Demodulator
  Modulator: new (settings: ModulatorSettings) => Modulator
  /** Brings another demodulator's soft values to SOFT_RMS and returns their Es/N0 in dB. */
  levelSoftSymbols(soft: Int8Array, out: Int8Array): number
  /** Those that this processor runs, slowest first. The last is used unless another is chosen. */
  instructionSets(): string[]
  /** For all threads. False if this processor does not run it. */
  useInstructionSet(name: string): boolean
}

export const { Demodulator, Modulator, levelSoftSymbols, instructionSets, useInstructionSet } = addon as Modem

// The simulator's transmitter and channel. Times are in samples and frequencies in turns per sample.
// A `format` is an index into SAMPLE_FORMATS.
import { addon } from './load'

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

export const { Modulator } = addon as { Modulator: new (settings: ModulatorSettings) => Modulator }

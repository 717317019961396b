// Types for the addon's modulator and channel model, which the simulator uses. Times are in samples and frequencies in
// turns (cycles) per sample. With a front end that oversamples, those are its samples and not the radio's. A `format`
// is an index into SAMPLE_FORMATS.
import { addon } from './load'

export interface Complex {
  re: number
  im: number
}

export interface FrontEndSettings {
  /** The passband's impulse response; empty if it is flat. */
  taps: Complex[]
  /** The same for the radio's Q rail; empty if the rails share one. */
  tapsQ: Complex[]
  /** The radio keeps one sample in this many, from 1 to 4. More than 1 needs taps. */
  oversampling: number
  /** The imbalance of the radio's Q against its I: gain as a ratio, angle in turns. */
  gainQ: number
  angleErrorQ: number
}

export interface ModulatorSettings {
  samplesPerSymbol: number
  /** Filtered square pulses, or else root-raised-cosine. */
  square: boolean
  /** The transmitter's Q against its I: delay in symbols, gain as a ratio, angle in turns. */
  delayQ: number
  gainQ: number
  angleErrorQ: number
  mirrored: boolean
  seed: number
  /** `signal` is that of the whole pulse, and not of the part that the samples' band holds. */
  amplitudeOfWholePulse?: boolean
  frontEnd?: FrontEndSettings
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
  /** The converter's phase noise, in turns. */
  phaseNoise?: { plateauRms: number; plateauCorner: number; hum: number; humFrequency: number }
  /** An interferer's amplitude is the RMS of its complex value: in a pulse, of one line, of a whole band. */
  pulses?: { amplitude: number; frequency: number; width: number; period: number }
  comb?: { amplitude: number; frequency: number; spacing: number }
  bands?: { amplitude: number; frequency: number; width: number }[]
}

export interface Modulator {
  /** Queues bytes through NRZ-M and the convolutional code. */
  send(bytes: Uint8Array): void
  /** How many of the radio's samples the queued bytes can give. */
  samplesReady(): number
  generate(state: ChannelState, format: number, out: Uint8Array): void
}

export const { Modulator } = addon as { Modulator: new (settings: ModulatorSettings) => Modulator }

// The simulated transmitter and radio channel: turns CADUs into the samples that a radio would record, with the
// impairments of a real transmitter and a cheap station.
//
// Without a `filter`, the radio's is ideal, and flat over five sixths of the rate; whatever the carrier's offset pushes
// over one edge of the recording comes back in at the other. A noise-like interferer repeats after 131,072 divided by
// its width: 0.13 s at 1 MHz.
import { randomize } from '../../native/coding'
import { Modulator } from '../../native/modulator'
import { BYTES_PER_SAMPLE, SAMPLE_FORMATS, type SampleFormat } from '../../shared/formats'
import type { Link } from '../../shared/links'
import { ASM } from '../ccsds/vcdu'
import { disturbanceState, stepsAt, type Disturbances } from './disturbances'
import { frontEndSettings, type SimulatedFrontEnd } from './front-end'

export interface TransmitterOptions extends SimulatedFrontEnd {
  link: Link
  sampleRateHz: number
  format: SampleFormat
  seed: number
  /** Gives the next CADU, not randomized. */
  next: (() => Uint8Array) | 'prbs'
  /** The spacecraft sends `square`, filtered. `rrc` is a root-raised cosine with a roll-off of 0.5. */
  pulse?: 'square' | 'rrc'
  mirrored?: boolean
  randomized?: boolean
  clockOffsetPpm?: number
  gainImbalanceDb?: number
  phaseImbalanceDeg?: number
  skewSymbols?: number
}

export interface RadioChannel extends Disturbances {
  /** -Infinity leaves noise alone. With a `filter` it is taken before that; without one, in the samples. */
  esN0Db: number
  /** The carrier's offset in the samples, mirrored or not. */
  carrierOffsetHz: number
  /** RMS of one component of signal and noise together, against full scale, if the passband were flat. */
  level?: number
  dc?: number
  linewidthHz?: number
  tone?: { offsetHz: number; relativeDb: number }
}

/** Four periods of the randomizer's sequence. */
function prbsBytes(): Uint8Array {
  const bytes = new Uint8Array(ASM.length + 4 * 255)
  randomize(bytes)
  return bytes.subarray(ASM.length)
}

export class Transmitter {
  private readonly modulator: Modulator
  private readonly nextBytes: () => Uint8Array
  private readonly oversampling: number
  private samplesMade = 0

  constructor(private readonly options: TransmitterOptions) {
    const { link, next } = options
    const frontEnd = frontEndSettings(options, options.sampleRateHz)
    this.oversampling = frontEnd.oversampling
    this.modulator = new Modulator({
      frontEnd,
      amplitudeOfWholePulse: options.filter !== undefined,
      samplesPerSymbol:
        (this.oversampling * options.sampleRateHz) / link.symbolRateHz / (1 + (options.clockOffsetPpm ?? 0) * 1e-6),
      square: options.pulse !== 'rrc',
      delayQ: (link.staggered ? 0.5 : 0) + (options.skewSymbols ?? 0),
      gainQ: 10 ** ((options.gainImbalanceDb ?? 0) / 20),
      angleErrorQ: (options.phaseImbalanceDeg ?? 0) / 360,
      mirrored: options.mirrored ?? false,
      seed: options.seed >>> 0,
    })
    const prbs = prbsBytes()
    const copy = new Uint8Array(link.caduBytes)
    this.nextBytes = () => {
      if (next === 'prbs') return prbs
      copy.set(next())
      if (options.randomized ?? true) randomize(copy)
      return copy
    }
  }

  /** Fills `out` with the next samples. The carrier's phase runs on from call to call. */
  generate(out: Uint8Array, channel: RadioChannel): void {
    const { sampleRateHz, format } = this.options
    const size = BYTES_PER_SAMPLE[format]
    for (let rest = out; rest.length >= size;) {
      const { gain, shiftHz, steadySamples } = stepsAt(channel, this.samplesMade, sampleRateHz)
      const samples = Math.min(Math.floor(rest.length / size), steadySamples)
      this.generateSteady(rest.subarray(0, samples * size), channel, gain, shiftHz)
      this.samplesMade += samples
      rest = rest.subarray(samples * size)
    }
  }

  /** A stretch in which neither the gain nor the converter's frequency steps. */
  private generateSteady(out: Uint8Array, channel: RadioChannel, gain: number, shiftHz: number): void {
    const { link, sampleRateHz, format } = this.options
    const frontEndRateHz = this.oversampling * sampleRateHz
    while (this.modulator.samplesReady() < out.length / BYTES_PER_SAMPLE[format]) this.modulator.send(this.nextBytes())

    const noiseShare = 1 / (1 + (10 ** (channel.esN0Db / 10) * link.symbolRateHz) / sampleRateHz)
    const level = gain * (channel.level ?? 0.25)
    const signal = level * Math.sqrt(1 - noiseShare)
    const state = {
      signal,
      noise: level * Math.sqrt(noiseShare * this.oversampling),
      carrier: (channel.carrierOffsetHz + shiftHz) / frontEndRateHz,
      phaseWalk: (channel.linewidthHz ?? 0) / frontEndRateHz / (2 * Math.PI),
      tone: channel.tone ? signal * Math.SQRT2 * 10 ** (channel.tone.relativeDb / 20) : 0,
      toneFrequency: (channel.tone?.offsetHz ?? 0) / frontEndRateHz,
      dc: channel.dc ?? 0,
      ...disturbanceState(channel, signal * Math.SQRT2, frontEndRateHz),
    }
    this.modulator.generate(state, SAMPLE_FORMATS.indexOf(format), out)
  }
}

// The two ways to get soft symbols from a block: demodulate its samples, or take those that another demodulator made.
import {
  Demodulator,
  EFFORT,
  levelSoftSymbols,
  symbolCapacity,
  type BlockSurvey,
  type ChannelMeasurement,
  type Effort,
  type TrackedSegment,
  type TrainedEqualizer,
  type Waveform,
} from '../../native/modem'
import { BYTES_PER_SAMPLE, SAMPLE_FORMATS, type SampleFormat } from '../../shared/formats'
import type { Link } from '../../shared/links'
import type { CarrierLock } from './block-result'

/**
 * Carrier search range to each side of the centre: a tenth more than a cheap converter's error and Doppler add up to.
 */
const CARRIER_RANGE_HZ = 1.1e6

/** An unbroken stretch of symbols, valid until the next is asked for. */
export interface SymbolSegment {
  soft: Int8Array
  /** Index of the symbol at the time that was asked for. */
  origin: number
  /** Time of the first symbol, in samples of the block. */
  firstTime: number
  samplesPerSymbol: number
  reception: Omit<CarrierLock, 'samples' | 'mirrored'>
  /** The soft symbols' ratio of signal to interference and noise, and the most that turbo equalization could add. */
  sinrDb: number
  turboGainDb: number
  /** What turbo equalization needs; null unless the symbols come from the equalizer. */
  foldedSnr: Float32Array | null
  channel: ChannelMeasurement | null
  /** Null unless one was trained for this segment. */
  equalizer: TrainedEqualizer | null
  /** The symbol timing came from a train of ASMs. */
  markersSeen: boolean
  /** The equalizer could not be trained on the decoded symbols, so parity checks that hold are not to be trusted. */
  trainingFailed: boolean
}

type Equalization = Pick<SymbolSegment, keyof typeof UNEQUALIZED>
const UNEQUALIZED = {
  turboGainDb: 0,
  foldedSnr: null,
  channel: null,
  equalizer: null,
  markersSeen: false,
  trainingFailed: false,
}

export interface SymbolSource {
  /** The symbols of a whole block, by a short cut that only a strong signal allows. The block need not be loaded. */
  strongSegment(bytes: Uint8Array, link: Link): SymbolSegment | null
  load(bytes: Uint8Array): BlockSurvey | null
  /** The symbols of the whole block, through an earlier block's equalizer. */
  segmentThrough(equalizer: TrainedEqualizer, link: Link): SymbolSegment | null
  samplesPerSymbol(link: Link): number
  /** Whether the spectrum alone shows a signal like this link's. */
  showsSignal(link: Link): boolean
  /** The symbols around the time `at`, reaching a little past `from` and `to` if the signal does. */
  segmentAround(link: Link, at: number, from: number, to: number, effort: Effort): SymbolSegment | null
}

export class DemodulatedSymbolSource implements SymbolSource {
  private readonly demodulator = new Demodulator()
  private pairs = new Int16Array()
  private loadedSamples = 0

  constructor(
    private readonly format: SampleFormat,
    private readonly sampleRateHz: number,
    private readonly uncorrected: boolean,
  ) {}

  load(bytes: Uint8Array): BlockSurvey {
    this.loadedSamples = bytes.length / BYTES_PER_SAMPLE[this.format]
    return this.demodulator.load(
      bytes,
      SAMPLE_FORMATS.indexOf(this.format),
      CARRIER_RANGE_HZ / this.sampleRateHz,
      this.uncorrected,
    )
  }

  samplesPerSymbol(link: Link): number {
    return this.sampleRateHz / link.symbolRateHz
  }

  showsSignal(link: Link): boolean {
    return this.demodulator.signalToNoise(this.samplesPerSymbol(link)) > 0.3
  }

  strongSegment(bytes: Uint8Array, link: Link): SymbolSegment | null {
    const pairs = this.roomFor(bytes.length / BYTES_PER_SAMPLE[this.format], link)
    const format = SAMPLE_FORMATS.indexOf(this.format)
    const segment = this.demodulator.demodulateStrong(this.waveformOf(link), bytes, format, pairs)
    return segment && this.symbolsOf(segment, link, null, UNEQUALIZED)
  }

  segmentThrough(equalizer: TrainedEqualizer, link: Link): SymbolSegment | null {
    const pairs = this.roomFor(this.loadedSamples, link)
    const segment = this.demodulator.demodulateThrough(this.waveformOf(link), equalizer, pairs)
    if (!segment) return null
    const { turboGainDb, foldedSnr } = segment
    return this.symbolsOf(segment, link, null, { ...UNEQUALIZED, turboGainDb, foldedSnr })
  }

  segmentAround(link: Link, at: number, from: number, to: number, effort: Effort): SymbolSegment | null {
    const [pairs, spent] = [this.roomFor(to - from, link), this.uncorrected ? EFFORT.uncorrected : effort]
    const segment = this.demodulator.demodulate(this.waveformOf(link), at, from, to, pairs, spent)
    if (!segment) return null
    const { esN0Db, turboGainDb, foldedSnr, channel, equalizer, markersSeen } = segment
    const trainingFailed = !this.uncorrected && !channel
    return this.symbolsOf(segment, link, esN0Db, {
      turboGainDb,
      foldedSnr,
      channel,
      equalizer,
      markersSeen,
      trainingFailed,
    })
  }

  private roomFor(samples: number, link: Link): Int16Array {
    const capacity = symbolCapacity(samples / this.samplesPerSymbol(link))
    if (this.pairs.length < capacity) this.pairs = new Int16Array(capacity)
    return this.pairs
  }

  private waveformOf(link: Link): Waveform {
    return {
      samplesPerSymbol: this.samplesPerSymbol(link),
      staggered: link.staggered,
      frameSymbols: 8 * link.caduBytes,
    }
  }

  private symbolsOf(
    segment: TrackedSegment,
    link: Link,
    esN0Db: number | null,
    equalization: Equalization,
  ): SymbolSegment {
    const { origin, firstTime, samplesPerSymbol, sinrDb } = segment
    const clockOffsetPpm = (this.samplesPerSymbol(link) / samplesPerSymbol - 1) * 1e6
    const reception = { esN0Db, carrierOffsetHz: segment.carrier * this.sampleRateHz, clockOffsetPpm }
    const soft = new Int8Array(this.pairs.buffer, 0, 2 * segment.symbols)
    return { soft, origin, firstTime, samplesPerSymbol, reception, sinrDb, ...equalization }
  }
}

export class SoftSymbolSource implements SymbolSource {
  private soft = new Int8Array()
  private esN0Db = 0

  strongSegment(): null {
    return null
  }

  segmentThrough(): null {
    return null
  }

  load(bytes: Uint8Array): null {
    if (this.soft.length !== bytes.length) this.soft = new Int8Array(bytes.length)
    this.esN0Db = levelSoftSymbols(new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length), this.soft)
    return null
  }

  samplesPerSymbol(): number {
    return 1
  }

  showsSignal(): boolean {
    return false
  }

  segmentAround(_link: Link, at: number, from: number, to: number): SymbolSegment {
    const MARGIN_SYMBOLS = 128
    const firstTime = Math.max(0, Math.floor(from) - MARGIN_SYMBOLS)
    const soft = this.soft.subarray(2 * firstTime, 2 * (Math.ceil(to) + MARGIN_SYMBOLS))
    const reception = { esN0Db: this.esN0Db, carrierOffsetHz: null, clockOffsetPpm: null }
    const origin = Math.round(at) - firstTime
    return { soft, origin, firstTime, samplesPerSymbol: 1, reception, sinrDb: this.esN0Db, ...UNEQUALIZED }
  }
}

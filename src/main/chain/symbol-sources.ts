// The two ways from a block to soft symbols: demodulating samples, or taking another demodulator's.
import { Demodulator, levelSoftSymbols, symbolCapacity, type BlockSurvey } from '../../native/modem'
import { SAMPLE_FORMATS, type SampleFormat } from '../../shared/formats'
import type { Link } from '../../shared/links'
import type { Reception } from './results'

/** A tenth more than a cheap converter and Doppler add up to. */
const CARRIER_RANGE_HZ = 1.1e6

/** An unbroken stretch of symbols, valid until the next is asked for. */
export interface SymbolRun {
  soft: Int8Array
  /** The symbol at the place asked for. */
  origin: number
  /** Of the first symbol, in samples of the block. */
  firstTime: number
  samplesPerSymbol: number
  reception: Omit<Reception, 'samples' | 'mirrored'>
}

export interface SymbolSource {
  load(bytes: Uint8Array): BlockSurvey | null
  samplesPerSymbol(link: Link): number
  /** Whether the spectrum alone shows a signal like this link's. */
  showsSignal(link: Link): boolean
  /** The symbols around the time `at`, reaching a little past `from` and `to` if the signal does. */
  runAround(link: Link, at: number, from: number, to: number): SymbolRun | null
}

export class SampleSource implements SymbolSource {
  private readonly demodulator = new Demodulator()
  private readonly carrierRange: number
  private pairs = new Int16Array()

  constructor(
    private readonly format: SampleFormat,
    private readonly sampleRateHz: number,
  ) {
    this.carrierRange = CARRIER_RANGE_HZ / sampleRateHz
  }

  load(bytes: Uint8Array): BlockSurvey {
    return this.demodulator.load(bytes, SAMPLE_FORMATS.indexOf(this.format), this.carrierRange)
  }

  samplesPerSymbol(link: Link): number {
    return this.sampleRateHz / link.symbolRateHz
  }

  showsSignal(link: Link): boolean {
    return this.demodulator.signalToNoise(this.samplesPerSymbol(link)) > 0.3
  }

  runAround(link: Link, at: number, from: number, to: number): SymbolRun | null {
    if (this.pairs.length < symbolCapacity(to - from)) this.pairs = new Int16Array(symbolCapacity(to - from))
    const waveform = {
      samplesPerSymbol: this.samplesPerSymbol(link),
      staggered: link.staggered,
      carrierRange: this.carrierRange,
    }
    const run = this.demodulator.demodulate(waveform, at, from, to, this.pairs)
    if (!run) return null
    const { origin, firstTime, samplesPerSymbol, esN0Db } = run
    const clockOffsetPpm = (waveform.samplesPerSymbol / samplesPerSymbol - 1) * 1e6
    const reception = { esN0Db, carrierOffsetHz: run.carrier * this.sampleRateHz, clockOffsetPpm }
    return {
      soft: new Int8Array(this.pairs.buffer, 0, 2 * run.symbols),
      origin,
      firstTime,
      samplesPerSymbol,
      reception,
    }
  }
}

export class SoftSource implements SymbolSource {
  private soft = new Int8Array()
  private esN0Db = 0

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

  runAround(_link: Link, at: number, from: number, to: number): SymbolRun {
    const MARGIN_SYMBOLS = 128
    const firstTime = Math.max(0, Math.floor(from) - MARGIN_SYMBOLS)
    const soft = this.soft.subarray(2 * firstTime, 2 * (Math.ceil(to) + MARGIN_SYMBOLS))
    const reception = { esN0Db: this.esN0Db, carrierOffsetHz: null, clockOffsetPpm: null }
    return { soft, origin: Math.round(at) - firstTime, firstTime, samplesPerSymbol: 1, reception }
  }
}

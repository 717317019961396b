// Typed access to the first receive channel of a SoapySDR device. The transmit direction is never used.
import type { SampleFormat } from '../../../shared/formats'
import type { Gains, GainStage } from '../../../shared/radio'
import { InputError } from '../../system/errors'
import type { FunctionName, Pointer, SoapyLibrary, SteppedRange } from './library'

export const RECEIVE = 1

export interface WireFormat {
  format: SampleFormat
  /** How many bits short of 16 the samples are. */
  spareBits: number
}

export class SoapyDevice {
  readonly handle: Pointer
  private readonly channel: unknown[]

  constructor(
    readonly library: SoapyLibrary,
    args: string,
    readonly label: string,
  ) {
    const handle = library.call<Pointer | null>('make', args)
    if (!handle)
      throw new InputError(
        `${label} cannot be opened: ${library.lastError}. Close any other program that uses it, and check its udev rule.`,
      )
    this.handle = handle
    this.channel = [handle, RECEIVE, 0]
  }

  get maxSampleRateHz(): number | null {
    const ranges = this.ranges('getSampleRateRange')
    return ranges.length > 0 ? Math.max(...ranges.map((range) => range.maximum)) : null
  }

  get sampleRateHz(): number {
    return this.library.call('getSampleRate', ...this.channel)
  }

  get antennas(): string[] {
    return this.library.texts('listAntennas', ...this.channel)
  }

  get gainStages(): GainStage[] {
    return this.library.texts('listGains', ...this.channel).flatMap((name) => {
      const { minimum, maximum, step } = this.library.call<SteppedRange>('getGainElementRange', ...this.channel, name)
      return maximum > minimum ? [{ name, minDb: minimum, maxDb: maximum, stepDb: step > 0 ? step : 1 }] : []
    })
  }

  /** The radio's own format where the decoder takes it, which spares the driver a conversion. */
  get wireFormat(): WireFormat {
    const fullScale = [0]
    const native = this.library.text('getNativeStreamFormat', ...this.channel, fullScale)
    if (native === 'CS8') return { format: 'cs8', spareBits: 0 }
    if (native === 'CS16')
      return {
        format: 'cs16',
        spareBits: fullScale[0] >= 127 ? Math.max(0, Math.round(Math.log2(32768 / fullScale[0]))) : 0,
      }
    const offered = this.library.texts('getStreamFormats', ...this.channel)
    return { format: offered.includes('CS16') ? 'cs16' : 'cf32', spareBits: 0 }
  }

  ranges(name: FunctionName): SteppedRange[] {
    return this.library.ranges(name, ...this.channel)
  }

  /** `what` names the setting in the message if it is refused. */
  set(what: string, name: FunctionName, ...values: unknown[]): void {
    if (!this.offer(name, ...values)) throw new InputError(`${this.label} refused ${what}: ${this.library.lastError}.`)
  }

  /** Tries a setting that a radio may lack. Returns whether it was accepted. */
  offer(name: FunctionName, ...values: unknown[]): boolean {
    return this.library.call(name, ...this.channel, ...values) === 0
  }

  applyGains(gains: Gains): void {
    for (const [name, gainDb] of Object.entries(gains))
      this.set(`${gainDb} dB of ${name} gain`, 'setGainElement', name, gainDb)
  }

  close(): void {
    this.library.call('unmake', this.handle)
  }
}

// Typed access to the first receive channel of a SoapySDR device. The transmit direction is never used.
import { BYTES_PER_SAMPLE, type SampleFormat } from '../../../shared/formats'
import type { Gains, GainStage } from '../../../shared/radio'
import { InputError } from '../../system/errors'
import { accessAdvice } from '../system-advice'
import { formatArguments, type SoapyArguments } from './arguments'
import { blameOwnBuffers } from './buffer-advice'
import type { StreamFacts } from './buffering'
import type { FunctionName, Pointer, SoapyLibrary, SteppedRange } from './library'

const RECEIVE = 1
/** What SoapySDR answers for a driver that does not state the size of its buffers. */
const DEFAULT_MTU_SAMPLES = 1024

export interface FoundRadio {
  /** Opens this radio and no other, also after it has been plugged in again. */
  args: string
  label: string
  driver: string
  /** The family within the driver, where that names one, such as "b200". */
  type?: string
  serial: string | null
}

export interface WireFormat {
  format: SampleFormat
  /** How many bits short of 16 the samples are. */
  spareBits: number
}

export class SoapyDevice {
  readonly handle: Pointer
  readonly label: string
  readonly driver: string
  /** The one of the requests that the driver accepted. */
  readonly accepted: SoapyArguments
  private readonly channel: unknown[]
  private requestedRateHz = 0

  /** `requests` are further arguments, which are tried in turn. The last has only the user's. */
  constructor(
    readonly library: SoapyLibrary,
    { args, label, driver }: FoundRadio,
    requests: SoapyArguments[] = [{}],
  ) {
    this.label = label
    this.driver = driver
    for (const request of requests) {
      const handle = library.call<Pointer | null>('make', [args, formatArguments(request)].filter(Boolean).join(','))
      if (!handle) continue
      this.handle = handle
      this.accepted = request
      this.channel = [handle, RECEIVE, 0]
      return
    }
    const causes = [blameOwnBuffers(requests.at(-1) ?? {}), accessAdvice()]
    throw new InputError(`${label} cannot be opened: ${library.lastError}. ${causes.filter(Boolean).join(' ')}`)
  }

  /** The top of the range that the driver states now. It may change with the rate. */
  get advertisedTopRateHz(): number | null {
    const ranges = this.ranges('getSampleRateRange')
    return ranges.length > 0 ? Math.max(...ranges.map((range) => range.maximum)) : null
  }

  /** A driver that cannot read its rate back answers 0, and is taken to run at the rate asked for. */
  get sampleRateHz(): number {
    return this.library.call('getSampleRate', ...this.channel) || this.requestedRateHz
  }

  /** The rate by which the driver turns its count of samples into timestamps. Lime's takes the one asked for. */
  get timestampRateHz(): number {
    return this.driver === 'lime' ? this.requestedRateHz : this.sampleRateHz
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

  /** Sets the rate and reads it back. Null if the driver refuses it. */
  trySampleRate(rateHz: number): number | null {
    if (!this.offer('setSampleRate', rateHz)) return null
    this.requestedRateHz = rateHz
    return this.sampleRateHz
  }

  setupStream(format: SampleFormat, args: SoapyArguments): Pointer {
    const { library, handle } = this
    const kwargs = library.call<object>('parseKwargs', formatArguments(args))
    const stream = library.call<Pointer | null>('setupStream', handle, RECEIVE, format.toUpperCase(), null, 0, kwargs)
    const failure = stream ? '' : library.lastError
    library.call('freeKwargs', kwargs)
    if (!stream) throw new Error(failure)
    return stream
  }

  /** The size of a buffer shows only on a stream, so one is set up with the user's arguments, and closed again. */
  streamFacts(format: SampleFormat, own: SoapyArguments): StreamFacts {
    const { library, handle } = this
    const mtuSamples = (): number => {
      try {
        const stream = this.setupStream(format, own)
        const samples = Number(library.call('getStreamMTU', handle, stream))
        library.call('closeStream', handle, stream)
        return samples
      } catch {
        // The failure comes again when the stream starts, and is reported then.
        return 0
      }
    }
    return {
      advertised: () => library.argumentInfos('getStreamArgsInfo', ...this.channel),
      buffer: () => {
        const samples = mtuSamples() || DEFAULT_MTU_SAMPLES
        return { samples, bytes: samples * BYTES_PER_SAMPLE[format] }
      },
    }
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

// The C interface of the system's SoapySDR 0.8, loaded only when it is asked for.
import koffi from 'koffi'
import type { Range } from '../radio-checks'
import { loadLibrary } from './load-library'

export type Pointer = bigint
export interface SteppedRange extends Range {
  step: number
}

/** An argument that a driver advertises, with its default value. */
export interface ArgumentInfo {
  key: string
  value: string
  units: string
  range: Range
}

const RANGE = koffi.struct('SoapySDRRange', { minimum: 'double', maximum: 'double', step: 'double' })
const KWARGS = koffi.struct('SoapySDRKwargs', { size: 'size_t', keys: 'void *', values: 'void *' })
const ARG_INFO = koffi.struct('SoapySDRArgInfo', {
  ...{ key: 'const char *', value: 'const char *', name: 'void *', description: 'void *', units: 'const char *' },
  ...{ type: 'int', range: RANGE, numOptions: 'size_t', options: 'void *', optionNames: 'void *' },
})

const CHANNEL = 'void *, int, size_t'
const COUNT = '_Out_ size_t *'
const PROTOTYPES = {
  getLibVersion: 'const char *SoapySDR_getLibVersion()',
  free: 'void SoapySDR_free(void *)',
  clearStrings: 'void SoapySDRStrings_clear(void **, size_t)',
  clearKwargs: 'void SoapySDRKwargsList_clear(void *, size_t)',
  clearArgInfos: 'void SoapySDRArgInfoList_clear(void *, size_t)',
  parseKwargs: 'SoapySDRKwargs SoapySDRKwargs_fromString(const char *)',
  freeKwargs: 'void SoapySDRKwargs_clear(SoapySDRKwargs *)',
  enumerate: `void *SoapySDRDevice_enumerateStrArgs(const char *, ${COUNT})`,
  make: 'void *SoapySDRDevice_makeStrArgs(const char *)',
  unmake: 'int SoapySDRDevice_unmake(void *)',
  lastError: 'const char *SoapySDRDevice_lastError()',
  setSampleRate: `int SoapySDRDevice_setSampleRate(${CHANNEL}, double)`,
  getSampleRate: `double SoapySDRDevice_getSampleRate(${CHANNEL})`,
  getSampleRateRange: `void *SoapySDRDevice_getSampleRateRange(${CHANNEL}, ${COUNT})`,
  setBandwidth: `int SoapySDRDevice_setBandwidth(${CHANNEL}, double)`,
  getBandwidthRange: `void *SoapySDRDevice_getBandwidthRange(${CHANNEL}, ${COUNT})`,
  setFrequency: `int SoapySDRDevice_setFrequency(${CHANNEL}, double, void *)`,
  getFrequencyRange: `void *SoapySDRDevice_getFrequencyRange(${CHANNEL}, ${COUNT})`,
  listGains: `void *SoapySDRDevice_listGains(${CHANNEL}, ${COUNT})`,
  getGainElementRange: `SoapySDRRange SoapySDRDevice_getGainElementRange(${CHANNEL}, const char *)`,
  setGainElement: `int SoapySDRDevice_setGainElement(${CHANNEL}, const char *, double)`,
  setGainMode: `int SoapySDRDevice_setGainMode(${CHANNEL}, bool)`,
  listAntennas: `void *SoapySDRDevice_listAntennas(${CHANNEL}, ${COUNT})`,
  setAntenna: `int SoapySDRDevice_setAntenna(${CHANNEL}, const char *)`,
  writeSetting: 'int SoapySDRDevice_writeSetting(void *, const char *, const char *)',
  getStreamFormats: `void *SoapySDRDevice_getStreamFormats(${CHANNEL}, ${COUNT})`,
  getNativeStreamFormat: `void *SoapySDRDevice_getNativeStreamFormat(${CHANNEL}, _Out_ double *)`,
  getStreamArgsInfo: `void *SoapySDRDevice_getStreamArgsInfo(${CHANNEL}, ${COUNT})`,
  setupStream: 'void *SoapySDRDevice_setupStream(void *, int, const char *, void *, size_t, SoapySDRKwargs *)',
  getStreamMTU: 'size_t SoapySDRDevice_getStreamMTU(void *, void *)',
  activateStream: 'int SoapySDRDevice_activateStream(void *, void *, int, int64_t, size_t)',
  readStream: 'int SoapySDRDevice_readStream(void *, void *, void *, size_t, void *, void *, long)',
  deactivateStream: 'int SoapySDRDevice_deactivateStream(void *, void *, int, int64_t)',
  closeStream: 'int SoapySDRDevice_closeStream(void *, void *)',
}
export type FunctionName = keyof typeof PROTOTYPES

const textsAt = (pointer: Pointer, count: number): string[] => koffi.decode(pointer, 'const char *', count)

export class SoapyLibrary {
  readonly file = loadLibrary()
  private readonly functions = new Map<FunctionName, (...values: unknown[]) => unknown>()

  call<Result = number>(name: FunctionName, ...values: unknown[]): Result {
    const bound = this.functions.get(name) ?? this.file.library.func(PROTOTYPES[name])
    this.functions.set(name, bound)
    return bound(...values) as Result
  }

  /** What the driver said of the call that has just failed. */
  get lastError(): string {
    return this.call<string>('lastError').trim() || 'no reason given'
  }

  /** Calls a function that returns an allocated string, and frees that string. */
  text(name: FunctionName, ...values: unknown[]): string {
    const pointer = this.call<Pointer | null>(name, ...values)
    const text: string = pointer ? koffi.decode(pointer, 'char', -1) : ''
    this.call('free', pointer)
    return text
  }

  texts(name: FunctionName, ...values: unknown[]): string[] {
    return this.list(name, values, textsAt, (pointer, count) => this.call('clearStrings', [pointer], count))
  }

  ranges(name: FunctionName, ...values: unknown[]): SteppedRange[] {
    const read = (pointer: Pointer, count: number): SteppedRange[] => koffi.decode(pointer, RANGE, count)
    return this.list(name, values, read, (pointer) => this.call('free', pointer))
  }

  argumentInfos(name: FunctionName, ...values: unknown[]): ArgumentInfo[] {
    const read = (pointer: Pointer, count: number): ArgumentInfo[] => koffi.decode(pointer, ARG_INFO, count)
    return this.list(name, values, read, (pointer, count) => this.call('clearArgInfos', pointer, count))
  }

  /** The radios that match these arguments, each as its driver describes it. */
  enumerate(args: string): Record<string, string | undefined>[] {
    const read = (pointer: Pointer, count: number): Record<string, string>[] => {
      const all: { size: number; keys: Pointer; values: Pointer }[] = koffi.decode(pointer, KWARGS, count)
      return all.map(({ size, keys, values }) => {
        const texts = textsAt(values, size)
        return Object.fromEntries(textsAt(keys, size).map((key, at) => [key, texts[at]]))
      })
    }
    return this.list('enumerate', [args], read, (pointer, count) => this.call('clearKwargs', pointer, count))
  }

  private list<Item>(
    name: FunctionName,
    values: unknown[],
    read: (pointer: Pointer, count: number) => Item[],
    free: (pointer: Pointer, count: number) => void,
  ): Item[] {
    const count = [0]
    const pointer = this.call<Pointer | null>(name, ...values, count)
    if (!pointer) return []
    const items = count[0] > 0 ? read(pointer, count[0]) : []
    free(pointer, count[0])
    return items
  }
}

// The C interface of the system's SoapySDR 0.8, loaded only when it is asked for.
import koffi from 'koffi'
import { InputError } from '../../system/errors'
import type { Range } from '../radio-checks'

export type Pointer = bigint
export interface SteppedRange extends Range {
  step: number
}

const FILES: Partial<Record<NodeJS.Platform, string[]>> = {
  win32: ['SoapySDR.dll', 'C:\\Program Files\\PothosSDR\\bin\\SoapySDR.dll'],
  darwin: ['', '/opt/homebrew/lib/', '/usr/local/lib/'].map((folder) => `${folder}libSoapySDR.0.8.dylib`),
}

const RANGE = koffi.struct('SoapySDRRange', { minimum: 'double', maximum: 'double', step: 'double' })
const KWARGS = koffi.struct('SoapySDRKwargs', { size: 'size_t', keys: 'void *', values: 'void *' })

const CHANNEL = 'void *, int, size_t'
const COUNT = '_Out_ size_t *'
const PROTOTYPES = {
  getABIVersion: 'const char *SoapySDR_getABIVersion()',
  getLibVersion: 'const char *SoapySDR_getLibVersion()',
  free: 'void SoapySDR_free(void *)',
  clearStrings: 'void SoapySDRStrings_clear(void **, size_t)',
  clearKwargs: 'void SoapySDRKwargsList_clear(void *, size_t)',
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
  setupStream: 'void *SoapySDRDevice_setupStream(void *, int, const char *, void *, size_t, void *)',
  activateStream: 'int SoapySDRDevice_activateStream(void *, void *, int, int64_t, size_t)',
  readStream: 'int SoapySDRDevice_readStream(void *, void *, void *, size_t, void *, void *, long)',
  deactivateStream: 'int SoapySDRDevice_deactivateStream(void *, void *, int, int64_t)',
  closeStream: 'int SoapySDRDevice_closeStream(void *, void *)',
}
export type FunctionName = keyof typeof PROTOTYPES

function loadFile(): ReturnType<typeof koffi.load> {
  for (const file of FILES[process.platform] ?? ['libSoapySDR.so.0.8']) {
    try {
      return koffi.load(file)
    } catch {
      // The next place may have it.
    }
  }
  throw new InputError(
    'SoapySDR 0.8 is not installed. It is needed for bladeRF, LimeSDR and USRP: on Debian and Ubuntu, install ' +
      'soapysdr0.8-module-bladerf, soapysdr0.8-module-lms7 or soapysdr0.8-module-uhd.',
  )
}

const textsAt = (pointer: Pointer, count: number): string[] => koffi.decode(pointer, 'const char *', count)

export class SoapyLibrary {
  private readonly library = loadFile()
  private readonly functions = new Map<FunctionName, (...values: unknown[]) => unknown>()

  constructor() {
    const abi = this.call<string>('getABIVersion')
    if (!/^0\.8($|-)/.test(abi))
      throw new InputError(`The installed SoapySDR has interface ${abi}. Install version 0.8.`)
  }

  call<Result = number>(name: FunctionName, ...values: unknown[]): Result {
    const bound = this.functions.get(name) ?? this.library.func(PROTOTYPES[name])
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

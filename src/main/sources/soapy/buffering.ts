// The arguments that ask each SoapySDR driver for deep buffers. By default a B200 holds 1.3 ms of samples at 25 Msps and
// a bladeRF 2.6 ms, so any pause of the reading thread would lose some.
import type { SoapyArguments } from './arguments'
import type { ArgumentInfo } from './library'
import { transfersWithin, USUAL_USB_MEMORY_BYTES } from './usb-memory'

/** How late the reader may be. The decoder's ring must take this much at once, and holds 0.5 s at 61.44 Msps. */
const WANTED_SECONDS = 0.4
/** What is asked for after each refusal, as a share of the first request. */
const FALLBACK_SHARES = [0.9, 0.5, 0.25, 0.1]
const CS16_BYTES = 4

const UHD_FRAME_BYTES = 8176
const UHD_HEADER_BYTES = 16
/** The number that other programs keep to on macOS. */
const UHD_MOST_FRAMES_ON_MACOS = 1024

const BLADERF_BUFFER_SAMPLES = 65_536
const BLADERF_MOST_TRANSFERS = 32
/** Of every 512 samples' room, four hold a header. */
const BLADERF_PAYLOAD_SHARE = 508 / 512

const BUFFER_COUNT_KEY = /^(n(um)?_?)?(rx_?|recv_?)?(buf(f|fer)?s|frames|buf(f|fer)?_?(count|num))$/i
const QUEUE_LENGTH_KEY = /^(rx_?)?(buf(f|fer)?|fifo)_?(len(gth)?|size)$/i

export interface BufferNeeds {
  /** The `driver` that enumeration gives. `getDriverKey` answers otherwise, such as "b200" for "uhd". */
  driver: string
  /** The arguments that the user has given. None of them is overridden. */
  own: SoapyArguments
  sampleRateHz: number
  usbMemoryBytes: number
  platform: NodeJS.Platform
}

/** What an opened driver says of its stream. Only drivers that are not known by name are asked. */
export interface StreamFacts {
  advertised(): ArgumentInfo[]
  /** The samples in one of its buffers, and their bytes. */
  buffer(): { samples: number; bytes: number }
}

interface Allowance {
  samples: number
  usbBytes: number
}

const positive = (value: string | number | undefined): number | null => (Number(value) > 0 ? Number(value) : null)

/** The requests to try in turn, from the deepest down to the user's arguments alone. */
function requests(needs: BufferNeeds, ask: (allowance: Allowance) => SoapyArguments): SoapyArguments[] {
  const samples = WANTED_SECONDS * needs.sampleRateHz
  const usualBytes = Math.min(needs.usbMemoryBytes, USUAL_USB_MEMORY_BYTES)
  const allowances = [
    { samples, usbBytes: needs.usbMemoryBytes },
    ...[1, ...FALLBACK_SHARES].map((share) => ({ samples: share * samples, usbBytes: share * usualBytes })),
  ]
  const all = [...allowances.map(ask), {}].map((args) => ({ ...args, ...needs.own }))
  const keyOf = (args: SoapyArguments): string => String(Object.entries(args).sort())
  return [...new Map(all.map((args) => [keyOf(args), args])).values()]
}

/** Every frame is a pending USB transfer. A B200 takes the number from the device's arguments, not the stream's. */
function uhdFrames({ own, platform }: BufferNeeds, { samples, usbBytes }: Allowance): SoapyArguments {
  const frameBytes = Math.max(positive(own.recv_frame_size) ?? UHD_FRAME_BYTES, 2 * UHD_HEADER_BYTES)
  const wanted = Math.ceil((samples * CS16_BYTES) / (frameBytes - UHD_HEADER_BYTES))
  const most = platform === 'darwin' ? UHD_MOST_FRAMES_ON_MACOS : Infinity
  return { num_recv_frames: Math.min(wanted, transfersWithin(usbBytes, frameBytes), most) }
}

/** Only the buffers that are not out as transfers can wait for the reader. `buflen` counts samples, not bytes. */
function bladeRfBuffers({ own }: BufferNeeds, { samples, usbBytes }: Allowance): SoapyArguments {
  const buflen = Math.ceil((positive(own.buflen) ?? BLADERF_BUFFER_SAMPLES) / 1024) * 1024
  const halfOfBuffers = Math.max(1, Math.floor((positive(own.buffers) ?? Infinity) / 2))
  const transfers =
    positive(own.transfers) ??
    Math.min(BLADERF_MOST_TRANSFERS, halfOfBuffers, transfersWithin(usbBytes, buflen * CS16_BYTES))
  return { buflen, transfers, buffers: transfers + Math.ceil(samples / (buflen * BLADERF_PAYLOAD_SHARE)) }
}

/** Raises the advertised number of buffers, or else the length of the queue. Nothing is set below its default. */
function advertisedBuffers(facts: StreamFacts): (allowance: Allowance) => SoapyArguments {
  const advertised = facts.advertised()
  const raised = ({ key, value, range }: ArgumentInfo, wanted: number): SoapyArguments => {
    const allowed = Math.ceil(range.maximum > range.minimum ? Math.min(wanted, range.maximum) : wanted)
    return allowed > (positive(value) ?? 0) ? { [key]: allowed } : {}
  }
  const count = advertised.find(({ key }) => BUFFER_COUNT_KEY.test(key))
  if (count) {
    const { samples: each, bytes } = facts.buffer()
    // Each buffer may be a pending transfer.
    return ({ samples, usbBytes }) => raised(count, Math.min(samples / each, transfersWithin(usbBytes, bytes)))
  }
  // A length with a default of less than this may be that of a single transfer, which must not be made so long.
  const leastQueueSamples = 2 ** 20
  const length = advertised.find(
    ({ key, units, value }) =>
      QUEUE_LENGTH_KEY.test(key) && /^samples$/i.test(units) && (positive(value) ?? Infinity) >= leastQueueSamples,
  )
  return ({ samples }) => (length ? raised(length, samples) : {})
}

/** The arguments to open the radio with. `type` is the kind of USRP; those on a network have buffers of other kinds. */
export function deviceRequests(needs: BufferNeeds, type = 'b200'): SoapyArguments[] {
  return requests(needs, (allowance) => (needs.driver === 'uhd' && type === 'b200' ? uhdFrames(needs, allowance) : {}))
}

/** The arguments to set its stream up with. They include all of the user's: a driver ignores those it does not know. */
export function streamRequests(needs: BufferNeeds, facts: StreamFacts): SoapyArguments[] {
  switch (needs.driver) {
    case 'uhd':
      return [needs.own]
    case 'bladerf':
      return requests(needs, (allowance) => bladeRfBuffers(needs, allowance))
    case 'lime':
      // The stream's argument would override the device's.
      if ('rxBufferLength' in needs.own) return [needs.own]
      return requests(needs, ({ samples }) => ({ bufferLength: Math.ceil(samples) }))
    default:
      return requests(needs, advertisedBuffers(facts))
  }
}

/** The user's arguments that size buffers, which are a likely cause when a radio does not start. */
export const ownBufferArguments = (own: SoapyArguments): SoapyArguments =>
  Object.fromEntries(Object.entries(own).filter(([key]) => /buf|transfers|recv_frame/i.test(key)))

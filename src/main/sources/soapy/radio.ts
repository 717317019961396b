// The radio module for SoapySDR (bladeRF, LimeSDR, USRP and others): lists these radios, and opens and tunes one.
import { LINKS } from '../../../shared/links'
import type { Gains } from '../../../shared/radio'
import { parseSourceAddress } from '../../../shared/source-address'
import type { Tuning } from '../../../shared/tuning'
import { InputError } from '../../system/errors'
import type { Driver, Note } from '../driver'
import { startingGains } from '../gain'
import { DEFAULT_SOURCE_INFO } from '../default-info'
import { checkedTuning, checkSampleRate, mega } from '../radio-checks'
import { RadioDriver, type RadioConnection } from '../radio-driver'
import type { RadioListing, RadioModule } from '../radio-modules'
import type { LiveSpec } from '../source'
import { SoapyConnection } from './connection'
import { SoapyDevice } from './device'
import { describeRadio, findRadios } from './discovery'
import { SoapyLibrary } from './library'

function setFilter(device: SoapyDevice, widthHz: number): void {
  const nearest = device
    .ranges('getBandwidthRange')
    .map(({ minimum, maximum }) => Math.min(Math.max(widthHz, minimum), maximum))
    .sort((a, b) => Math.abs(a - widthHz) - Math.abs(b - widthHz))
  if (nearest.length > 0) device.set(`a filter of ${mega(nearest[0])} MHz`, 'setBandwidth', nearest[0])
}

function setAntenna(device: SoapyDevice, wanted: string): void {
  const { antennas, label } = device
  const name = antennas.find((own) => own.toLowerCase() === wanted.toLowerCase())
  if (!name)
    throw new InputError(
      `${label} has no antenna called ${wanted}. It has ${antennas.join(', ') || 'no choice of one'}.`,
    )
  device.set(`the antenna ${name}`, 'setAntenna', name)
}

function configure(device: SoapyDevice, { radio, converter, link }: LiveSpec, gains: Gains): Tuning {
  const maxRateHz = device.maxSampleRateHz ?? Infinity
  const rateHz = radio.sampleRateHz ?? Math.min(LINKS[link ?? 'jpss1'].usualSampleRateHz, maxRateHz)
  checkSampleRate(device.label, rateHz, maxRateHz, link)
  const tuning = checkedTuning(device.label, converter, device.ranges('getFrequencyRange'))
  device.set(`a rate of ${mega(rateHz)} Msps`, 'setSampleRate', rateHz)
  setFilter(device, radio.filterHz ?? rateHz)
  if (radio.antenna !== null) setAntenna(device, radio.antenna)
  device.set(`tuning to ${mega(tuning.tunedHz)} MHz`, 'setFrequency', tuning.tunedHz, null)
  // Switch the radio's AGC off: it would pump the level as the satellite fades.
  device.offer('setGainMode', false)
  device.applyGains(gains)
  // Drivers differ in their name for the bias tee, and ignore a name that they do not know.
  if (radio.biasTee)
    for (const key of ['biastee', 'biastee_rx']) device.library.call('writeSetting', device.handle, key, 'true')
  if (Math.abs(device.sampleRateHz / rateHz - 1) > 0.5)
    throw new InputError(
      `${device.label} was asked for ${mega(rateHz)} Msps and chose ${mega(device.sampleRateHz)}. Give a rate that it has.`,
    )
  return tuning
}

/** Closes the device if `use` fails. */
function closingOnFailure<Result>(device: SoapyDevice, use: (device: SoapyDevice) => Result): Result {
  try {
    return use(device)
  } catch (error) {
    device.close()
    throw error
  }
}

function open(spec: LiveSpec, note: Note): Driver {
  const { radio } = spec
  const address = parseSourceAddress(radio.source)
  const library = new SoapyLibrary()
  const wanted = address && 'args' in address ? address.args : ''
  const [found] = findRadios(library, wanted)
  if (!found)
    throw new InputError(
      `SoapySDR finds no radio${wanted && ` for "${wanted}"`}. Check that it is plugged in and its module is installed; "hrd devices" lists what is found.`,
    )
  const make = (): SoapyDevice => new SoapyDevice(library, found.args, found.label)

  return closingOnFailure(make(), (device) => {
    const { gainStages, antennas, wireFormat } = device
    const middle = Object.fromEntries(gainStages.map(({ name, minDb, maxDb }) => [name, (minDb + maxDb) / 2]))
    const gains = startingGains(gainStages, middle, radio.gains, note)
    const tuning = configure(device, spec, gains)
    const { sampleRateHz } = device
    const connect = (to: SoapyDevice): RadioConnection => new SoapyConnection(to, wireFormat, sampleRateHz)
    const reconnect = (now: Gains): RadioConnection =>
      closingOnFailure(make(), (again) => {
        configure(again, spec, now)
        return connect(again)
      })
    const stream = { format: wireFormat.format, sampleRateHz }
    const info = {
      ...DEFAULT_SOURCE_INFO,
      ...tuning,
      kind: 'soapy',
      label: found.label,
      stream,
      gainStages,
      antennas,
    } as const
    return new RadioDriver({ info, sampleRateHz, gains, connection: connect(device), reconnect }, note)
  })
}

function list(): RadioListing {
  const library = new SoapyLibrary()
  // The built-in driver serves the HackRF, and counts its losses.
  const found = findRadios(library, '').filter(({ driver }) => driver !== 'hackrf')
  const devices = found.map((radio) => describeRadio(library, radio))
  return { devices, detail: `SoapySDR ${library.call<string>('getLibVersion')}.` }
}

export const radioModule: RadioModule = { list, open }

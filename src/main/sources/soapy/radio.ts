// The radio module for SoapySDR (bladeRF, LimeSDR, USRP and others): lists these radios, and opens and tunes one.
import type { Gains } from '../../../shared/radio'
import { parseSourceAddress } from '../../../shared/source-address'
import { plannedSampleRateHz, type Tuning } from '../../../shared/tuning'
import { InputError } from '../../system/errors'
import type { Driver, Note } from '../driver'
import { startingGains } from '../gain'
import { DEFAULT_SOURCE_INFO } from '../default-info'
import { checkedTuning, mega } from '../radio-checks'
import { RadioDriver, type RadioConnection } from '../radio-driver'
import type { RadioListing, RadioModule } from '../radio-modules'
import type { LiveSpec } from '../source'
import { parseArguments } from './arguments'
import { describeFallback } from './buffer-advice'
import { deviceRequests, streamRequests, type BufferNeeds } from './buffering'
import { SoapyConnection } from './connection'
import { SoapyDevice } from './device'
import { describeRadio, findRadios } from './discovery'
import { SoapyLibrary } from './library'
import { setSampleRate } from './sample-rate'
import { usbMemoryBytes } from './usb-memory'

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

/** Sets all but the sample rate, which comes first. */
function configure(device: SoapyDevice, { radio, converter }: LiveSpec, gains: Gains): Tuning {
  const tuning = checkedTuning(device.label, converter, device.ranges('getFrequencyRange'))
  setFilter(device, radio.filterHz ?? Math.round(device.sampleRateHz))
  if (radio.antenna !== null) setAntenna(device, radio.antenna)
  device.set(`tuning to ${mega(tuning.tunedHz)} MHz`, 'setFrequency', tuning.tunedHz, null)
  // Switch the radio's AGC off: it would pump the level as the satellite fades.
  device.offer('setGainMode', false)
  device.applyGains(gains)
  // Drivers differ in their name for the bias tee, and ignore a name that they do not know.
  if (radio.biasTee)
    for (const key of ['biastee', 'biastee_rx']) device.library.call('writeSetting', device.handle, key, 'true')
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
  const { radio, link } = spec
  const address = parseSourceAddress(radio.source)
  const library = new SoapyLibrary()
  if (library.file.warning) note('warning', library.file.warning)
  const wanted = address && 'args' in address ? address.args : ''
  const [found] = findRadios(library, wanted)
  if (!found)
    throw new InputError(
      `SoapySDR finds no radio${wanted && ` for "${wanted}"`}. Check that it is plugged in and its module is installed; "hrd devices" lists what is found.`,
    )
  const own = parseArguments(wanted)
  const needs: BufferNeeds = {
    ...{ driver: found.driver, own, usbMemoryBytes: usbMemoryBytes(), platform: process.platform },
    sampleRateHz: plannedSampleRateHz(radio, link) ?? 0,
  }
  const make = (): SoapyDevice => {
    const requests = deviceRequests(needs, found.type)
    const device = new SoapyDevice(library, found, requests)
    if (device.accepted !== requests[0]) note('warning', describeFallback(found.label, device.accepted))
    return device
  }

  return closingOnFailure(make(), (device) => {
    const { gainStages, antennas, wireFormat } = device
    const middle = Object.fromEntries(gainStages.map(({ name, minDb, maxDb }) => [name, (minDb + maxDb) / 2]))
    const gains = startingGains(gainStages, middle, radio.gains, note)
    const { requestHz, sampleRateHz } = setSampleRate(device, radio.sampleRateHz, link, 'master_clock_rate' in own)
    if (radio.sampleRateHz !== null && sampleRateHz !== requestHz)
      note('info', `${found.label} was asked for ${mega(requestHz)} Msps, and runs at ${mega(sampleRateHz)}.`)
    const tuning = configure(device, spec, gains)
    const requests = streamRequests({ ...needs, sampleRateHz }, device.streamFacts(wireFormat.format, own))
    const connect = (to: SoapyDevice): RadioConnection => new SoapyConnection(to, wireFormat, requests, note)
    const reconnect = (now: Gains): RadioConnection =>
      closingOnFailure(make(), (again) => {
        if (again.trySampleRate(requestHz) === null) throw new Error(library.lastError)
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
  const { path, warning } = library.file
  const version = `SoapySDR ${library.call<string>('getLibVersion')}, from ${path}.`
  return { devices, detail: warning ? `${version} ${warning}` : version }
}

export const radioModule: RadioModule = { list, open }

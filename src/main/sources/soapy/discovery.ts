// Finds the radios that SoapySDR's modules know.
import { NARROWEST_LINK } from '../../../shared/links'
import type { RadioDevice } from '../../../shared/radio'
import { linksWithin } from '../../../shared/tuning'
import { messageOf } from '../../system/errors'
import { SoapyDevice, type FoundRadio } from './device'
import type { SoapyLibrary } from './library'
import { connectionLimitOf, topSampleRateHz } from './sample-rate'

/** Leaves out sound cards, which SoapySDR lists too when its audio module is installed. */
export function findRadios(library: SoapyLibrary, args: string): FoundRadio[] {
  return library
    .enumerate(args)
    .filter(({ driver }) => driver !== 'audio')
    .map(({ driver = '', serial, label, type }) => ({
      args: [`driver=${driver}`, serial && `serial=${serial}`, args].filter(Boolean).join(','),
      label: label ?? [driver, serial].join(' ').trim(),
      driver,
      type,
      serial: serial ?? null,
    }))
}

export function describeRadio(library: SoapyLibrary, found: FoundRadio): RadioDevice {
  const { args, label, serial, driver } = found
  const identity = { source: `soapy:${args}`, label, driver: 'soapy', serial } as const
  try {
    const device = new SoapyDevice(library, found)
    const { gainStages, antennas } = device
    const maxSampleRateHz = topSampleRateHz(device) ?? device.advertisedTopRateHz
    device.close()
    const links = linksWithin(maxSampleRateHz ?? Infinity)
    const tooSlow = `It is too slow for the broadcast, which takes at least ${NARROWEST_LINK.minSampleRateHz / 1e6} Msps.`
    const problem = links.length > 0 ? null : [tooSlow, connectionLimitOf(driver)].filter(Boolean).join(' ')
    return { ...identity, maxSampleRateHz, links, gainStages, antennas, problem }
  } catch (error) {
    return { ...identity, maxSampleRateHz: null, links: [], gainStages: [], antennas: [], problem: messageOf(error) }
  }
}

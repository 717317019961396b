// Finds the radios that SoapySDR's modules know.
import { NARROWEST_LINK } from '../../../shared/links'
import type { RadioDevice } from '../../../shared/radio'
import { linksWithin } from '../../../shared/tuning'
import { messageOf } from '../../system/errors'
import { SoapyDevice } from './device'
import type { SoapyLibrary } from './library'

export interface FoundRadio {
  /** Opens this radio and no other, also after it has been plugged in again. */
  args: string
  label: string
  driver: string
  serial: string | null
}

/** Leaves out sound cards, which SoapySDR lists too when its audio module is installed. */
export function findRadios(library: SoapyLibrary, args: string): FoundRadio[] {
  return library
    .enumerate(args)
    .filter(({ driver }) => driver !== 'audio')
    .map(({ driver = '', serial, label }) => ({
      args: [`driver=${driver}`, serial && `serial=${serial}`, args].filter(Boolean).join(','),
      label: label ?? [driver, serial].join(' ').trim(),
      driver,
      serial: serial ?? null,
    }))
}

export function describeRadio(library: SoapyLibrary, { args, label, serial }: FoundRadio): RadioDevice {
  const identity = { source: `soapy:${args}`, label, driver: 'soapy', serial } as const
  try {
    const device = new SoapyDevice(library, args, label)
    const { maxSampleRateHz, gainStages, antennas } = device
    device.close()
    const links = linksWithin(maxSampleRateHz ?? Infinity)
    const problem =
      links.length > 0
        ? null
        : `It is too slow for the broadcast, which takes at least ${NARROWEST_LINK.minSampleRateHz / 1e6} Msps.`
    return { ...identity, maxSampleRateHz, links, gainStages, antennas, problem }
  } catch (error) {
    return { ...identity, maxSampleRateHz: null, links: [], gainStages: [], antennas: [], problem: messageOf(error) }
  }
}
